"""Named flat arrays, in which every part of a model is stored."""

from array import array
from collections.abc import Mapping
from typing import Any, TypeAlias

# The values are anything with the buffer protocol, so that tagging needs no numpy.
Arrays: TypeAlias = Mapping[str, Any]


def nested(prefix: str, arrays: Arrays) -> dict[str, Any]:
    """The same arrays under `prefix.name`."""
    return {f"{prefix}.{name}": values for name, values in arrays.items()}


def copied(arrays: Arrays) -> dict[str, Any]:
    """Copies that pickle, which views into a file's bytes do not."""
    views = {name: memoryview(values) for name, values in arrays.items()}
    return {name: array(view.format, view.tobytes()) for name, view in views.items()}


def part(prefix: str, arrays: Arrays) -> dict[str, Any]:
    """The arrays under `prefix`, by their own names."""
    start = prefix + "."
    return {name[len(start) :]: values for name, values in arrays.items() if name.startswith(start)}
