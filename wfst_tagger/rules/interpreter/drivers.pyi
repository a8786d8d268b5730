from collections.abc import Iterable

from wfst_tagger.files.cache import Compiled
from wfst_tagger.formats.streams.fields import StreamBatch
from wfst_tagger.formats.streams.stream import Stream
from wfst_tagger.rules.readings import Outcome
from wfst_tagger.sentence import Levels

VOCABULARY_BYTES: int

class Tables:
    def __init__(self, compiled: Compiled) -> None: ...

class Driver:
    def __init__(self, tables: Tables, idle: Iterable[int] = ()) -> None: ...
    @property
    def size(self) -> int: ...

class SentenceDriver(Driver):
    def run(self, forms: list[str], cohorts: list[list[Levels]]) -> list[list[Outcome]]: ...

class BatchDriver(Driver):
    def __init__(
        self, tables: Tables, idle: Iterable[int], output: Stream, traces: bool, surface_case: bool
    ) -> None: ...
    def feed(self, batch: StreamBatch) -> None: ...
    def finish(self) -> None: ...
