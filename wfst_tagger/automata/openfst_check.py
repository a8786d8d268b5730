"""OpenFst believes a file's sizes, states and properties, so these are checked before it reads."""

import math
import struct

from wfst_tagger.files.cursor import Cursor

_WEIGHTS = {"standard": "f", "log": "f", "log64": "d"}  # for each type of arc, in `struct`'s codes
_HAS_TABLE = (1, 2)  # the flags of the input's symbols, and the output's
_NO_PROPERTIES = (3).to_bytes(8, "little")  # but "expanded" and "mutable"; the rest are worked out


def checked(data: bytes) -> bytes:
    """The same file, less what it claims of its properties. Raises ValueError if it is unsound."""
    cursor = Cursor(data, "little")
    _magic, _fst_type, arc_type = cursor.number(4), cursor.text(), cursor.text()
    if arc_type not in _WEIGHTS:
        raise ValueError(f"its type of arc is none of {', '.join(_WEIGHTS)}")
    _version, flags, properties_at = cursor.number(4), cursor.number(4), cursor.at
    _properties, start, stated_count, _arc_count = struct.unpack("<4q", cursor.take(32))
    for flag in _HAS_TABLE:
        if flags & flag:
            _magic, _name, _next_label = cursor.number(4), cursor.text(), cursor.number(8)
            for _ in range(cursor.number(8)):
                _symbol, _label = cursor.text(), cursor.number(8)
    state, arc = (struct.Struct(form.format(_WEIGHTS[arc_type])) for form in ("<{}q", "<8x{}I"))
    count, last, has_numbers = 0, start, True
    while count != stated_count and (stated_count != -1 or cursor.at < len(data)):  # -1: unstated
        final, degree = state.unpack(cursor.take(state.size))
        count, has_numbers = count + 1, has_numbers and final > -math.inf
        for weight, target in arc.iter_unpack(cursor.take(degree * arc.size)):
            last, has_numbers = max(last, target), has_numbers and weight > -math.inf
    if start < -1 or last >= count:
        raise ValueError("it refers to a state that it lacks")
    if not has_numbers:
        raise ValueError("a weight is not a number")
    return data[:properties_at] + _NO_PROPERTIES + data[properties_at + 8 :]
