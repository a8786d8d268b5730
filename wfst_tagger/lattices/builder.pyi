from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum

from wfst_tagger.automata.lattice import Lattice
from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.tables import Array
from wfst_tagger.lattices.arcs import ArcReading, WordArc, WordScorer
from wfst_tagger.lattices.views import LabelView
from wfst_tagger.lemmas.lemmatiser import LemmaTables
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.scoring.hints import Hinter
from wfst_tagger.scoring.learned import FeatureWeights
from wfst_tagger.sentence import Tag

def origin(builder: LatticeBuilder, slot: int, rank: int) -> str: ...
def feature_costs(builder: LatticeBuilder, slot: int, rank: int) -> list[tuple[str, float]]: ...

class Tags:
    def __init__(self, tagset: TagSet) -> None: ...
    def are_overgrown(self) -> bool: ...

class Cohorts:
    def __init__(self, *parts: object) -> None: ...
    def teach_lemmas(self, examples: Iterable[tuple[str, bool, int, str]]) -> Ranker: ...

class Estimate(IntEnum):
    COUNTS = 0
    DICTIONARY = 1
    LEMMAS = 2

class Voucher(IntEnum):
    NOBODY = 0
    WORD_LIST = 1
    CALLER = 2

class Expansion:
    def __init__(self, builder: LatticeBuilder) -> None: ...
    def expand(
        self,
        arcs: list[WordArc],
        word_model: WordScorer | None,
        beam: float,
        pruning: float = ...,
        opens: bool = True,
    ) -> Lattice: ...
    def origins_of_arcs(self) -> list[int]: ...

class LatticeBuilder:
    lattice: Lattice
    tags: Tags
    cohorts: Cohorts
    hinter: Hinter | None
    power: float
    def __init__(
        self,
        tagset: TagSet,
        lexicon: Lexicon,
        settings: Mapping[str, float],
        sources: Sources,
        lemmas: tuple[LemmaTables, Array] | None = None,
        weights: FeatureWeights | None = None,
        for_learning: bool = False,
        plain_typography: bool = True,
        has_clitics: bool = False,
        accents: dict[str, str] | None = None,
        restores_case: bool = True,
    ) -> None: ...
    def read_views(self, views: list[LabelView]) -> None: ...
    def build(self, forms: Sequence[str], readings: Sequence[object] | None = None) -> Lattice: ...
    def weigh_words_by(
        self, estimate: Estimate, pairs: Callable[[], Machine] | None, pair_power: float
    ) -> None: ...
    def build_word(self, text: str, initial: bool) -> Lattice: ...
    def cost_alone(self, slot: int, voucher: Voucher = ...) -> float: ...
    def readings_on(
        self, arcs: Iterable[int], slots: Iterable[int] | None = None
    ) -> list[ArcReading]: ...
    def lemma_under(self, slot: int, tags: list[int]) -> str: ...
    def guessed_words(self) -> set[int]: ...
    def word_costs(self) -> list[float]: ...
    def tags_of(self, slot: int) -> list[Tag]: ...
