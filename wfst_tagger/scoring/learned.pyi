from wfst_tagger.automata.tables import Arrays
from wfst_tagger.lexicon.lexicon import Lexicon

class FeatureWeights:
    def __init__(self, arrays: Arrays, part_count: int) -> None: ...

class FeatureScorer:
    def __init__(self, weights: FeatureWeights, lexicon: Lexicon) -> None: ...
