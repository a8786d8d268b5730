"""How training reports on its long loops, and which sentences it holds out."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

T = TypeVar("T")


class Progress(Protocol):
    def __call__(self, steps: Sequence[T], label: str, /) -> Iterable[T]: ...


def quietly(steps: Sequence[T], label: str) -> Iterable[T]:
    return steps


def held_out(items: Sequence[T]) -> tuple[list[T], list[T]]:
    """Nine tenths and a tenth, dealt in runs so that a document tends to stay in one of them."""
    run = max(1, len(items) // 100)
    parts: tuple[list[T], list[T]] = ([], [])
    for number, item in enumerate(items):
        parts[number // run % 10 == 9].append(item)
    return parts
