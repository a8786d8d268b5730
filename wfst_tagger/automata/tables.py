"""Named flat arrays, in which every part of a model is stored."""

from collections.abc import Mapping
from typing import Any, TypeAlias

# The values are anything with the buffer protocol, so that tagging needs no numpy.
Arrays: TypeAlias = Mapping[str, Any]


def nested(prefix: str, arrays: Arrays) -> dict[str, Any]:
    """The same arrays under `prefix.name`."""
    return {f"{prefix}.{name}": array for name, array in arrays.items()}


def part(prefix: str, arrays: Arrays) -> dict[str, Any]:
    """The arrays under `prefix`, by their own names."""
    start = prefix + "."
    return {name[len(start) :]: array for name, array in arrays.items() if name.startswith(start)}
