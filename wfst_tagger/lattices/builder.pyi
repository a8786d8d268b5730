from collections.abc import Iterable, Mapping, Sequence

from wfst_tagger.automata.lattice import Lattice
from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.tables import Array
from wfst_tagger.lattices.arcs import ArcReading, WordSlot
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

class LatticeBuilder:
    lattice: Lattice
    tags: Tags
    cohorts: Cohorts
    hinter: Hinter | None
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
    def build_slots(self, slots: Iterable[WordSlot], pruning: float = ...) -> Lattice: ...
    def readings_on(
        self, arcs: Iterable[int], slots: Iterable[int] | None = None
    ) -> list[ArcReading]: ...
    def lemma_under(self, slot: int, tags: list[int]) -> str: ...
    def guessed_words(self) -> set[int]: ...
    def word_costs(self) -> list[float]: ...
    def tags_of(self, slot: int) -> list[Tag]: ...
