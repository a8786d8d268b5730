"""The speller: makes candidates, and ranks them or anyone else's in their sentence."""

import math
import threading
from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath
from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.sentence import check_size, composed
from wfst_tagger.spelling.dictionary import Dictionary
from wfst_tagger.spelling.errors import SPACE_LEFT_OUT, SPACE_PUT_IN, ErrorModel
from wfst_tagger.spelling.ranking import Candidate, RuleScorer, SentenceScorer
from wfst_tagger.spelling.search import Search
from wfst_tagger.spelling.typos import read_pairs
from wfst_tagger.tagger import Tagger

MARGIN, REAL_WORD_MARGIN = 6.0, 10.0  # context seldom makes up more than this
MOST_CANDIDATES = 12
WORK = 4_000  # states of the search for one word
WINDOW, CONTEXT_PRUNING = 3, 4.0  # how much of the sentence `suggest` looks at
RESCORED = 5  # candidates that a grammar gets to see
CORPUS_SHARE = 0.5  # of a word's probability, beside a dictionary with counts
LISTED_SPELLINGS = 0.2  # the share of the letter model's mass that falls on real words
BIGRAM_POWER = 0.7
CLOSE = 9.0  # the largest error cost of a close neighbour: one edit
# Errors that make real words are mostly of the likeliest kinds, so their costs are stretched.
REAL_WORD_POWER, REAL_WORD_ODDS = 2.0, 6.2
MARKED_TYPO = "Typo=Yes"  # UD's feature
TYPO_ODDS = 2.0  # by how much a slip must beat a word that the corpus has once


class Suggestion(NamedTuple):
    form: str  # it has a space if it splits a word
    cost: float  # lower is better; comparable within one call
    span: tuple[int, int]  # it replaces `words[span[0]:span[1]]`


class _Workers(NamedTuple):
    """One thread's working space."""

    search: Search
    sentences: SentenceScorer
    rules: RuleScorer


class Speller:
    """Ranks corrections by the probability of the tagged sentence (Pirinen and others 2012).

    `dictionary` is a word list, a Hunspell `.dic` or an HFST file; by default, the model's words.
    `errors` is a file of wrong and right spellings to learn from. Threads may share a speller.
    """

    def __init__(
        self,
        tagger: Tagger,
        dictionary: FilePath | None = None,
        errors: FilePath | None = None,
        *,
        encoding: str | None = None,
    ):
        self.engine, self._lexicon = tagger.engine, tagger.engine.model.lexicon
        self.uses_corpus = dictionary is None
        if dictionary is None:
            forms = (f for f in self._lexicon.forms if " " not in f and any(map(str.isalpha, f)))
            self._dictionary = Dictionary.of_counts({f: self._lexicon.count(f) for f in forms})
        else:
            self._dictionary = Dictionary.open(dictionary, encoding)
        self._errors = ErrorModel.default(self._dictionary.alphabet)
        if errors is not None:
            self._errors = self._errors.learned(read_pairs(errors, encoding))
        self._machines = [
            *self.engine.model.hmm.machines,
            self.engine.model.machine("word bigram").raised(BIGRAM_POWER),
        ]
        self._local = threading.local()
        self._word_cost = lru_cache(1 << 16)(self._find_word_cost)
        self._is_typo = lru_cache(1 << 16)(self._looks_like_typo)

    def knows(self, word: str) -> bool:
        """Whether the dictionary has the word, as it stands or with fewer capitals."""
        word = _matched(word)
        if self._dictionary.cost(word) is None:
            return bool(self._dictionary.also_knows and self._dictionary.also_knows(word))
        return not (self.uses_corpus and self._is_typo(word))

    def suggest(
        self, words: Sequence[str], index: int, n: int = 10, *, context: bool = True
    ) -> list[Suggestion]:
        """Up to n replacements for `words[index]`, the best first. The word itself is not one."""
        _check(words, index)
        candidates = self._candidates(words, index, max(n, MOST_CANDIDATES))
        return self._ranked(words, index, candidates, context, WINDOW)[:n]

    def rank(
        self,
        words: Sequence[str],
        index: int,
        candidates: Sequence[str],
        costs: Sequence[float] | None = None,
    ) -> list[Suggestion]:
        """Another speller's candidates for `words[index]`, the best first; ties keep their order.

        `costs` are their error costs, as -log p. By default they are this speller's.
        """
        _check(words, index, candidates)
        if costs is None:
            typed = _matched(words[index])
            costs = [self._errors.distance(typed, _matched(form)) for form in candidates]
        if len(costs) != len(candidates) or not all(abs(cost) < 1e6 for cost in costs):
            raise TaggerError("there must be one cost, a finite number, for each candidate")
        listed = zip(candidates, costs, strict=True)
        found = [Candidate(tuple(form.split()), cost, (index, index + 1)) for form, cost in listed]
        return self._ranked(words, index, found, True, None)

    def better(self, words: Sequence[str], index: int) -> list[Suggestion]:
        """The close neighbours that clearly beat a word which the dictionary has."""
        word = words[index]
        if len(word) < 2 or not (word[1:] if index == 0 else word).islower():  # a name, most likely
            return []
        own = Candidate((word,), 0, (index, index + 1))
        rivals = [
            rival._replace(error=REAL_WORD_POWER * rival.error - REAL_WORD_ODDS)
            for rival in self._candidates(words, index, MOST_CANDIDATES, CLOSE)
            if rival.span == own.span and len(rival.words) == 1 and len(rival.words[0]) > 1
        ]
        ranked = self._ranked(words, index, [own, *rivals], True, WINDOW) if rivals else []
        return ranked[: next((at for at, s in enumerate(ranked) if s.form == words[index]), 0)]

    def _candidates(
        self, words: Sequence[str], index: int, most: int, most_error: float = math.inf
    ) -> list[Candidate]:
        typed, span = _matched(words[index]), (index, index + 1)
        if not set(lower_case(typed)) & set(self._dictionary.alphabet):
            return []
        found: dict[str, Candidate] = {}  # of those that differ only in case, the commonest
        margin = MARGIN if self._dictionary.cost(typed) is None else REAL_WORD_MARGIN
        for spelling, error, _ in self._workers.search.near(typed, margin, most_error, WORK):
            form = _like(words[index], spelling)
            if _matched(form) != typed and not (self.uses_corpus and self._is_typo(spelling)):
                found.setdefault(form.lower(), Candidate((form,), error, span))
                if len(found) >= most and self._dictionary.has_counts:
                    break
        candidates = [*found.values(), *self._respaced(words, index)]
        return sorted(candidates, key=self._cost_alone)[:most]

    def _respaced(self, words: Sequence[str], index: int) -> Iterator[Candidate]:
        """The word cut in two, and joined to either neighbour."""
        word = composed(words[index])
        for at in range(1, len(word) if len(word) < 60 else 0):
            parts = word[:at], word[at:]
            if self._dictionary.cost(parts[1]) is not None and all(map(self.knows, parts)):
                yield Candidate(parts, SPACE_LEFT_OUT, (index, index + 1))
        for start in range(max(index - 1, 0), min(index + 1, len(words) - 1)):
            if (joined := words[start] + words[start + 1]).isalpha() and self.knows(joined):
                yield Candidate((joined,), SPACE_PUT_IN, (start, start + 2))

    def _cost_alone(self, candidate: Candidate) -> float:
        return candidate.error + sum(map(self._word_cost, candidate.words))

    def _cost_saved(self, words: Sequence[str], index: int, candidate: Candidate) -> float:
        """A word that a candidate joins on is no longer paid for."""
        return sum(self._word_cost(words[at]) for at in range(*candidate.span) if at != index)

    def _ranked(
        self,
        words: Sequence[str],
        index: int,
        candidates: list[Candidate],
        context: bool,
        window: int | None,
    ) -> list[Suggestion]:
        if not candidates:
            return []
        if context:
            pruning = CONTEXT_PRUNING if window else math.inf
            costs = self._workers.sentences.costs(words, index, candidates, window, pruning)
        else:
            costs = [self._cost_alone(c) - self._cost_saved(words, index, c) for c in candidates]
        scored = zip(candidates, costs, strict=True)
        ranked = [Suggestion(" ".join(c.words), cost, c.span) for c, cost in scored]
        ranked.sort(key=attrgetter("cost"))
        additions = self.engine.additions
        if context and (additions.rules or additions.acceptors):
            return self._under_rules(words, ranked)
        return ranked

    def _under_rules(self, words: Sequence[str], ranked: list[Suggestion]) -> list[Suggestion]:
        """The best few pay what the grammar adds to their sentence's cost."""
        penalties = [
            self._workers.rules.penalty([*words[:start], *form.split(), *words[stop:]])
            for form, _, (start, stop) in ranked[:RESCORED]
        ]
        penalties += [max(penalties)] * (len(ranked) - len(penalties))
        rescored = (s._replace(cost=s.cost + p) for s, p in zip(ranked, penalties, strict=True))
        return sorted(rescored, key=attrgetter("cost"))

    @property
    def _workers(self) -> _Workers:
        if not hasattr(self._local, "workers"):
            builder = self.engine.model.hmm.builder(self.engine.sources)
            self._local.workers = _Workers(
                Search(self._dictionary.automaton, self._errors),
                SentenceScorer(builder, self._machines, self._word_cost),
                RuleScorer(self.engine),
            )
        workers: _Workers = self._local.workers
        return workers

    def _count(self, word: str) -> float:
        lower = lower_case(word)
        return sum(map(self._lexicon.count, {word, lower, lower.capitalize()}))

    def _find_word_cost(self, word: str) -> float:
        """-log p(word), by the corpus and the dictionary. A count of one is worth little."""
        word, lexicon = _matched(word), self._lexicon
        in_corpus = max(self._count(word) - 0.5, 0) / lexicon.words
        listed = self._dictionary.cost(word)
        by_letters = lexicon.cost_of_spelling(lower_case(word)) - math.log(lexicon.unseen_share)
        if listed is not None and self._dictionary.has_counts and not self.uses_corpus:
            return -math.log(CORPUS_SHARE * in_corpus + (1 - CORPUS_SHARE) * math.exp(-listed))
        if listed is not None:  # and no likelier than a word that the corpus has once
            by_letters = max(by_letters + math.log(LISTED_SPELLINGS), math.log(2 * lexicon.words))
        return -math.log(in_corpus + math.exp(-by_letters)) if in_corpus else by_letters

    def _looks_like_typo(self, word: str) -> bool:
        """Whether the corpus marks a word as a typo, or has it once and as a likely slip."""
        entries = self._lexicon.entries(self._lexicon.forms.index(word))
        labels = self.engine.model.tagset.labels
        if entries and all(MARKED_TYPO in labels[entry.tag] for entry in entries):
            return True
        if self._count(word) > 1 or len(word) < 4 or not word.islower():
            return False
        neighbours = self._workers.search.near(word, 0, CLOSE)
        slips = [cost for other, _, cost in neighbours if self._count(other) >= 10]
        as_new_word = self._lexicon.cost_of_spelling(word) - math.log(self._lexicon.unseen_share)
        return min(slips, default=math.inf) + TYPO_ODDS < as_new_word


def _check(words: Sequence[str], index: int, candidates: Sequence[str] = ()) -> None:
    if isinstance(words, str) or isinstance(candidates, str):
        raise TypeError("words and candidates are lists of strings")
    if not 0 <= index < len(words):
        raise TaggerError(f"the index {index} is not one of the sentence's {len(words)} words")
    if len(candidates) > limits.READINGS_PER_WORD:
        limit = limits.READINGS_PER_WORD
        raise TaggerError(f"{len(candidates):,} candidates are past the limit of {limit:,}")
    every = [*words, *map(str.strip, candidates)]
    check_size(min(every, key=len) and max(every, key=len), len(words))


def _matched(word: str) -> str:
    return word if word.isascii() else composed(word).replace("’", "'")


def _like(typed: str, spelling: str) -> str:
    """`spelling` with the capitals and apostrophes of what was typed."""
    if "’" in typed:
        spelling = spelling.replace("'", "’")
    if typed.isupper() and len(typed) > 1:
        return spelling.upper()
    return spelling[0].upper() + spelling[1:] if typed[0].isupper() else spelling
