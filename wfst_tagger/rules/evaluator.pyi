from wfst_tagger.rules.kinds import Kinds
from wfst_tagger.rules.program import Program

class Evaluator:
    def __init__(self, program: Program, kinds: Kinds) -> None: ...
