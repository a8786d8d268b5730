from collections.abc import Iterable

from wfst_tagger.rules.interpreter.tables import Tables
from wfst_tagger.rules.readings import Outcome
from wfst_tagger.sentence import Levels

class SentenceDriver:
    def __init__(self, tables: Tables, idle: Iterable[int] = ()) -> None: ...
    def run(self, forms: list[str], cohorts: list[list[Levels]]) -> list[list[Outcome]]: ...
