from collections.abc import Iterable

from wfst_tagger.rules.interpreter.tables import Tables

class ApertiumStream:
    def __init__(
        self,
        tables: Tables,
        idle: Iterable[int],
        traces: bool,
        name: str,
        surface_case: bool = False,
    ) -> None: ...
    def feed(self, data: bytes, /) -> bytes: ...
    def finish(self) -> bytes: ...
