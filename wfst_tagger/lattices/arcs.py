"""What goes into a lattice, and what is read off its arcs."""

from typing import NamedTuple, Protocol

from wfst_tagger.sentence import Tag


class WordArc(NamedTuple):
    """An arc of a lattice of words. An epsilon has no word, and a contraction has several."""

    source: int
    target: int
    words: tuple[str, ...]
    weight: float = 0
    tokens: tuple[str, ...] = ()  # for a word model, in the place of each word; some may be empty
    voucher: int = 0  # who says that they are words: a `Voucher` of the builder
    word_costs: tuple[float, ...] | None = None  # -log p of each, from the caller's own counts
    is_context: bool = False  # it is in no doubt, so its unlikely readings may go


class WordScorer(Protocol):
    """A machine over words, whose states are numbers."""

    start: int

    def step(self, state: int, word: str, cost_alone: float) -> tuple[int, float]:
        """The next state and the weight. `cost_alone` is the tagger's -log p(word)."""

    def end(self, state: int) -> float: ...


class ArcReading(NamedTuple):
    lemma: str
    tag: Tag
    choice: int | None  # which of the readings given with the word it is
