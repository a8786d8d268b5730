import os
import sys
from collections import deque
from typing import Annotated

from wfst_tagger import formats, limits
from wfst_tagger.cli import common
from wfst_tagger.cli.memory import prepare_heap
from wfst_tagger.cli.options import Flag, Value
from wfst_tagger.documents.syntaxes import SUFFIXES
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import Source
from wfst_tagger.tagging.request import Request

TAG_COLUMNS = ("upos", "xpos")


def command(
    files: common.Files = None,
    model: common.ModelFile = None,
    output: common.Output = None,
    reads: Annotated[
        str | None,
        common.choice("--from", (*formats.READ, formats.LATTICE), common.GUESSED),
    ] = None,
    writes: Annotated[
        str | None,
        common.choice("--to", (*formats.NAMES, formats.LATTICE), "By default, as it was read."),
    ] = None,
    nbest: Annotated[
        int | None, Value("N", "Write this many taggings.", min=1, max=limits.NBEST)
    ] = None,
    confidence: Annotated[bool, Flag("Give each tag its probability.")] = False,
    keep: Annotated[bool, Flag("Keep CoNLL-U's annotation, and fill its gaps.")] = False,
    beam: common.Beam = None,
    grammar: common.Grammars = None,
    no_grammar: common.NoGrammar = False,
    strict: common.Strict = False,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    engine: common.Engine = "kernel",
    jobs: Annotated[int, Value("N", "Cores to tag on.", min=1)] = 1,
    encoding: common.Encoding = None,
    markup: common.Markup = False,
    rules: common.Rules = None,
    no_surface: Annotated[bool, Flag("In apertium, write as apertium-tagger -g does.")] = False,
    surface_case: common.SurfaceCase = False,
    null_flush: common.NullFlush = False,
    columns: Annotated[
        str | None, Value("LIST", "The columns of lexicons, as in tag,form.")
    ] = None,
    doubtful: Annotated[
        int | None, Value("N", "Write only the N sentences most worth annotating.", min=1)
    ] = None,
    ranges: Annotated[
        bool, Flag("From raw text, give each token's offsets as TokenRange.")
    ] = False,
    no_multiwords: Annotated[bool, Flag("From raw text, write no lines such as 1-2.")] = False,
    no_encoder: common.NoEncoder = False,
    guesser: common.Guesser = None,
    mark_unknown: Annotated[bool, Flag("Mark the words whose readings were guessed.")] = False,
    text_column: Annotated[
        str | None, Value("NAME", "Tag this column of a CSV or TSV file.")
    ] = None,
    tags: Annotated[
        str | None, common.choice("--tags", TAG_COLUMNS, "Write only this part of each tag.")
    ] = None,
    wrap_sentences: Annotated[bool, Flag("In xml, add <s> and <pc> too.")] = False,
    no_formula_guard: Annotated[bool, Flag("In csv, put no apostrophe before = + - @.")] = False,
    language_model: common.LanguageModel = None,
    tagger_weight: common.TaggerWeight = None,
    lattice_scale: Annotated[float, Value("X", "Multiply a lattice's own weights by this.")] = 1.0,
    distinct: Annotated[bool, Flag("Of a lattice, --nbest gives different words.")] = False,
    posteriors: Annotated[bool, Flag("Give each word of a lattice its probability.")] = False,
) -> None:
    """Tag text. With -o FOLDER/, each file gets a file of its own."""
    from wfst_tagger.tagging.pipeline import Pipeline

    prepare_heap()
    if tags not in (None, *TAG_COLUMNS):
        raise TaggerError(f"--tags is {' or '.join(TAG_COLUMNS)}, not {tags!r}")
    names = common.file_names(files, output)
    writes = _format_for(output, writes, reads, names)
    loses_text = doubtful or (text_column and writes not in (None, "csv"))
    common.spare(output, common.model_path(model), grammar, lexicon, analyser, tag_map, guesser)
    common.spare(output, language_model, names if loses_text else None)
    tagger = common.load_engine(
        model, grammar, no_grammar, lexicon, beam, engine,
        analyser=analyser, tag_map=tag_map, strict=strict, encoding=encoding, rules=rules,
        columns=columns, no_encoder=no_encoder, guesser=guesser,
        language_model=language_model, tagger_weight=tagger_weight,
    )  # fmt: skip
    request = Request(
        reads, writes, nbest, confidence or posteriors, keep, markup, jobs,
        chooses_rules=rules is None, strict=strict, surface=not no_surface,
        surface_case=surface_case, null_flush=null_flush, doubtful=doubtful,
        ranges=ranges, multiwords=not no_multiwords, marks_unknown=mark_unknown,
        text_column=text_column, tag_column=tags or "tag",
        wraps_sentences=wrap_sentences, guards_formulas=not no_formula_guard,
        lattice_scale=lattice_scale, distinct=distinct, posteriors=posteriors,
        writes_openfst=Source(output or "-").suffix == ".fst",
    )  # fmt: skip
    encoding = encoding or ("utf-8" if null_flush else None)
    is_apart = bool(output and (output.endswith(os.sep) or os.path.isdir(output)))
    guesses = dict[str, str]()
    if len(names) > 1 or common.same_file(output, names):
        request, guesses = _settled(request, names, encoding, None if is_apart else output or "-")
    pipeline = Pipeline(tagger, request, guesses)
    if output and is_apart:
        from wfst_tagger.tagging.results import jobs_of, tasks_in, write_result

        if doubtful:
            raise TaggerError("--doubtful chooses among all the files, so it writes one file")
        tasks = tasks_in(files or [], names, output)
        written = enumerate(common.of_each(jobs_of(pipeline, tasks, encoding), write_result), 1)
        deque(common.progress_through((count for count, _ in written), float, len(tasks)), 0)
    elif output and files and sys.stderr.isatty():
        sources = [Source(name, encoding) for name in names]
        size = sum(os.path.getsize(name) for name in names if name != "-")
        pieces = pipeline.run(sources)
        common.write(common.progress_through(pieces, _Position(sources), size), output, names)
    else:
        common.write(pipeline.run(Source(name, encoding) for name in names), output, names)


def _settled(
    request: Request, names: list[str], encoding: str | None, output: str | None
) -> tuple[Request, dict[str, str]]:
    """With the formats of the files. There is no `output` if each file has its own."""
    from wfst_tagger.tagging.guesses import check_overwriting, guessed_together, with_one_output

    guesses = guessed_together(request, names, encoding)
    if output:
        request = with_one_output(request, guesses)
    if output and common.same_file(output, names):
        reads = guesses.get(output) or request.guessed(Source(output, encoding))
        check_overwriting(output, reads, request.written_for(reads))
    return request, guesses


class _Position:
    """How many bytes have been read of files that are read in turn."""

    def __init__(self, sources: list[Source]):
        self._sources, self._before = deque(sources), 0

    def __call__(self, _: object) -> float:
        while len(self._sources) > 1 and self._sources[1].bytes_read:
            self._before += self._sources.popleft().bytes_read
        return self._before + self._sources[0].bytes_read


def _format_for(
    output: str | None, asked: str | None, reads: str | None, names: list[str]
) -> str | None:
    """A name that promises a table or JSON is held to that."""
    target = Source(output or "-")
    named = formats.named_by_suffix(target)
    if target.suffix == ".json":
        raise TaggerError(f"{output}: JSON is written a line at a time; name the file .jsonl")
    if named == "csv" and asked not in (None, named):
        raise TaggerError(f"{output}: its name says csv, and --to says {asked}")
    inputs = (reads or SUFFIXES.get(Source(name).suffix) for name in names)
    if named == "xml" and not asked and any(name != "xml" for name in inputs):
        notify(f"{output}: its name says xml, which is written only in place, with --from xml")
    return asked or (None if named == "xml" else named)
