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
from wfst_tagger.tagging.token_words import head_of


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
        self.set_taggings(0, found, [_guessed(engine, t) for t in found] if marks_guessed else None)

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
    power = engine.tagger_weight if engine.word_model else 1
    for rank, (forms, cost, posteriors) in enumerate(choices):
        taggings = _taggings(engine, forms, 1 if asked.distinct else n - rank, has_tag_confidence)
        for words, own, breaches in taggings:
            words = list(map(_with_posterior, words, posteriors)) if posteriors else words
            behind = power * (own - taggings[0].cost)
            found.append(Tagging(words, cost.weight + behind, max(cost.breaches, breaches)))
    found = sorted(found, key=lambda tagging: (tagging.breaches, tagging.cost))[:n]
    if breaching := [rank for rank, tagging in enumerate(found, 1) if tagging.breaches]:
        which = f"each path from rank {breaching[0]} on" if breaching[0] > 1 else "its best path"
        notify(f"{lattice.name}: {which} breaks a hard rule")
    if not found[0].words:
        notify(f"{lattice.name}: its best path has no words")
    return found


def _cut(engine: Engine, tokens: list[str]) -> tuple[list[str], list[int]]:
    """The tokens' words, and the number of the one that stands for each token."""
    words, heads = list[str](), list[int]()
    for own in map(engine.worker.ruled_costs.words_of, tokens):
        heads.append(len(words) + (head_of(own) if own[1:] else 0))
        words += own
    return words, heads


def _taggings(engine: Engine, tokens: list[str], n: int, confidence: bool) -> list[Tagging]:
    """A token of several words has the reading of its head."""
    forms, heads = _cut(engine, tokens)
    taggings = engine.nbest(forms, n, confidence)
    if len(forms) == len(tokens):
        return taggings
    different = dict[tuple[str, ...], Tagging]()
    for tagging in taggings:
        pairs = zip(heads, tokens, strict=True)
        words = [tagging.words[head]._replace(form=token) for head, token in pairs]
        different.setdefault(tuple(word.tag for word in words), tagging._replace(words=words))
    return list(different.values())


def _guessed(engine: Engine, tagging: Tagging) -> set[int]:
    forms, heads = _cut(engine, [word.form for word in tagging.words])
    guessed = engine.load(forms).builder.guessed_words()
    return {at for at, head in enumerate(heads) if head in guessed}


def _with_posterior(word: Word, posterior: float) -> Word:
    return word._replace(confidence=posterior * (1 if word.confidence is None else word.confidence))
