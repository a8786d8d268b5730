"""Output that replaces a file whole or leaves it alone."""

import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import BinaryIO

from wfst_tagger.errors import TaggerError
from wfst_tagger.files.reading import COMPRESSORS, FilePath


@contextmanager
def replacing(
    path: FilePath, compress: bool = False, waits_for_disk: bool = True
) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` when the block ends without an error.

    A link is followed, and an old file's permissions are kept. A device or a pipe is written
    directly. With `compress`, the ending of the name may ask for compression.
    """
    try:
        with _destination(path, waits_for_disk) as file:
            if compress and (compressor := COMPRESSORS.get(os.path.splitext(path)[1])):
                with import_module(compressor).open(file, "wb") as packed:
                    yield packed
            else:
                yield file
    except BrokenPipeError:
        raise
    except OSError as fault:
        raise TaggerError(f"{path}: cannot write: {fault.strerror or fault}") from None


def check_writable(path: FilePath) -> None:
    """For a long job, which should not find this out at its end."""
    folder = os.path.dirname(os.path.realpath(path))
    while not os.path.exists(folder):
        folder = os.path.dirname(folder)
    if os.path.isdir(path):
        raise TaggerError(f"{path}: cannot write: it is a folder")
    if not _is_stream(path):
        from tempfile import TemporaryFile

        try:
            TemporaryFile(dir=folder).close()
        except OSError as fault:
            raise TaggerError(f"{path}: cannot write: {fault.strerror}") from None


def _is_stream(path: FilePath) -> bool:
    """`/dev/stdout` is one even where the shell has pointed it at a file."""
    is_descriptor = re.match(r"/dev/(std|fd/)|/proc/\w+/fd/", os.fspath(path))
    return bool(is_descriptor) or (os.path.exists(path) and not os.path.isfile(path))


@contextmanager
def _destination(path: FilePath, waits_for_disk: bool) -> Iterator[BinaryIO]:
    if _is_stream(path):
        with open(path, "ab") as file:
            yield file
        return
    target = os.path.realpath(path)
    folder, name = os.path.split(target)
    os.makedirs(folder, exist_ok=True)
    temporary = os.path.join(folder, f".{name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if os.path.exists(target):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            if waits_for_disk:
                file.flush()
                os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(temporary)
