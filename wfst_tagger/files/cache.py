"""Compiled grammars, dictionaries and word models, kept between runs. It is safe to delete."""

import json
import mmap
import os
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import BinaryIO, NamedTuple

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Json, replacing
from wfst_tagger.files.places import cache_folder
from wfst_tagger.files.reading import CHUNK_BYTES

_ALIGNMENT = 8
_CHECKSUM_BYTES = 4


class Compiled(NamedTuple):
    header: Json
    arrays: Mapping[str, memoryview]


def cached(
    kind: str,
    key: bytes,
    build: Callable[[], Compiled],
    is_fresh: Callable[[Json], bool] = lambda header: True,
    is_mapped: bool = False,
) -> Compiled:
    """What `build` gives, from the cache if that has it whole under this key.

    With no cache to write to, it is built each time. What `is_mapped` takes memory only as it is
    used, and processes share that.
    """
    name = f"{zlib.crc32(key):08x}{zlib.adler32(key):08x}-{len(key):x}.{kind}"
    path = f"{cache_folder()}/{name}"
    with suppress(OSError, ValueError, LookupError, TypeError), open(path, "rb") as file:
        found = _read(file, is_mapped)
        if is_fresh(found.header):
            return found
    built = build()
    if is_mapped:
        with suppress(OSError):
            os.unlink(path)  # `replacing` writes into another owner's file, which may be in use
    with suppress(TaggerError), replacing(path) as output:
        _write(built, output)
    return built


def file_checksum(path: FilePath) -> str:
    """Of a file too large for a key. Its size and dates would not show every change."""
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            return f"{_checksum(file, size):08x}-{size:x}"
    except OSError as fault:
        raise TaggerError(f"{path}: {fault.strerror or fault}") from None


def _write(compiled: Compiled, output: BinaryIO) -> None:
    table = {name: (view.format, view.nbytes) for name, view in compiled.arrays.items()}
    opening = json.dumps([compiled.header, table]).encode() + b"\n"
    checksum = 0
    for view in (memoryview(opening), *compiled.arrays.values()):
        piece = view.tobytes() + bytes(-view.nbytes % _ALIGNMENT)
        output.write(piece)
        checksum = zlib.crc32(piece, checksum)
    output.write(checksum.to_bytes(_CHECKSUM_BYTES, "little"))


def _read(file: BinaryIO, is_mapped: bool) -> Compiled:
    data: bytes | mmap.mmap
    if is_mapped:
        data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        checksum = _checksum(file, len(data) - _CHECKSUM_BYTES)  # so that no page is brought in
    else:
        data = file.read()
        checksum = zlib.crc32(memoryview(data)[:-_CHECKSUM_BYTES])
    if checksum.to_bytes(_CHECKSUM_BYTES, "little") != data[-_CHECKSUM_BYTES:]:
        raise ValueError("its checksum does not match")
    whole, end = memoryview(data), data.find(b"\n") + 1
    header, table = json.loads(data[:end])
    arrays = {}
    for name, (code, size) in table.items():
        start = end + -end % _ALIGNMENT
        arrays[name], end = whole[start : start + size].cast(code), start + size
    return Compiled(header, arrays)


def _checksum(file: BinaryIO, size: int) -> int:
    """Of the next `size` bytes, a piece at a time."""
    checksum = 0
    while size > 0 and (piece := file.read(min(size, CHUNK_BYTES))):
        checksum, size = zlib.crc32(piece, checksum), size - len(piece)
    return checksum
