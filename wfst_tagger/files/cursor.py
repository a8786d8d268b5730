"""Reads a binary file's fields in turn."""

from typing import Literal


class Cursor:
    """Raises ValueError where a field would reach past the end."""

    def __init__(self, data: bytes, order: Literal["big", "little"]):
        self.data, self.order, self.at = data, order, 0

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.data) - self.at:
            raise ValueError("it is cut short, or has a wrong size")
        self.at += size
        return self.data[self.at - size : self.at]

    def number(self, size: int = 4, signed: bool = False) -> int:
        return int.from_bytes(self.take(size), self.order, signed=signed)

    def text(self) -> str:
        """UTF-8, after its size."""
        return self.take(self.number()).decode()
