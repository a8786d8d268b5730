"""The pipe protocol of `ispell -a`, by which editors talk to spellers."""

from collections.abc import Iterable, Iterator

from wfst_tagger.spelling.checking import Checker

BANNER = "@(#) International Ispell Version 3.1.20 (but really wfst-tagger)"


def replies(checker: Checker, lines: Iterable[str]) -> Iterator[str]:
    """Offsets count characters from 0, with any `^`. Added words last until the pipe closes."""
    yield BANNER
    terse = False
    for line in lines:
        command = line[:1]
        if command in ("*", "@", "&"):
            checker.accepted.add(line[1:].strip().lower() if command == "&" else line[1:].strip())
        elif command in ("!", "%"):
            terse = command == "!"
        elif command not in ("#", "+", "-", "~", "$", "`"):
            yield "".join(_answers(checker, " " + line[1:] if command == "^" else line, terse))


def _answers(checker: Checker, line: str, terse: bool) -> Iterator[str]:
    for word, start, corrections, _ in checker.check(line, include_right=not terse):
        # An editor replaces only the word that it is told of.
        forms = [c.text for c in corrections if (c.start, c.end) == (start, start + len(word))]
        if not word:
            yield "*\n"
        elif forms:
            yield f"& {word} {len(forms)} {start}: {', '.join(forms)}\n"
        else:
            yield f"# {word} {start}\n"
