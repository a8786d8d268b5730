from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.tables import Arrays
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import Sources

class LemmaTables:
    def __init__(self, arrays: Arrays, lemma_count: int) -> None: ...

class Lemmatiser:
    ranker: Ranker
    def __init__(
        self, tables: LemmaTables, lexicon: Lexicon, ranker: Ranker, sources: Sources
    ) -> None: ...

def plain_lemma(lemma: str, form: str) -> str: ...
