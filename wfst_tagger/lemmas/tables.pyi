from wfst_tagger.automata.tables import Arrays

class LemmaTables:
    def __init__(self, arrays: Arrays, lemma_count: int) -> None: ...
