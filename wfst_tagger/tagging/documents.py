"""Tags many files, each into a file of its own."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source, replacing
from wfst_tagger.files.reading import COMPRESSORS
from wfst_tagger.tagging.pipeline import Pipeline


class Document(NamedTuple):
    path: str
    stem: str  # of its result: with the folder, and with no suffix


def documents_in(given: Sequence[str], paths: Sequence[str], folder: str) -> list[Document]:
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
    return [Document(path, stem) for stem, path in stems.items()]


def tag_each(
    pipeline: Pipeline, documents: Sequence[Document], encoding: str | None
) -> Iterator[int]:
    """Yields how many files are finished."""
    outputs = pipeline.outputs(Source(path, encoding) for path, _ in documents)
    for count, (_, (reads, writes), pieces) in enumerate(outputs, 1):
        path, stem = documents[count - 1]
        target = stem + formats.suffix_of(writes)
        if reads != writes and os.path.exists(target) and os.path.samefile(target, path):
            raise TaggerError(f"{target}: the result would overwrite its own input")
        with replacing(target, waits_for_disk=False) as file:
            file.writelines(pieces)
        yield count
