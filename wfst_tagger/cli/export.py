from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Flag, Value
from wfst_tagger.errors import TaggerError


def command(
    output: Annotated[str, Value("DIR", "The folder to write to.", "--output", "-o")],
    model: common.ModelFile = None,
    sentence: Annotated[
        str | None, Value("", "Write this sentence's lattice and machines instead.")
    ] = None,
    reads: common.SentenceFrom = "text",
    grammar: common.Grammars = None,
    no_grammar: common.NoGrammar = False,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    encoding: common.Encoding = None,
    standalone: Annotated[
        bool, Flag("Write a whole tagger that needs only plain composition.")
    ] = False,
    guesser: common.Guesser = None,
) -> None:
    """Write the machines as OpenFst, AT&T and HFST files.

    By default they are as the model has them, and failure arcs have the label <failure>.
    """
    from wfst_tagger.inspection.export import export_model, export_sentence, report_omissions
    from wfst_tagger.inspection.standalone import export_standalone

    if standalone and sentence is not None:
        raise TaggerError("give --standalone or --sentence, not both")
    engine = common.load_engine(
        model, grammar, no_grammar, lexicon,
        analyser=analyser, tag_map=tag_map, encoding=encoding, guesser=guesser,
    )  # fmt: skip
    if sentence is not None:
        names = export_sentence(engine, common.words_of(engine, [sentence], reads), output)
    else:
        report_omissions(engine, standalone)
        names = (
            export_standalone(engine, output) if standalone else export_model(engine.model, output)
        )
    common.write_lines(names)
