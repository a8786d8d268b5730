from wfst_tagger.rules.joint.classes import ReadingClasses
from wfst_tagger.rules.joint.program import Program

class Evaluator:
    def __init__(self, program: Program, kinds: ReadingClasses) -> None: ...
