"""The files in a folder that hold its text."""

import os
from collections import deque

from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files.ignoring import Ignoring
from wfst_tagger.files.reading import is_binary


def files_in(folder: str, results: str | None = None, follows_links: bool = True) -> list[str]:
    """In order of their names, at any depth; but none that is hidden, binary or ignored by git,
    and none in the folder of `results`. Each folder comes once, whatever links lead to it.
    """
    texts, binary = list[str](), list[str]()
    for path in sorted(_walk(folder, results, follows_links), key=lambda path: path.split(os.sep)):
        (binary if is_binary(path) else texts).append(path)
    if binary:
        notify(f"{folder}: passed over {len(binary):,} binary file(s), such as {binary[0]}")
    return texts


def _walk(root: str, results: str | None, follows_links: bool) -> list[str]:
    """Links wait until the end, so that a folder is read under its own name if it can be."""
    files, seen = list[str](), dict[str, str]()
    waiting = deque([(root, Ignoring.above(root))])
    while waiting:
        folder, ignoring = waiting.popleft()
        real = os.path.realpath(folder)
        if real in seen or (seen and os.path.realpath(root).startswith(os.path.join(real, ""))):
            notify(f"{folder}: passed over, since it leads back to {seen.get(real, root)}")
            continue
        if seen and results and real == os.path.realpath(results):
            continue
        seen[real], ignoring = folder, ignoring.inside(folder)
        for entry in _entries(folder):
            is_folder = entry.is_dir(follow_symlinks=False)
            if entry.name.startswith(".") or ignoring.ignores(entry.path, is_folder):
                continue
            if is_folder:
                waiting.appendleft((entry.path, ignoring))
            elif entry.is_symlink() and not follows_links:
                notify(f"{entry.path}: passed over, since it is a link; name it to have it mended")
            elif os.path.isdir(entry.path):
                waiting.append((entry.path, ignoring))
            elif os.path.isfile(entry.path):
                files.append(entry.path)
            elif entry.is_symlink():
                notify(f"{entry.path}: passed over, since the link leads to no file")
    return files


def _entries(folder: str) -> list[os.DirEntry[str]]:
    try:
        return sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError as fault:
        raise TaggerError(f"{folder}: {fault.strerror}") from None
