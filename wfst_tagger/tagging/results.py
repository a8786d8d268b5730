"""Tags many files, each into a file of its own."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source, replacing
from wfst_tagger.files.reading import COMPRESSORS
from wfst_tagger.files.writing import Version
from wfst_tagger.tagging.pipeline import Pipeline


class Task(NamedTuple):
    path: str
    stem: str  # of its result: with the folder, and with no suffix


def tasks_in(given: Sequence[str], paths: Sequence[str], folder: str) -> list[Task]:
    """`paths` are the files of what was `given`. They keep their places under its folders."""
    roots = [os.path.join(name, "") for name in given if os.path.isdir(name)]
    stems: dict[str, str] = {}
    for path in paths:
        if path == "-":
            raise TaggerError(f"{folder}: a folder of results needs files, not standard input")
        inner = next((path[len(r) :] for r in roots if path.startswith(r)), os.path.basename(path))
        stem, suffix = os.path.splitext(inner)
        stem = os.path.join(folder, os.path.splitext(stem)[0] if suffix in COMPRESSORS else stem)
        if stems.setdefault(stem, path) != path:
            raise TaggerError(f"{stems[stem]} and {path} would have one name in {folder}")
    return [Task(path, stem) for stem, path in stems.items()]


def tag_each(pipeline: Pipeline, tasks: Sequence[Task], encoding: str | None) -> Iterator[int]:
    """Yields how many files are finished."""
    versions = [Version.of(path) for path, _ in tasks]
    outputs = pipeline.outputs(Source(path, encoding) for path, _ in tasks)
    for count, (_, (reads, writes), pieces) in enumerate(outputs, 1):
        path, stem = tasks[count - 1]
        target = stem + formats.suffix_of(writes)
        is_own = os.path.exists(target) and os.path.samefile(target, path)
        if is_own and (reads != writes or reads == "csv"):
            raise TaggerError(f"{target}: the result would overwrite its own input")
        with replacing(target, None, False, versions[count - 1] if is_own else None) as file:
            file.writelines(pieces)
        yield count
