from typing import Annotated

from wfst_tagger import formats, limits
from wfst_tagger.cli import common
from wfst_tagger.cli.memory import prepare_heap
from wfst_tagger.cli.options import Option
from wfst_tagger.files import Source


def command(
    files: common.Files = None,
    model: common.ModelFile = None,
    output: common.Output = None,
    reads: Annotated[
        str | None,
        common.choice("--from", (*formats.NAMES, formats.LATTICE), "By default, from the content."),
    ] = None,
    writes: Annotated[
        str | None, common.choice("--to", formats.NAMES, "By default, as it was read.")
    ] = None,
    nbest: Annotated[
        int | None, Option(min=1, max=limits.NBEST, help="Write this many taggings.")
    ] = None,
    confidence: Annotated[
        bool, Option("--confidence", help="Give each tag its probability.")
    ] = False,
    keep: Annotated[
        bool, Option("--keep", help="Keep CoNLL-U's annotation, and fill its gaps.")
    ] = False,
    beam: common.Beam = None,
    grammar: common.Grammars = None,
    no_grammar: common.NoGrammar = False,
    strict: common.Strict = False,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    engine: common.Engine = "kernel",
    jobs: Annotated[int, Option(min=1, help="Cores to tag on.")] = 1,
    encoding: common.Encoding = None,
    markup: common.Markup = False,
    rules: common.Rules = None,
    no_surface: Annotated[
        bool, Option("--no-surface", help="In apertium, write as apertium-tagger -g does.")
    ] = False,
    surface_case: common.SurfaceCase = False,
    null_flush: common.NullFlush = False,
    columns: Annotated[
        str | None, Option(metavar="LIST", help="The columns of lexicons, as in tag,form.")
    ] = None,
    doubtful: Annotated[
        int | None,
        Option(min=1, metavar="N", help="Write only the N sentences most worth annotating."),
    ] = None,
    ranges: Annotated[
        bool, Option("--ranges", help="From raw text, give each token's offsets as TokenRange.")
    ] = False,
    no_multiwords: Annotated[
        bool, Option("--no-multiwords", help="From raw text, write no lines such as 1-2.")
    ] = False,
    no_encoder: common.NoEncoder = False,
    guesser: common.Guesser = None,
    mark_unknown: Annotated[
        bool, Option("--mark-unknown", help="Mark the words whose readings were guessed.")
    ] = False,
) -> None:
    """Tag text."""
    from wfst_tagger.tagging.pipeline import Pipeline

    prepare_heap()
    inputs = common.sources(files, encoding or ("utf-8" if null_flush else None))
    tagger = common.load_engine(
        model, grammar, no_grammar, lexicon, beam, engine,
        analyser=analyser, tag_map=tag_map, strict=strict, encoding=encoding, rules=rules,
        columns=columns, no_encoder=no_encoder, guesser=guesser,
    )  # fmt: skip
    writes = writes or (formats.named_by_suffix(Source(output)) if output else None)
    pipeline = Pipeline(
        tagger, reads, writes, nbest, confidence, keep, markup, jobs,
        chooses_rules=rules is None, strict=strict, surface=not no_surface,
        surface_case=surface_case, null_flush=null_flush, doubtful=doubtful,
        ranges=ranges, multiwords=not no_multiwords, marks_unknown=mark_unknown,
    )  # fmt: skip
    pieces = pipeline.run(inputs)
    common.write(common.progress(pieces, "tagging") if output and files else pieces, output)
