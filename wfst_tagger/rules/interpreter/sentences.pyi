from collections.abc import Iterable, Sequence

from wfst_tagger.rules.readings import Levels, Outcome
from wfst_tagger.rules.interpreter.tables import Tables

class SentenceStream:
    def __init__(self, tables: Tables, idle: Iterable[int] = ()) -> None: ...
    def run(
        self, forms: Sequence[str], cohorts: Iterable[Iterable[Levels]]
    ) -> list[list[Outcome]]: ...
