"""How training reports on its long loops."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

T = TypeVar("T")


class Progress(Protocol):
    def __call__(self, steps: Sequence[T], label: str, /) -> Iterable[T]: ...


def quietly(steps: Sequence[T], label: str) -> Iterable[T]:
    return steps
