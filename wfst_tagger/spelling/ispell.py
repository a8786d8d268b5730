"""The pipe protocol of `ispell -a`, by which editors talk to spellers; and personal word lists."""

import os
import sys
from collections.abc import Iterable, Iterator

from wfst_tagger.documents.syntaxes import PLAIN
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import Source, replacing
from wfst_tagger.spelling.checking import Checker

BANNER = "@(#) International Ispell Version 3.1.20 (but really wfst-tagger)"


class PersonalWords:
    """A word a line. With no `path`, added words last only as long as the process."""

    def __init__(self, path: str | None):
        self.path, self.added = path, list[str]()

    def stored(self) -> list[str]:
        if not self.path or not os.path.exists(self.path):
            return []
        return [line.strip() for _, line in Source(self.path).lines() if line.strip()]

    def save(self) -> None:
        """The file is read again, so that what another editor has added stays."""
        if self.path and self.added:
            words = dict.fromkeys([*self.stored(), *self.added])
            with replacing(self.path) as file:
                file.write("".join(f"{word}\n" for word in words).encode())


def requests(encoding: str | None) -> Iterator[str]:
    """The lines of standard input. An editor waits for one answer to each, whatever is in it."""
    Source("-", encoding)  # which checks the name
    for line in sys.stdin.buffer:
        text = line.decode(encoding or "utf-8", "replace").removeprefix("\ufeff")
        yield text.rstrip("\r\n").replace("\r", " ")


def replies(
    checker: Checker, lines: Iterable[str], personal: PersonalWords, language: str = ""
) -> Iterator[str]:
    """Offsets count characters from 0, with any `^`."""
    yield BANNER
    terse = False
    for line in lines:
        command, word = line[:1], line[1:].strip()
        if command in ("*", "@", "&") and word:
            checker.accepted.add(word := word.lower() if command == "&" else word)
            personal.added += [word] * (command != "@")
        elif command == "#":
            try:
                personal.save()
            except TaggerError as fault:  # the editor is still waiting on the pipe
                notify(str(fault))
        elif command in ("+", "-"):
            kind = "html" if word in ("html", "sgml") else "tex"
            checker.syntax = kind if command == "+" and word != "nroff" else PLAIN
        elif command in ("!", "%"):
            terse = command == "!"
        elif line.startswith("$$cr "):
            yield language if line.split()[1:] in (["lang"], ["master"]) else ""
        elif not line.startswith(("*", "@", "&", "~", "$$", "`")):
            yield "".join(_answers(checker, " " + line[1:] if command == "^" else line, terse))


def _answers(checker: Checker, line: str, terse: bool) -> Iterator[str]:
    for word, start, corrections, *_ in checker.check(line, include_right=not terse):
        # An editor replaces only the word that it is told of.
        forms = [c.text for c in corrections if (c.start, c.end) == (start, start + len(word))]
        if not word:
            yield "*\n"
        elif forms:
            yield f"& {word} {len(forms)} {start}: {', '.join(forms)}\n"
        else:
            yield f"# {word} {start}\n"
