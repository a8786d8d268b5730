"""A checker over files: their findings, their corrected text, or the difference."""

import json
import re
from collections.abc import Callable, Iterator
from difflib import unified_diff
from typing import NamedTuple

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source, replacing
from wfst_tagger.spelling.checking import Checker, Finding, Position, fixed, passages
from wfst_tagger.spelling.prose import PLAIN, syntax_of


class Checked(NamedTuple):
    text: str
    findings: list[Finding]
    lines: list[str]  # a message for each finding


class Run:
    """Where the text is the output, the findings go to `say`."""

    def __init__(
        self, checker: Checker, syntax: str | None, as_json: bool, say: Callable[[str], None]
    ):
        self._checker, self._syntax, self._as_json, self._say = checker, syntax, as_json, say
        self.found_any = False

    def findings(self, source: Source) -> Iterator[bytes]:
        for checked in self._checked(source):
            yield "".join(line + "\n" for line in checked.lines).encode(errors="replace")

    def fixed(self, source: Source) -> Iterator[bytes]:
        yield self._before_and_after(source)[1].encode(str(source.encoding))

    def diff(self, source: Source) -> Iterator[bytes]:
        old, new = (re.findall(r".*\n|.+", text) for text in self._before_and_after(source))
        for line in unified_diff(old, new, source.name, source.name):
            yield (line + "\n\\ No newline at end of file\n" * (line[-1] != "\n")).encode()

    def mend(self, source: Source) -> None:
        """A file with nothing to mend is not touched."""
        before, after = self._before_and_after(source)
        if after != before:
            with replacing(source.path, source.compressor) as file:
                file.write(after.encode(str(source.encoding)))

    def _before_and_after(self, source: Source) -> tuple[str, str]:
        (checked,) = self._checked(source)
        for line in checked.lines:
            self._say(line)
        return checked.text, fixed(checked.text, checked.findings, str(source.encoding))

    def _checked(self, source: Source) -> Iterator[Checked]:
        """Plain text is checked as it comes; but a fix depends on what the whole text uses."""
        checker, position = self._checker, Position()
        checker.syntax = self._syntax or syntax_of(source.path, source.suffix)
        is_whole = checker.fixes or checker.syntax != PLAIN
        for text in [source.text()] if is_whole else passages(source.chunks()):
            try:
                findings = list(checker.check(text))
            except RecursionError:
                raise TaggerError(
                    f"{source.name}: its markup nests too deep; try --syntax text"
                ) from None
            self.found_any |= bool(findings)
            yield Checked(text, findings, self._described(source.name, text, findings, position))

    def _described(
        self, name: str, text: str, findings: list[Finding], position: Position
    ) -> list[str]:
        passed, lines = 0, []
        for word, start, corrections, is_real_word, is_sure in findings:
            position.advance(text[passed:start])
            passed, forms = start, [correction.text for correction in corrections]
            place = {"file": name, "line": position.line, "column": position.column}
            record = place | {"word": word, "real_word": is_real_word, "suggestions": forms}
            plain = f"{':'.join(map(str, place.values()))}: {word} → {', '.join(forms) or '?'}"
            if self._checker.fixes:
                record["fixed"], plain = is_sure, plain + (" (fixed)" if is_sure else " (left)")
            lines.append(json.dumps(record, ensure_ascii=False) if self._as_json else plain)
        position.advance(text[passed:])
        return lines
