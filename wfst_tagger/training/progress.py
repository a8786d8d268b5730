"""How training reports on its long loops, and which sentences it holds out."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

T = TypeVar("T")


class Progress(Protocol):
    def __call__(self, steps: Sequence[T], label: str, /) -> Iterable[T]: ...


def quietly(steps: Sequence[T], label: str) -> Iterable[T]:
    return steps


def held_out(items: Sequence[T], every: int = 10) -> tuple[list[T], list[T]]:
    """The rest, and one in `every`. They are dealt in runs, so a document tends to stay whole."""
    run = max(1, len(items) // 100)
    parts: tuple[list[T], list[T]] = ([], [])
    for number, item in enumerate(items):
        parts[number // run % every == every - 1].append(item)
    return parts
