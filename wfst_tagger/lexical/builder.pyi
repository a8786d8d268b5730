from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from wfst_tagger.automata.lattice import Lattice
from wfst_tagger.lexical.lemmatiser import LemmaTables, Lemmatiser
from wfst_tagger.lexical.lexicon import Lexicon
from wfst_tagger.lexical.offers import Offers
from wfst_tagger.lexical.scorer import FeatureWeights
from wfst_tagger.lexical.tagset import TagSet
from wfst_tagger.sentence import Tag, Word

class LatticeBuilder:
    lattice: Lattice
    names: list[Tag]
    lemmatiser: Lemmatiser
    def __init__(
        self,
        tagset: TagSet,
        lexicon: Lexicon,
        settings: Mapping[str, float],
        offers: Offers,
        lemmas: tuple[LemmaTables, Any] | None = None,
        weights: FeatureWeights | None = None,
        for_learning: bool = False,
    ) -> None: ...
    def build(self, forms: Sequence[str], readings: Sequence[object] | None = None) -> Lattice: ...
    def build_slots(
        self, slots: Iterable[tuple[int, int, str, bool, float, bool]], pruning: float = ...
    ) -> Lattice: ...
    def readings(
        self, arcs: Iterable[int], slots: Iterable[int] | None = None
    ) -> list[tuple[str, int, int | None]]: ...
    def words_of(
        self, forms: list[str], arcs: Sequence[int], confidences: Sequence[float] | None = None
    ) -> list[Word]: ...
    def word_costs(self) -> list[float]: ...
    def names_of(self, slot: int, arcs: Iterable[int]) -> list[int]: ...
    def origin(self, slot: int, rank: int) -> str: ...
    def feature_costs(self, slot: int, rank: int) -> list[tuple[str, float]]: ...
    def teach_lemmas(self, examples: Iterable[tuple[str, bool, int, str]]) -> None: ...
