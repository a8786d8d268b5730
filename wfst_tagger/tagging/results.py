"""Tags many files, each into a file of its own."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from wfst_tagger import formats
from wfst_tagger.documents.syntaxes import SUFFIXES
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source, replacing
from wfst_tagger.files.reading import COMPRESSORS
from wfst_tagger.files.writing import Version
from wfst_tagger.tagging.pipeline import Output, Pipeline


class Task(NamedTuple):
    path: str
    stem: str  # of its result: with the folder, and with no suffix


def tasks_in(given: Sequence[str], paths: Sequence[str], folder: str) -> list[Task]:
    """`paths` are the files of what was `given`. They keep their places under its folders."""
    roots = [os.path.join(name, "") for name in given if os.path.isdir(name)]
    wanted = dict[str, tuple[str, str]]()  # each file's stem in the folder, and its suffix
    for path in paths:
        if path == "-":
            raise TaggerError(f"{folder}: a folder of results needs files, not standard input")
        inner = next((path[len(r) :] for r in roots if path.startswith(r)), os.path.basename(path))
        stem, suffix = os.path.splitext(os.path.join(folder, inner))
        wanted[path] = os.path.splitext(stem) if suffix in COMPRESSORS else (stem, suffix)
    uses, stems = Counter(stem for stem, _ in wanted.values()), dict[str, str]()
    for path, (stem, suffix) in wanted.items():
        stem += suffix if uses[stem] > 1 and _is_of_programs(suffix.lower()) else ""
        if stems.setdefault(stem, path) != path:
            clash = f"{stems[stem]} and {path} would have one name in {folder}"
            raise TaggerError(f"{clash}; rename one, or tag each kind of file into its own folder")
    return [Task(path, stem) for stem, path in stems.items()]


def _is_of_programs(suffix: str) -> bool:
    """Two documents of one name may be one text twice; `a.c` and `a.h` are not."""
    from wfst_tagger.documents.languages import language_of

    is_of_text = suffix in SUFFIXES or suffix in formats.SUFFIXES
    return not is_of_text and language_of(f"a{suffix}", "") is not None


class Job(NamedTuple):
    output: Output
    task: Task
    version: Version | None  # of its input, before that was read


def jobs_of(pipeline: Pipeline, tasks: Sequence[Task], encoding: str | None) -> Iterator[Job]:
    """Each is to be written before the next is drawn. One may fail, and the rest go on."""
    versions = [Version.of(path) for path, _ in tasks]
    return map(Job, pipeline.outputs(Source(path, encoding) for path, _ in tasks), tasks, versions)


def write_result(job: Job) -> list[str]:
    """Gives the name of the file that it wrote."""
    output, task, version = job
    reads, writes = output.formats
    target = task.stem + formats.suffix_of(writes)
    pieces = chain([next(output.pieces, b"")], output.pieces)  # a refusal comes before a new folder
    is_own = os.path.exists(target) and os.path.samefile(target, task.path)
    if is_own and (reads != writes or reads == "csv"):
        raise TaggerError(f"{target}: the result would overwrite its own input")
    with replacing(target, waits_for_disk=False, edited=version if is_own else None) as file:
        file.writelines(pieces)
    return [target]
