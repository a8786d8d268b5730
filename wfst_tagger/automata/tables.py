"""Named flat arrays, in which every part of a model is stored."""

from array import array
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

# Anything with the buffer protocol, so that tagging needs no numpy. It has no type before 3.12.
Array: TypeAlias = Any
Arrays: TypeAlias = Mapping[str, Array]


class LazyArrays(Mapping[str, Array]):
    """Each is fetched only when it is asked for, by the `prefix` and its own name."""

    def __init__(self, names: list[str], fetch: Callable[[str], Array], prefix: str = ""):
        self._names, self._fetch, self._prefix = dict.fromkeys(names), fetch, prefix

    def __getitem__(self, name: str) -> Array:
        return self._fetch(self._prefix + name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (copied(self),)


def nested(prefix: str, arrays: Arrays) -> dict[str, Array]:
    """The same arrays under `prefix.name`."""
    return {f"{prefix}.{name}": values for name, values in arrays.items()}


def grouped(tables: Mapping[str, Arrays]) -> dict[str, Array]:
    """The arrays of each table, under its name."""
    return {f"{name}.{key}": table[key] for name, table in tables.items() for key in table}


def overlaid(arrays: Arrays, added: Arrays) -> Arrays:
    """`arrays` with these added or replaced. None of them is fetched."""
    return LazyArrays([*arrays, *added], lambda name: (added if name in added else arrays)[name])


def copied(arrays: Arrays) -> dict[str, Array]:
    """Copies that pickle, which views into a file's bytes do not."""
    views = {name: memoryview(values) for name, values in arrays.items()}
    return {name: array(view.format, view.tobytes()) for name, view in views.items()}


def part(prefix: str, arrays: Arrays) -> Arrays:
    """The arrays under `prefix`, by their own names."""
    start = prefix + "."
    names = [name[len(start) :] for name in arrays if name.startswith(start)]
    if isinstance(arrays, LazyArrays):
        return LazyArrays(names, arrays.__getitem__, start)
    return {name: arrays[start + name] for name in names}
