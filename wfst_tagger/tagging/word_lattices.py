"""A lattice of word forms as input: its words are chosen, and then tagged."""

from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.arguments import checked_count
from wfst_tagger.automata.graph import att_lines
from wfst_tagger.automata.importing import graph_of
from wfst_tagger.automata.word_lattice import WordLattice
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.formats.batch import Batch
from wfst_tagger.sentence import Tagging, Word
from wfst_tagger.tagging.choosing import best_choices
from wfst_tagger.tagging.engine import Engine


class Asked(NamedTuple):
    n: int = 1
    distinct: bool = False  # each tagging has other words
    confidence: bool = False  # the probability of a word and its tag
    posteriors: bool = False  # in place of that, the word's alone


class LatticeBatch(Batch):
    """One sentence, whose words are yet to be chosen."""

    def __init__(self, file: str, lattice: WordLattice, number: int):
        super().__init__(file)
        self._lattice, self._number = lattice, number
        self.rescored = b""
        self.add_sentence([])

    def choose(self, engine: Engine, asked: Asked, marks_guessed: bool) -> None:
        found = best_taggings(engine, self._lattice, asked)
        wordings = ([word.form for word in t.words] for t in found if marks_guessed)
        guessed = [engine.load(forms).builder.guessed_words() for forms in wordings]
        self.set_taggings(0, found, guessed or None)

    def rescore(self, engine: Engine, is_binary: bool) -> None:
        from wfst_tagger.tagging.rescoring import rescored

        name = self._lattice.name
        if is_binary and self._number > 1:
            raise TaggerError(f"{name}: an OpenFst file holds one lattice; write to a file .att")
        fst = rescored(self._lattice, engine.worker.ruled_costs)
        if is_binary:
            self.rescored = fst.write_to_string()
        else:
            self.rescored = "".join([*att_lines(graph_of(fst, name)), "\n"]).encode()


def best_taggings(engine: Engine, lattice: WordLattice, asked: Asked) -> list[Tagging]:
    """A tagging costs what its words do, and how far it is behind their best one: a learned
    method's costs are conditional on the words, so they choose tags alone.
    """
    n, found = checked_count(asked.n, "n-best", most=limits.NBEST), list[Tagging]()
    has_tag_confidence = asked.confidence and not asked.posteriors
    try:
        choices = best_choices(
            lattice, engine.worker.ruled_costs, n, asked.confidence or asked.posteriors
        )
    except TaggerError as fault:
        raise TaggerError(f"{lattice.name}: {fault}") from None
    for rank, (forms, cost, posteriors) in enumerate(choices):
        taggings = engine.nbest(forms, 1 if asked.distinct else n - rank, has_tag_confidence)
        for words, own, breaches in taggings:
            words = list(map(_with_posterior, words, posteriors)) if posteriors else words
            behind = own - taggings[0].cost
            found.append(Tagging(words, cost.weight + behind, max(cost.breaches, breaches)))
    found = sorted(found, key=lambda tagging: (tagging.breaches, tagging.cost))[:n]
    if found[0].breaches:
        notify(f"{lattice.name}: its best path breaks a hard rule")
    return found


def _with_posterior(word: Word, posterior: float) -> Word:
    return word._replace(confidence=posterior * (1 if word.confidence is None else word.confidence))
