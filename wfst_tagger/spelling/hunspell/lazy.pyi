from wfst_tagger.automata.tables import Arrays
from wfst_tagger.spelling.automaton import Automaton

ENDS: int
JOINS: int
IN_COMPOUNDS: int

class LazyAutomaton(Automaton):
    def __init__(self, arrays: Arrays, flags: Arrays) -> None: ...
