from wfst_tagger.automata.tables import Array, Arrays
from wfst_tagger.lexicon.lexicon import Lexicon

def laid_out(arrays: Arrays) -> dict[str, Array]: ...

class FeatureWeights:
    def __init__(self, arrays: Arrays, part_count: int) -> None: ...

class FeatureScorer:
    def __init__(self, weights: FeatureWeights, lexicon: Lexicon) -> None: ...
