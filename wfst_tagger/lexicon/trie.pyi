from wfst_tagger.automata.tables import Arrays

class ContextTrie:
    def __init__(self, arrays: Arrays, label_count: int) -> None: ...
