"""What each step of training is given."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wfst_tagger.automata.tables import Arrays, nested
from wfst_tagger.dictionaries.counts import WordCounts
from wfst_tagger.dictionaries.morphology import Morphology
from wfst_tagger.lexicon.analyser import Analyser
from wfst_tagger.model import Model
from wfst_tagger.model.header import Header
from wfst_tagger.scoring.hints import Hinter, Hints
from wfst_tagger.sentence import Sentence
from wfst_tagger.training.corpus.corrections import Corrections
from wfst_tagger.training.design import Design, stock_design
from wfst_tagger.training.lexicons import Lexicons
from wfst_tagger.training.progress import Progress, quietly


@dataclass(frozen=True)
class Setup:
    """All that training takes but sentences."""

    header: Header
    lexicons: Lexicons
    transducers: Sequence[Analyser]  # the analyser and the guesser, where there are such
    design: Design
    old: Model | None  # the model that is updated
    progress: Progress
    stack: Sequence[str] = ()  # the methods of the first passes
    dictionary: Morphology | None = None
    raw_words: WordCounts | None = None
    corrections: Corrections = field(default_factory=dict)

    @property
    def method(self) -> str:
        return self.header.options.method

    def helper(self, method: str) -> "Setup":
        """The setup of a model that only helps to train this one: a first pass, or a teacher."""
        options, design = self.header.options._replace(method=method), stock_design(method)
        header = self.header.replace(options=options, design=None, templates=None)
        return replace(self, header=header, design=design, stack=(), progress=quietly)

    def held_arrays(self) -> Arrays:
        """The lexicons, the dictionary, the words of raw text, and transducers with no file."""
        held = {f"{t.role}.att": t.source for t in self.transducers if isinstance(t.source, bytes)}
        held |= nested("wordlist", self.lexicons.trained.arrays)
        held |= nested("obeyed", self.lexicons.obeyed.arrays) if self.lexicons.obeyed else {}
        held |= nested("dictionary", self.dictionary.arrays) if self.dictionary else {}
        return held | (nested("raw", self.raw_words.arrays) if self.raw_words else {})


class Dataset(NamedTuple):
    """What a method learns from."""

    corpus: Sequence[Sentence]
    dev: Sequence[Sentence] = ()
    taught: int = 0  # so many sentences, at the corpus's end, were tagged by a model
    hinter: Hinter | None = None
    hints: Sequence[Hints] = ()  # of each sentence of the corpus, if not the hinter's

    @property
    def gold(self) -> Sequence[Sentence]:
        return self.corpus[: len(self.corpus) - self.taught]
