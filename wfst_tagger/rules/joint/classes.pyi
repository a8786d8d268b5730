from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.rules.joint.atoms import AtomMatcher
from wfst_tagger.rules.joint.program import Program

class ReadingClasses:
    def __init__(self, program: Program, matcher: AtomMatcher, builder: LatticeBuilder) -> None: ...
