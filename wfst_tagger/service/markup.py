"""A trial reading of a caller's markup, since a text's length says little of what that costs.

TeX's macros can make a line into a book, and a lexer's pattern can run away with the global lock.
"""

import asyncio

from wfst_tagger.documents.document import Document
from wfst_tagger.files import Json
from wfst_tagger.service.worker import Worker

READING_SECONDS = 3.0


class _Reader:
    def measure(self, text: str, syntax: str) -> Json:
        blocks = Document(text, syntax, is_lenient=True).blocks()
        return {"letters": sum(len(block.text) for block in blocks)}


class MarkupTrial:
    """Its process starts when it is first needed, and ends with the server."""

    def __init__(self) -> None:
        self._worker: Worker | None = None
        self._lock = asyncio.Lock()

    async def letters(self, text: str, syntax: str) -> int:
        """How much prose the text has. One that is too slow to read is refused."""
        async with self._lock:
            if self._worker is None:
                advice = "send less at a time, or send it as text"
                self._worker = await asyncio.to_thread(Worker, _Reader(), advice)
            return int(
                (await self._worker.ask(READING_SECONDS, "measure", text, syntax))["letters"]
            )
