"""A checksum of the code that writes a cached file, for its key. Other code then misses it."""

import os
import zlib
from importlib.machinery import EXTENSION_SUFFIXES

_PACKAGE = os.path.dirname(os.path.dirname(__file__))


def stamp_of(*places: str) -> bytes:
    """Each place is a module, such as `automata/symbols`, or a folder, for its Python modules."""
    checksum = 0
    for place in places:
        for path in _files(os.path.join(_PACKAGE, place)):
            with open(path, "rb", buffering=0) as file:
                checksum = zlib.crc32(file.read(), checksum)
    return b"%08x" % checksum


def _files(place: str) -> list[str]:
    if os.path.isdir(place):
        return [f"{place}/{name}" for name in sorted(os.listdir(place)) if name.endswith(".py")]
    return list(filter(os.path.exists, (place + end for end in (".py", *EXTENSION_SUFFIXES))))
