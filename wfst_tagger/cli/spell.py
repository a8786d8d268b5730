import json
import re
import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Option
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source

if TYPE_CHECKING:
    from wfst_tagger.spelling.checking import Checker, Finding, Position
    from wfst_tagger.spelling.speller import Speller


def command(
    files: common.Files = None,
    model: common.ModelFile = None,
    output: common.Output = None,
    dictionary: Annotated[
        str | None,
        Option(
            metavar="NAME|FILE", help="Such as en_US; or a word list, .dic, .zhfst or acceptor."
        ),
    ] = None,
    errors: Annotated[
        str | None, Option(metavar="FILE", help="Wrong and right spellings, or an edit transducer.")
    ] = None,
    real_words: Annotated[
        bool, Option("--real-words", help="Also flag words that a neighbour beats.")
    ] = False,
    suggestions: Annotated[int, Option(min=1, max=100, help="How many to give for each word.")] = 5,
    fix: Annotated[bool, Option("--fix", help="Write the text with the sure corrections.")] = False,
    pipe: Annotated[bool, Option("--pipe", "-a", help="Speak the ispell -a protocol.")] = False,
    candidates: Annotated[
        str | None, Option(metavar="FILE", help="Rank the candidates in these JSON Lines.")
    ] = None,
    typos: Annotated[
        str | None, Option("--eval", metavar="FILE", help="Measure on these misspellings.")
    ] = None,
    as_json: common.Json = False,
    grammar: common.Grammars = None,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    encoding: common.Encoding = None,
    diff: Annotated[bool, Option("--diff", help="Show what --fix would change.")] = False,
) -> None:
    """Check the spelling of plain text. The exit status is 1 if there are errors."""
    from wfst_tagger.spelling import ispell
    from wfst_tagger.spelling.checking import Checker
    from wfst_tagger.spelling.speller import Speller
    from wfst_tagger.tagger import Tagger

    if sum(map(bool, (fix or diff or files, pipe, candidates, typos))) > 1:
        raise TaggerError("give only one of: files or --fix, --pipe, --candidates, --eval")
    tagger = common.load_engine(
        model, grammar, True, lexicon, analyser=analyser, tag_map=tag_map, encoding=encoding
    )
    speller = Speller(Tagger(tagger), dictionary, errors, encoding=encoding)
    if dictionary is None and not (candidates or typos):
        common.say("note: the model's words are too few to check text by; try --dictionary en_US")
    checker = Checker(speller, real_words, suggestions)
    if pipe:
        lines = (line for _, line in Source("-", encoding).lines())
        common.write_lines(ispell.replies(checker, lines, ispell.PersonalWords(None)))
    elif candidates:
        common.write_lines(_ranked(speller, Source(candidates, encoding)), output)
    elif typos:
        common.write_lines(_measured(speller, typos, encoding, as_json), output)
    else:
        run = _Run(checker, fix or diff, as_json, diff)
        common.write(run.over(common.sources(files, encoding, verbatim=True)), output)
        sys.exit(1 if run.found_any else 0)


class _Run:
    """Checks files. With `fix`, the text or its `diff` is the output, and findings are messages."""

    def __init__(self, checker: "Checker", fix: bool, as_json: bool, diff: bool):
        self.checker, self.as_json, self.diff, self.found_any = checker, as_json, diff, False
        checker.fixes = fix

    def over(self, sources: Iterable[Source]) -> Iterator[bytes]:
        from difflib import unified_diff

        from wfst_tagger.spelling.checking import Position, fixed, passages
        from wfst_tagger.spelling.markup import PATTERNS, Markup

        for source in sources:
            position, self.checker.markup = Position(), Markup(*PATTERNS)
            before, after = list[str](), list[str]()
            for passage in passages(source.chunks()):
                findings = list(self.checker.check(passage))
                lines = self._described(source.name, passage, findings, position)
                self.found_any |= bool(findings)
                if not self.checker.fixes:
                    yield "".join(line + "\n" for line in lines).encode(errors="replace")
                    continue
                for line in lines:
                    common.say(line)
                text = fixed(passage, findings, str(source.encoding))
                if self.diff:
                    before.append(passage)
                    after.append(text)
                else:
                    yield text.encode(str(source.encoding))
            old, new = (re.findall(r".*\n|.+", "".join(pieces)) for pieces in (before, after))
            for line in unified_diff(old, new, source.name, source.name):
                yield (line + "\n\\ No newline at end of file\n" * (line[-1] != "\n")).encode()

    def _described(
        self, name: str, passage: str, findings: list["Finding"], position: "Position"
    ) -> list[str]:
        passed, lines = 0, []
        for word, start, corrections, is_real_word, is_sure in findings:
            position.advance(passage[passed:start])
            passed, forms = start, [correction.text for correction in corrections]
            place = {"file": name, "line": position.line, "column": position.column}
            record = place | {"word": word, "real_word": is_real_word, "suggestions": forms}
            plain = f"{':'.join(map(str, place.values()))}: {word} → {', '.join(forms) or '?'}"
            if self.checker.fixes:
                record["fixed"], plain = is_sure, plain + (" (fixed)" if is_sure else " (left)")
            lines.append(json.dumps(record, ensure_ascii=False) if self.as_json else plain)
        position.advance(passage[passed:])
        return lines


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
    yield f"{'':20}{'with context':>16}{'without':>16}"
    yield f"{'':12}{'errors':>8}" + f"{'top 1':>8}{'top 5':>8}" * 2
    for kind, row in result.items():
        figures = [*row["with_context"].values(), *row["without_context"].values()]
        cells = "".join(f"{common.shown(figure):>8}" for figure in figures)
        yield f"{kind.replace('_', ' '):12}{row['errors']:8}{cells}"
