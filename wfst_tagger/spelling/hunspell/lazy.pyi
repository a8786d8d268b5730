from wfst_tagger.automata.tables import Arrays
from wfst_tagger.spelling.search import Automaton

MAY_END: int
MAY_JOIN: int
PART: int

class LazyAutomaton(Automaton):
    def __init__(self, arrays: Arrays, flags: Arrays) -> None: ...
