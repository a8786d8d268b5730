from wfst_tagger.automata.tables import Arrays

class FeatureWeights:
    def __init__(self, arrays: Arrays, part_count: int) -> None: ...

class FeatureScorer:
    def __init__(self, weights: FeatureWeights) -> None: ...
