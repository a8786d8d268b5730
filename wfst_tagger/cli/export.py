from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Option


def command(
    output: Annotated[str, Option("--output", "-o", metavar="DIR", help="The folder to write to.")],
    model: common.ModelFile = None,
    sentence: Annotated[
        str | None, Option(help="Write this sentence's lattice and machines instead.")
    ] = None,
    reads: common.SentenceFrom = "text",
    grammar: common.Grammars = None,
    no_grammar: common.NoGrammar = False,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    encoding: common.Encoding = None,
) -> None:
    """Write the machines as OpenFst, AT&T and HFST files.

    Failure arcs have the label <failure>, or with --sentence are spelt out. A learned model's word
    features are not among its machines; they are in the weights of a sentence's lattice.
    """
    from wfst_tagger.inspection.export import export_model, export_sentence

    if sentence is None:
        common.write_lines(export_model(common.load_model(model), output))
        return
    tagger = common.load_engine(
        model, grammar, no_grammar, lexicon, analyser=analyser, tag_map=tag_map, encoding=encoding
    )
    common.write_lines(export_sentence(tagger, common.words_of(tagger, [sentence], reads), output))
