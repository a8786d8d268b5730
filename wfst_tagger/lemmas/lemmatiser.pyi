from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.lemmas.tables import LemmaTables
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import Sources

class Lemmatiser:
    ranker: Ranker
    def __init__(
        self, tables: LemmaTables, lexicon: Lexicon, ranker: Ranker, sources: Sources
    ) -> None: ...

def plain_lemma(lemma: str, form: str) -> str: ...
