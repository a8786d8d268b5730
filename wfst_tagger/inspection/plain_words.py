"""The words that a standalone tagger lists, each with the very readings that the tagger gives it.

An analyser's words are listed too. The weight of a reading depends on all the word's others and on
its suffix, and its lemma may be learned, so the analyser's own machine would not give ours.
"""

import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from wfst_tagger.automata.lattice import View
from wfst_tagger.errors import TaggerError, excerpt, notify
from wfst_tagger.inspection.likeliest_words import LikeliestWords
from wfst_tagger.lattices.builder import origin
from wfst_tagger.lexicon.analyser import Analyser
from wfst_tagger.lexicon.lexicon import SHAPE_NAMES, lower_case, shape_of
from wfst_tagger.model import Weights
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.typography import plain

NO_LEMMA = "_"
# Of one transducer: its words, their analyses and readings, and the time to look them up.
MOST_WORDS, MOST_READINGS, MOST_SECONDS = 100_000, 3_000_000, 300.0
LISTING = "listed.txt"


class Label(NamedTuple):
    """What a symbol stands for. Symbols are in this order, so a tag's readings are a range."""

    tag: int
    written_tag: str
    lemma: str
    views: tuple[int, ...]  # its label in each view; -1 in those that no machine reads


class PlainWords:
    """`readings` has them by form, and by whether that opens a sentence. `views` are those read.

    Only a capitalised word has other readings at the start of a sentence.
    """

    def __init__(self, engine: Engine, weights: Weights, views: set[int], named: Iterable[str]):
        model, self._views = engine.model, views
        self._builder = weights.builder(engine.sources, engine.additions.views)
        self._labels: dict[Label, Label] = {}  # so that words share them
        self.readings: dict[tuple[str, bool], list[tuple[Label, float]]] = {}
        self.is_cut = False  # some words of a transducer are left out
        corpus, lists = list(model.lexicon.forms)[1:], engine.sources.word_lists
        added = (entry for words in lists for entry in words.entries() if not entry.is_pattern)
        forms = [*_with_other_cases([*corpus, *(plain(entry.form) for entry in added)]), *named]
        for form in forms:
            self._add(form, False)
        for form in filter(_is_capitalised, forms):
            self._add(form, True)
        for transducer in engine.sources.transducers:
            assert isinstance(transducer, Analyser)
            if cause := self._add_words_of(transducer, corpus):
                self.is_cut = True
                lacking = f"the {transducer.role}'s readings of every word that is not in {LISTING}"
                notify(f"the export leaves out {lacking}; such a word is guessed. {cause}")

    def _add_words_of(self, transducer: Analyser, corpus: Sequence[str]) -> str | None:
        """Gives the cause, if some are left out."""
        try:
            likeliest = LikeliestWords(transducer.forms(), corpus)
        except TaggerError as fault:
            return f"None of its own could be listed: {fault}"
        words, size = list(islice(likeliest, MOST_WORDS + 1)), 0
        if transducer.role == "guesser" and not likeliest.has_given_all:
            return "It takes too many words to list"
        deadline = time.monotonic() + MOST_SECONDS
        for count, word in enumerate(words):
            if count == MOST_WORDS or size > MOST_READINGS or time.monotonic() > deadline:
                return f"Its {count:,} likeliest words are listed; the next is {excerpt(word)}"
            size += len(transducer.readings(word))
            size += sum(self._add(*spelling) for spelling in _spellings(word))
        if not likeliest.has_given_all:
            return f"It takes more words than the {len(words):,} that could be spelt out"
        return None

    def _add(self, form: str, initial: bool) -> int:
        """Gives the number of new readings."""
        if (form, initial) in self.readings:
            return 0
        builder, found = self._builder, self.readings.setdefault((form, initial), [])
        lattice = builder.build_word(form, initial)
        for arc, tag in enumerate(builder.tags_of(0)):
            labels, lemma = lattice.labels(arc), ""
            if origin(builder, 0, arc) != "guesser":
                lemma = builder.readings_on([arc])[0].lemma
            views = tuple(label if n in self._views else -1 for n, label in enumerate(labels))
            label = Label(labels[View.TAG], str(tag), lemma or NO_LEMMA, views)
            found.append((self._labels.setdefault(label, label), lattice.weight(arc)))
        return len(found)


def _spellings(word: str) -> Iterator[tuple[str, bool]]:
    """Those in which the tagger finds a transducer's word, and whether each opens a sentence."""
    yield word, False
    if word[1:] == lower_case(word[1:]):
        yield word.upper(), False
    opening = word[0].upper() + word[1:] if word == lower_case(word) else word
    yield opening, _is_capitalised(opening)


def _with_other_cases(forms: Sequence[str]) -> list[str]:
    """An unseen word learns from itself in the other case, so those are listed too."""
    found = dict.fromkeys(forms)
    for form in forms:
        lower = lower_case(form)
        if form == lower:
            found |= dict.fromkeys([form[0].upper() + form[1:], form.upper()])
        elif form[1:] == lower[1:]:
            found[lower] = None
    return list(found)


def _is_capitalised(form: str) -> bool:
    return SHAPE_NAMES[shape_of(form, False)] == "capitalised"
