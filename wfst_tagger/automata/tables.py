"""Named flat arrays, in which every part of a model is stored."""

from array import array
from collections.abc import Mapping
from typing import Any, TypeAlias

# Anything with the buffer protocol, so that tagging needs no numpy. It has no type before 3.12.
Array: TypeAlias = Any
Arrays: TypeAlias = Mapping[str, Array]


def nested(prefix: str, arrays: Arrays) -> dict[str, Array]:
    """The same arrays under `prefix.name`."""
    return {f"{prefix}.{name}": values for name, values in arrays.items()}


def grouped(tables: Mapping[str, Arrays]) -> dict[str, Array]:
    """The arrays of each table, under its name."""
    return {
        key: values for name, table in tables.items() for key, values in nested(name, table).items()
    }


def copied(arrays: Arrays) -> dict[str, Array]:
    """Copies that pickle, which views into a file's bytes do not."""
    views = {name: memoryview(values) for name, values in arrays.items()}
    return {name: array(view.format, view.tobytes()) for name, view in views.items()}


def part(prefix: str, arrays: Arrays) -> dict[str, Array]:
    """The arrays under `prefix`, by their own names."""
    start = prefix + "."
    return {name[len(start) :]: values for name, values in arrays.items() if name.startswith(start)}
