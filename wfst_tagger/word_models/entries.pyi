from array import array

from wfst_tagger.files import Source

class EntryReader:
    line: int
    vocabulary: list[str]
    def __init__(self, source: Source, order: int) -> None: ...
    def read(self, block: bytes, start: int) -> int: ...
    def end_section(self) -> tuple[array[int], array[float], array[float], array[int]]: ...
