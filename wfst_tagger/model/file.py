"""The model file: the safetensors layout, with one metadata key. See docs/model-file.md."""

import io
import json
import mmap
import os
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from threading import Lock
from typing import NamedTuple

from wfst_tagger.automata.tables import Array, Arrays, LazyArrays
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Json, replacing
from wfst_tagger.model.packing import pack, unpack

VERSION = 6
KEY = "wfst-tagger"
LEAST_PACKED = 512  # bytes
DTYPES = {"Q": "U64", "i": "I32", "f": "F32", "h": "I16", "B": "U8"}
_CODES: Json = {dtype: code for code, dtype in DTYPES.items()}
_OPENING = b'{"__metadata__":{"%s":"{' % KEY.encode()
_STAMP = re.compile(re.escape(_OPENING) + rb'\\"format\\":(\d+),\\"crc32\\":\\"([0-9a-f]{8})')
_AGAIN = "copy it again, or train it again"


class Contents(NamedTuple):
    version: int
    header: Json
    arrays: Arrays
    forget: Callable[[str], object]  # frees an array that will not be asked for again


def encode(header: Json, arrays: Arrays) -> bytearray:
    """The file's bytes, which depend on nothing but the arguments' values."""
    views, packed = {name: memoryview(arrays[name]) for name in sorted(arrays)}, {}
    for name, view in views.items():
        if view.nbytes >= LEAST_PACKED and (smaller := pack(view)):
            packed[name] = [DTYPES[view.format.replace("L", "Q")], len(view)]
            views[name] = memoryview(smaller)
    views = dict(sorted(views.items(), key=lambda item: (-item[1].itemsize, item[0])))
    stamped = {"format": VERSION, "crc32": "0" * 8} | dict(sorted(header.items()))
    stamped["packed"] = packed
    table: Json = {"__metadata__": {KEY: json.dumps(stamped, separators=(",", ":"))}}
    end = 0
    for name, view in views.items():
        dtype, span = DTYPES[view.format.replace("L", "Q")], [end, end := end + view.nbytes]
        table[name] = {"dtype": dtype, "shape": [len(view)], "data_offsets": span}
    text = json.dumps(table, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 8)
    data = bytearray().join([len(text).to_bytes(8, "little"), text, *views.values()])
    stamp = _STAMP.match(data, 8)
    assert stamp
    data[stamp.start(2) : stamp.end(2)] = _checksum(data, stamp.start(2))
    return data


def write(path: FilePath, header: Json, arrays: Arrays) -> None:
    data = encode(header, arrays)
    with replacing(path) as file:
        file.write(data)


def read(path: FilePath) -> Contents:
    """The file is read, not mapped: what has been checked cannot then change under the kernel."""
    try:
        with open(path, "rb") as file:
            data = _contents(file)
    except OSError as fault:
        advice = "`wfst-tagger train` makes a model"
        raise TaggerError(f"{path}: {fault.strerror}; {advice}") from None
    return decode(data, str(path))


def _contents(file: io.BufferedReader) -> Array:
    """Large pages, where there are any, make reading twice as fast."""
    size = os.fstat(file.fileno()).st_size
    if not size or not hasattr(mmap, "MADV_HUGEPAGE"):
        return file.read()
    memory = mmap.mmap(-1, size, mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS)
    with suppress(OSError):
        memory.madvise(mmap.MADV_HUGEPAGE)
    file.readinto(memory)
    return memory


def decode(data: bytes, name: str) -> Contents:
    stamp = _STAMP.match(data, 8)
    if not stamp:
        raise TaggerError(f"{name}: {_what_it_is(data)}")
    if int(stamp[1]) > VERSION:
        raise TaggerError(
            f"{name}: the model is in format {int(stamp[1])}, from a newer version; this one "
            f"reads up to format {VERSION}; upgrade wfst-tagger, or train the model again"
        )
    start = 8 + int.from_bytes(data[:8], "little")
    if start > len(data) and data.find(b"\0", 8) >= 0:
        raise damaged(name, "its header's length is wrong")
    try:
        if start > len(data):
            raise EOFError
        table = json.loads(data[8:start])
        header = json.loads(table.pop("__metadata__")[KEY])
        if start + max(entry["data_offsets"][1] for entry in table.values()) > len(data):
            raise EOFError
        if _checksum(data, stamp.start(2)) != stamp[2]:
            raise ValueError("its checksum does not match")
        del header["format"], header["crc32"]
        arrays = {key: _array(data, start, entry) for key, entry in table.items()}
        packed, release = dict(header.pop("packed", {})), partial(_release, data, start, table)
        return Contents(int(stamp[1]), header, *_unpacking(arrays, packed, name, release))
    except EOFError:
        raise TaggerError(f"{name}: {_cut_short(data)}") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as fault:
        raise damaged(name, fault) from None


def _unpacking(
    stored: dict[str, Array], packed: Json, name: str, release: Callable[[str], None]
) -> tuple[Arrays, Callable[[str], object]]:
    """An array is unpacked when it is first used, and once only, since C code points into it."""
    unpacked, lock = {key: values for key, values in stored.items() if key not in packed}, Lock()

    def fetch(key: str) -> Array:
        if key in stored and key not in unpacked:
            with lock, checking(name):
                if key not in unpacked:
                    dtype, count = packed[key]
                    unpacked[key] = memoryview(unpack(stored[key], _CODES[dtype], count))
                    release(key)
        return unpacked[key]

    return LazyArrays(list(stored), fetch), unpacked.pop


def _release(data: Array, start: int, table: Json, key: str) -> None:
    """Give back the whole pages of an array that has been unpacked."""
    first, end = (start + offset for offset in table[key]["data_offsets"])
    first, end = first + -first % mmap.PAGESIZE, end - end % mmap.PAGESIZE
    if isinstance(data, mmap.mmap) and first < end:
        data.madvise(mmap.MADV_DONTNEED, first, end - first)


def damaged(name: str, cause: object) -> TaggerError:
    return TaggerError(f"{name}: the model is damaged ({cause}); {_AGAIN}")


@contextmanager
def checking(name: str) -> Iterator[None]:
    """Whatever goes wrong in the block, while parts of a model are put together, is its damage."""
    try:
        yield
    except TaggerError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, re.error) as fault:
        raise damaged(name, fault) from None


def _array(data: bytes, start: int, entry: Json) -> Array:
    first, end = entry["data_offsets"]
    view = memoryview(data)[start + first : start + end].cast(_CODES[entry["dtype"]])
    if first < 0 or (start + first) % view.itemsize or [len(view)] != entry["shape"]:
        raise ValueError("an array is out of place")
    return view


def _checksum(data: bytes | bytearray, at: int) -> bytes:
    """The CRC-32 of all but the eight digits at `at`, which hold it."""
    with memoryview(data) as view:
        return b"%08x" % zlib.crc32(view[at + 8 :], zlib.crc32(view[:at]))


def _cut_short(data: bytes) -> str:
    return f"the model is cut short, at {len(data):,} bytes; {_AGAIN}"


def _what_it_is(data: bytes) -> str:
    make = "`wfst-tagger train CORPUS -o MODEL` makes one"
    head = data[:4096]
    if not data:
        return f"the file is empty, not a model; {make}"
    if len(data) < 8 + len(_OPENING) + 40 and b"\0" in head[:8] and _OPENING.startswith(head[8:30]):
        return _cut_short(data)
    if head.startswith(b"version https://git-lfs"):
        return "this is a Git LFS pointer, not the model; run `git lfs pull`"
    if head.startswith(b"HFST\0"):
        return "this is an HFST transducer, not a model; give it as --analyser"
    if head.startswith((b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\x03\x04")):
        return "this is a compressed file, not a model; unpack it first"
    if b"crc32" in head[:100] or (KEY.encode() in head[:100] and b"\0" in head[:8]):
        return f"the model is damaged (its header is unreadable); {_AGAIN}"
    if head[8:10] == b'{"':
        return f"this safetensors file is not a tagger's model; {make}"
    if b"\0" not in head:
        kind = "a corpus" if b"\t" in head else "a text file"
        return f"this is {kind}, not a model; {make}"
    return f"this file is not a model; {make}"
