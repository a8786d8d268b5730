"""Output that replaces a file whole or leaves it alone."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import BinaryIO

from wfst_tagger.errors import TaggerError
from wfst_tagger.files.reading import COMPRESSORS, FilePath


@contextmanager
def replacing(path: FilePath, compress: bool = False) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` when the block ends without an error.

    A link is followed, and an old file's permissions are kept. A device or a pipe is written
    directly. With `compress`, the ending of the name may ask for compression.
    """
    try:
        with _destination(path) as file:
            if compress and (compressor := COMPRESSORS.get(os.path.splitext(path)[1])):
                with import_module(compressor).open(file, "wb") as packed:
                    yield packed
            else:
                yield file
    except BrokenPipeError:
        raise
    except OSError as fault:
        raise TaggerError(f"{path}: cannot write: {fault.strerror or fault}") from None


@contextmanager
def _destination(path: FilePath) -> Iterator[BinaryIO]:
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as file:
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
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(temporary)
