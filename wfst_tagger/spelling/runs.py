"""A checker over files: their findings, their corrected text, or the difference."""

import json
import re
from collections.abc import Callable, Iterator
from difflib import unified_diff
from typing import NamedTuple

from wfst_tagger.documents.document import contents_of
from wfst_tagger.documents.syntaxes import PLAIN, syntax_of
from wfst_tagger.errors import notify
from wfst_tagger.files import Json, Source, replacing
from wfst_tagger.files.contents import Contents, Edit
from wfst_tagger.files.writing import Version
from wfst_tagger.spelling.checking import Checker, Finding, Position, passages
from wfst_tagger.spelling.unmendable import reason_to_leave


class Mended(NamedTuple):
    contents: Contents
    edits: list[Edit]
    lines: list[str]  # a message for each finding


class Run:
    """Where the text is the output, the findings go to `say`."""

    def __init__(
        self, checker: Checker, syntax: str | None, as_json: bool, say: Callable[[str], None]
    ):
        self._checker, self._syntax, self._as_json, self._say = checker, syntax, as_json, say
        self.found_any = False

    def findings(self, source: Source) -> Iterator[bytes]:
        """Plain text is checked as it comes."""
        checker, position = self._checker, Position()
        checker.syntax = syntax = self._syntax or syntax_of(source)
        for text in (
            passages(source.chunks()) if syntax == PLAIN else [contents_of(source, syntax).text]
        ):
            lines = self._described(
                source.name, text, checker.check(text, name=source.name), position
            )
            yield "".join(line + "\n" for line in lines).encode(errors="replace")

    def fixed(self, source: Source) -> Iterator[bytes]:
        contents, edits, lines = self._mended(source)
        self._say_all(lines)
        yield contents.edited(edits)

    def diff(self, source: Source) -> Iterator[bytes]:
        contents, edits, lines = self._mended(source)
        self._say_all(lines)
        after = contents.edited(edits).decode(contents.encoding)
        old, new = (re.findall(r".*\n|.+", text) for text in (contents.text, after))
        for line in unified_diff(old, new, source.name, source.name):
            yield (line + "\n\\ No newline at end of file\n" * (line[-1] != "\n")).encode()

    def mend(self, source: Source) -> list[str]:
        """Gives the findings. A file with nothing to mend is not touched."""
        version = Version.of(source.path)
        contents, edits, lines = self._mended(source)
        if edits:
            with replacing(source.path, source.compressor, edited=version) as file:
                file.write(contents.edited(edits))
        return lines

    def _say_all(self, lines: list[str]) -> None:
        for line in lines:
            self._say(line)

    def _mended(self, source: Source) -> Mended:
        """A fix depends on what the whole text uses, and on what its encoding can write."""
        self._checker.syntax = syntax = self._syntax or syntax_of(source)
        reason = None if self._syntax else reason_to_leave(source, syntax)
        contents = contents_of(source, syntax)
        findings = self._checker.check(contents.text, name=source.name)
        if reason and any(finding.is_sure for finding in findings):
            notify(f"{source.name}: it is not changed, since {reason}; --syntax {syntax} overrides")
        findings, edits = settled(findings, lambda text: not reason and contents.can_write(text))
        lines = self._described(source.name, contents.text, findings, Position())
        return Mended(contents, edits, lines)

    def _described(
        self, name: str, text: str, findings: list[Finding], position: Position
    ) -> list[str]:
        self.found_any |= bool(findings)
        records = records_of(text, findings, position, self._checker.fixes)
        if self._as_json:
            return [json.dumps({"file": name} | record, ensure_ascii=False) for record in records]
        return [_message(name, record) for record in records]


def settled(
    findings: list[Finding], may_write: Callable[[str], bool]
) -> tuple[list[Finding], list[Edit]]:
    """The findings, of which only those that get mended are still sure; and their edits."""
    findings, edits = list(findings), list[Edit]()
    for number, finding in enumerate(findings):
        if finding.is_sure:
            text, start, end = finding.corrections[0]
            if (edits and start < edits[-1].end) or not may_write(text):
                findings[number] = finding._replace(is_sure=False)
            else:
                edits.append(Edit(start, end, text))
    return findings, edits


def records_of(text: str, findings: list[Finding], position: Position, fixes: bool) -> list[Json]:
    """One for each finding. `position` moves from the text's start to its end."""
    passed, records = 0, list[Json]()
    for word, start, corrections, is_real_word, is_sure in findings:
        position.advance(text[passed:start])
        passed, forms = start, [correction.text for correction in corrections]
        record: Json = {"line": position.line, "column": position.column, "word": word}
        record |= {"real_word": is_real_word, "suggestions": forms}
        records.append(record | {"fixed": is_sure} if fixes else record)
    position.advance(text[passed:])
    return records


def _message(name: str, record: Json) -> str:
    place, forms = f"{name}:{record['line']}:{record['column']}", ", ".join(record["suggestions"])
    outcome = {True: " (fixed)", False: " (left)", None: ""}[record.get("fixed")]
    return f"{place}: {record['word']} → {forms or '?'}{outcome}"
