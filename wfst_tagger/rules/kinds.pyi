from wfst_tagger.lexical.builder import LatticeBuilder
from wfst_tagger.rules.atoms import AtomMatcher
from wfst_tagger.rules.program import Program

class Kinds:
    def __init__(self, program: Program, matcher: AtomMatcher, builder: LatticeBuilder) -> None: ...
