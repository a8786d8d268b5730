import json
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Flag, Value
from wfst_tagger.documents.syntaxes import MARKUP, checked_syntax
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source

if TYPE_CHECKING:
    from wfst_tagger.spelling.speller import Speller


def command(
    files: common.Files = None,
    model: common.ModelFile = None,
    output: common.Output = None,
    dictionary: Annotated[
        list[str] | None,
        Value("NAME|FILE", "Such as en_US; or a word list, .dic, .zhfst or acceptor. Repeatable."),
    ] = None,
    errors: Annotated[
        str | None, Value("FILE", "Wrong and right spellings, or an edit transducer.")
    ] = None,
    real_words: Annotated[bool, Flag("Also flag words that a neighbour beats.")] = False,
    suggestions: Annotated[int, Value("N", "How many to give for each word.", min=1, max=100)] = 5,
    fix: Annotated[bool, Flag("Write the text with the sure corrections.")] = False,
    pipe: Annotated[bool, Flag("Speak the ispell -a protocol.", "--pipe", "-a")] = False,
    candidates: Annotated[
        str | None, Value("FILE", "Rank the candidates in these JSON Lines.")
    ] = None,
    typos: Annotated[str | None, Value("FILE", "Measure on these misspellings.", "--eval")] = None,
    as_json: common.Json = False,
    grammar: common.Grammars = None,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    encoding: common.Encoding = None,
    diff: Annotated[bool, Flag("Show what --fix would change.")] = False,
    words: Annotated[list[str] | None, Value("FILE", "Words of your own. Repeatable.")] = None,
    counts: Annotated[
        str | None, Value("FILE|LANGUAGE", "How common words are: a list, raw text, or such as en.")
    ] = None,
    syntax: Annotated[
        str | None, Value("NAME", f"text, {', '.join(MARKUP)} or a programming language.")
    ] = None,
    in_place: Annotated[bool, Flag("With --fix, mend each file itself.")] = False,
    language_model: common.LanguageModel = None,
    tagger_weight: common.TaggerWeight = None,
) -> None:
    """Check the spelling of text, markup or comments. The exit status is 1 if there are errors."""
    from wfst_tagger.spelling import ispell
    from wfst_tagger.spelling.checking import Checker
    from wfst_tagger.spelling.runs import Run
    from wfst_tagger.spelling.speller import Speller
    from wfst_tagger.tagger import Tagger

    if sum(map(bool, (fix or diff or files, pipe, candidates, typos))) > 1:
        raise TaggerError("give only one of: files or --fix, --pipe, --candidates, --eval")
    names = common.file_names(files, follows_links=not in_place)
    syntax = syntax and checked_syntax(syntax)
    if in_place and (not fix or diff or output or "-" in names):
        raise TaggerError("--in-place needs --fix and files, and takes neither --output nor --diff")
    if fix and not (in_place or diff) and len(names) > 1:
        raise TaggerError("--fix would join these files into one; add --in-place, or --diff")
    needed = common.model_path(model), dictionary, errors, words, counts, grammar, lexicon, analyser
    common.spare(output, *needed, tag_map, typos, None if fix and not diff else files and names)
    common.spare(output, language_model)
    tagger = common.load_engine(
        model, grammar, True, lexicon, analyser=analyser, tag_map=tag_map, encoding=encoding,
        language_model=language_model, tagger_weight=tagger_weight,
    )  # fmt: skip
    speller = Speller(
        Tagger(tagger), dictionary, errors, encoding=encoding, counts=counts, words=words or ()
    )
    if speller.uses_corpus and not (candidates or typos):
        common.say("note: the model's words are too few to check text by; try --dictionary en_US")
        if fix or diff:
            common.say("note: with no dictionary, only slips in the commonest words are mended")
    checker = Checker(speller, real_words, suggestions)
    if pipe:
        checker.syntax = syntax or checker.syntax
        common.write_lines(
            ispell.replies(checker, ispell.requests(encoding), ispell.PersonalWords(None))
        )
    elif candidates:
        common.write_lines(_ranked(speller, Source(candidates, encoding)), output)
    elif typos:
        common.write_lines(_measured(speller, typos, encoding, as_json), output)
    else:
        checker.fixes, run = fix or diff, Run(checker, syntax, as_json, common.say)
        sources = (Source(name, encoding, verbatim=True) for name in names)
        if in_place:
            for message in common.of_each(sources, run.mend):
                common.say(message)
        else:
            answer = run.diff if diff else run.fixed if fix else run.findings
            common.write(common.of_each(sources, answer), output, names)
        sys.exit(1 if run.found_any else 0)


def _is_list_of(value: object, *kinds: type) -> bool:
    return isinstance(value, list) and all(type(item) in kinds for item in value)


def _ranked(speller: "Speller", source: Source) -> Iterator[str]:
    from wfst_tagger.formats.jsonl import records

    for line, record in records(source):
        asked = record if isinstance(record, dict) else {}
        words, index, forms, costs = map(asked.get, ("words", "index", "candidates", "costs"))
        if not (
            _is_list_of(words, str)
            and type(index) is int
            and _is_list_of(forms, str)
            and _is_list_of(costs or [], int, float)
        ):
            raise source.error(line, 'expected "words", "index", "candidates" and maybe "costs"')
        try:
            ranked = speller.rank(record["words"], index, record["candidates"], costs)
        except TaggerError as fault:
            raise source.error(line, str(fault)) from None
        suggestions = [s._replace(cost=round(s.cost, 4))._asdict() for s in ranked]
        yield json.dumps(record | {"suggestions": suggestions}, ensure_ascii=False)


def _measured(speller: "Speller", path: str, encoding: str | None, as_json: bool) -> Iterator[str]:
    from wfst_tagger.evaluation.spelling import evaluate
    from wfst_tagger.spelling.typos import read_typos

    result = evaluate(speller, common.progress(read_typos(path, encoding), "correcting"))
    if as_json:
        yield json.dumps(result, indent=2)
        return
    yield f"{'':20}{'with context':>24}{'without':>24}"
    yield f"{'':12}{'errors':>8}" + f"{'top 1':>8}{'top 5':>8}{'top 10':>8}" * 2
    for kind, row in result.items():
        figures = [*row["with_context"].values(), *row["without_context"].values()]
        cells = "".join(f"{common.shown(figure):>8}" for figure in figures)
        yield f"{kind.replace('_', ' '):12}{row['errors']:8}{cells}"
