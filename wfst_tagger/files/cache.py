"""Compiled grammars and dictionaries, kept between runs. The cache is always safe to delete."""

import json
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Json, replacing
from wfst_tagger.files.places import cache_folder

_ALIGNMENT = 8


class Compiled(NamedTuple):
    header: Json
    arrays: Mapping[str, memoryview]


def cached(
    kind: str,
    key: bytes,
    build: Callable[[], Compiled],
    is_fresh: Callable[[Json], bool] = lambda header: True,
) -> Compiled:
    """What `build` gives, from the cache if that has it whole under this key.

    With no cache to write to, it is built each time.
    """
    name = f"{zlib.crc32(key):08x}{zlib.adler32(key):08x}-{len(key):x}.{kind}"
    path = f"{cache_folder()}/{name}"
    with suppress(OSError, ValueError, LookupError, TypeError), open(path, "rb") as file:
        found = _decoded(file.read())
        if is_fresh(found.header):
            return found
    built = build()
    with suppress(TaggerError), replacing(path) as output:
        output.write(_encoded(built))
    return built


def _encoded(compiled: Compiled) -> bytes:
    table = {name: (view.format, view.nbytes) for name, view in compiled.arrays.items()}
    pieces = [json.dumps([compiled.header, table]).encode() + b"\n"]
    pieces += (view.tobytes() for view in compiled.arrays.values())
    body = b"".join(piece + bytes(-len(piece) % _ALIGNMENT) for piece in pieces)
    return body + zlib.crc32(body).to_bytes(4, "little")


def _decoded(data: bytes) -> Compiled:
    whole, end = memoryview(data), data.index(b"\n") + 1
    if zlib.crc32(whole[:-4]).to_bytes(4, "little") != data[-4:]:
        raise ValueError("its checksum does not match")
    header, table = json.loads(data[:end])
    arrays = {}
    for name, (code, size) in table.items():
        start = end + -end % _ALIGNMENT
        arrays[name], end = whole[start : start + size].cast(code), start + size
    return Compiled(header, arrays)
