"""The files in a folder that hold its text."""

import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files.reading import is_binary

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec


class Ignored(NamedTuple):
    folder: str
    patterns: "GitIgnoreSpec"


def files_in(folder: str) -> Iterator[str]:
    """In order of their names, at any depth; but none that is hidden, binary or ignored by git."""
    above, at = list[str](), os.path.abspath(folder)
    while not os.path.exists(os.path.join(at, ".git")) and at != os.path.dirname(at):
        above.insert(0, at := os.path.dirname(at))
    in_repository = os.path.exists(os.path.join(at, ".git"))
    rules = [rule for parent in above if in_repository for rule in _rules_of(parent)]
    is_ignored_itself = _is_ignored(folder, True, rules)  # and yet the user has asked for it
    binary = []
    for path in _walk(folder, [] if is_ignored_itself else rules):
        if is_binary(path):
            binary.append(path)
        else:
            yield path
    if binary:
        notify(f"{folder}: passed over {len(binary):,} binary file(s), such as {binary[0]}")


def _walk(folder: str, rules: list[Ignored]) -> Iterator[str]:
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError as fault:
        raise TaggerError(f"{folder}: {fault.strerror}") from None
    rules = rules + _rules_of(folder)
    for entry in entries:
        is_folder = entry.is_dir(follow_symlinks=False)
        if entry.name.startswith(".") or (rules and _is_ignored(entry.path, is_folder, rules)):
            continue
        if is_folder:
            yield from _walk(entry.path, rules)
        elif entry.is_file():
            yield entry.path


def _rules_of(folder: str) -> list[Ignored]:
    if not os.path.isfile(path := os.path.join(folder, ".gitignore")):
        return []
    from pathspec import GitIgnoreSpec

    with open(path, encoding="utf-8-sig", errors="replace") as file:
        try:
            return [Ignored(folder, GitIgnoreSpec.from_lines(file))]
        except ValueError as fault:
            raise TaggerError(f"{path}: {fault}") from None


def _is_ignored(path: str, is_folder: bool, rules: Iterable[Ignored]) -> bool:
    """The nearest file of rules that has a say decides."""
    verdicts = [
        patterns.check_file(os.path.relpath(path, folder) + "/" * is_folder).include
        for folder, patterns in rules
    ]
    return next((verdict for verdict in reversed(verdicts) if verdict is not None), False)
