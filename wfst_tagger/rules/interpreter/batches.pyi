from collections.abc import Iterable

from wfst_tagger.formats.streams.fields import StreamBatch
from wfst_tagger.formats.streams.stream import Stream
from wfst_tagger.rules.interpreter.tables import Tables

class BatchDriver:
    def __init__(
        self, tables: Tables, idle: Iterable[int], output: Stream, traces: bool, surface_case: bool
    ) -> None: ...
    def feed(self, batch: StreamBatch) -> None: ...
    def finish(self) -> None: ...
