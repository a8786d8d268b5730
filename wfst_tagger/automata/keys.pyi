from array import array as Packed

from wfst_tagger.automata.tables import Array

class KeyIndex:
    def __init__(self, stored: Array = None, size: int = 0) -> None: ...
    def array(self) -> Packed[int]: ...
