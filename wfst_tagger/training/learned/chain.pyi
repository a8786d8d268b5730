from wfst_tagger.training.learned.examples import Examples
from wfst_tagger.training.learned.weights import Recipe, WeighedParts

POS_CLASSES: int

class Chain:
    def __init__(
        self, examples: Examples, parts: WeighedParts, order: int, recipe: Recipe, seed: int
    ) -> None: ...
