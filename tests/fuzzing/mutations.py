"""Seeded damage to bytes, to typed arrays and to JSON."""

import json
import math
from array import array
from collections.abc import Iterator
from random import Random
from typing import Any

INTEGERS = [0, 1, -1, 2, -2, 7, 30, 64, 127, 255, 256, 1000, 2**15 - 1, 2**16, 2**24, 2**30]
INTEGERS += [2**31 - 2, 2**31 - 1, -(2**31), 2**32 - 1, 2**40, 2**63 - 1]
FLOATS = [0.0, -1.0, 0.5, 1e-30, 1e6, -1e6, 1e29, -1e29, 3e38, math.inf, -math.inf, math.nan]
TEXTS = ["", " ", "x", "ő", "(", "\n", "\t", "\0", "\ud800", "a" * 300]
ANY_JSON = [None, True, 1, -1, 0.5, "", "x", [], [0], [""], [[]], {}, {"x": 1}]


def damaged_bytes(data: bytes, random: Random) -> bytes:
    """Half of the damage is near the start, where a file has its sizes."""
    result = bytearray(data)
    for _ in range(random.choice([1, 1, 1, 2, 4])):
        reach = random.choice([min(len(result), 200), len(result)])
        at, size = random.randrange(reach + 1), random.choice([1, 2, 4, 8])
        match random.randrange(8):
            case 0:
                del result[at:]
            case 1:
                del result[at : at + size]
            case 2:
                result[at:at] = random.randbytes(size)
            case 3 | 4:
                number = random.choice(INTEGERS) % 256**size
                result[at : at + size] = number.to_bytes(size, random.choice(["big", "little"]))
            case _:
                flipped = (byte ^ 1 << random.randrange(8) for byte in result[at : at + 1])
                result[at : at + 1] = flipped
    return bytes(result)


def damaged_array(values: array, random: Random) -> array:
    """Some items are changed, mostly to others that could be right; or the length or type is."""
    result = values[:]
    match random.randrange(12) if values else 0:
        case 0:
            result.extend(values[:3] or [1])
        case 1:
            del result[random.choice([0, 1, -1, len(values) // 2]) :]
        case 2:
            result = array(random.choice("QifhB"), values.tobytes() * 8)[: len(values)]
        case 3:
            result = array(values.typecode, [_item_like(values, 0, random)]) * len(values)
        case 4:
            result.reverse()
        case _:
            for _ in range(random.choice([1, 3, 1 + min(len(values) // 8, 100)])):
                at = random.choice([0, -1, *random.choices(range(len(values)), k=6)])
                result[at] = _item_like(values, at, random)
    return result


def _item_like(values: array, at: int, random: Random) -> Any:
    near = [values[at] + 1, values[at] - 1, random.choice(values), random.choice(values)]
    if values.typecode == "f":
        return random.choice([*near, *FLOATS])
    number = random.choice([*near, 0, random.choice(INTEGERS), random.choice(INTEGERS)])
    data = (number % 256**values.itemsize).to_bytes(values.itemsize, "little")
    return array(values.typecode, data)[0]


def damaged_json(value: Any, random: Random) -> Any:
    """A copy with one part replaced, removed or repeated."""
    holder = [json.loads(json.dumps(value))]
    parent, key = holder, 0
    while keys := list(_keys(parent[key])):
        parent, key = parent[key], random.choice(keys)
        if random.random() < 0.12:
            break
    old, kind = parent[key], random.randrange(8)
    if kind == 0:
        del parent[key]
    elif kind == 1 and isinstance(parent, list):
        parent.append(old)
    elif kind == 1:
        parent[random.choice(TEXTS)] = old
    elif kind > 3 and isinstance(old, str):
        at = random.randrange(len(old) + 1)
        parent[key] = random.choice([*TEXTS, old[:at], old[:at] + random.choice(TEXTS) + old[at:]])
    elif kind > 3 and isinstance(old, float):
        parent[key] = random.choice(FLOATS)
    elif kind > 3 and isinstance(old, int):
        parent[key] = random.choice([old + 1, old - 1, random.choice(INTEGERS)])
    else:
        parent[key] = random.choice(ANY_JSON)
    return holder[0]


def _keys(value: Any) -> Iterator[Any]:
    if isinstance(value, dict):
        yield from value
    elif isinstance(value, list):
        yield from range(len(value))
