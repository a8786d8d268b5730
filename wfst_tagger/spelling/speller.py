"""The speller: makes candidates, and ranks them or anyone else's in their sentence."""

import math
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import chain, islice
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from wfst_tagger import limits
from wfst_tagger.automata.bridge import Fst, is_fst
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath
from wfst_tagger.sentence import MISSPELT, check_size, composed
from wfst_tagger.spelling.candidate import Candidate
from wfst_tagger.spelling.combined import Combined
from wfst_tagger.spelling.dictionary import Dictionary, Finder, Near
from wfst_tagger.spelling.errors import LISTED, SPACE_LEFT_OUT, SPACE_PUT_IN, ErrorModel
from wfst_tagger.spelling.opening import open_dictionary
from wfst_tagger.typography import plain

if TYPE_CHECKING:  # a speller with no model, or with nothing to suggest, starts without these
    from wfst_tagger.spelling.ranking import Context
    from wfst_tagger.spelling.words import WordCosts
    from wfst_tagger.tagger import Tagger

MARGIN, REAL_WORD_MARGIN = 9.0, 10.0  # context seldom makes up more than this
MOST_CANDIDATES = 12
GOOD_ERROR, GOOD_COST = 8.0, 13.0  # the second is an error's and a word's together
FAR_ERROR = 20.0
FIRST_MARGIN, WIDE_MARGIN = 6.0, 13.0
COMMON_WORDS = (
    50_000  # only these can make up for several edits, so they are searched by themselves
)
NEW_CONTRACTION = 5.0  # added to the error, since an apostrophe is cheap to leave out
ODD_PART = 5.0  # added to the error of a cut that leaves a stray letter or two
LONGEST_SPLIT = 60  # letters
# States of one search: the usual, the first where common words follow, theirs, and the last two.
WORK, FIRST_WORK, COMMON_WORK, WIDE_WORK, LAST_WORK = 2_000, 300, 1_500, 4_000, 15_000
OUT_OF_REACH = 100.0  # the error cost of a candidate that an edit transducer cannot make
WINDOW = 3  # words to either side that `suggest` looks at
CLOSE = 10.0  # the largest error cost of a close neighbour: one edit
# Errors that make real words are mostly of the likeliest kinds, so their costs are stretched;
# but no slip is likelier than none.
REAL_WORD_POWER, REAL_WORD_ODDS = 2.0, 6.2
TYPO_ODDS = 2.0  # by how much a slip must beat a word that the corpus has once


class Suggestion(NamedTuple):
    form: str  # it has a space if it splits a word
    cost: float  # lower is better; comparable within one call
    span: tuple[int, int]  # it replaces `words[span[0]:span[1]]`


class Speller:
    """Ranks corrections by the probability of the tagged sentence (Pirinen and others 2012).

    `dictionary` is a word list, a Hunspell dictionary by its name or its `.dic`, an acceptor or a
    `.zhfst`; or a list of these. By default it is the model's, or the model's words. `words` are
    files of
    further ones. `counts` says how common words are: a mapping, a list with counts, raw text, or a
    language's code for `wordfreq`. `errors` is a file of wrong and right spellings to learn from,
    or an edit transducer. A machine is a file or a `pynini.Fst`.

    With no `tagger`, context plays no part. Threads may share a speller.
    """

    def __init__(
        self,
        tagger: "Tagger | None",
        dictionary: FilePath | Fst | Sequence[FilePath | Fst] | None = None,
        errors: FilePath | Fst | None = None,
        *,
        encoding: str | None = None,
        counts: FilePath | Mapping[str, float] | None = None,
        words: Iterable[FilePath] = (),
    ):
        self.engine = tagger and tagger.engine
        stored = self.engine and self.engine.model.dictionary_files()
        given = (
            dictionary
            if isinstance(dictionary, list | tuple)
            else [dictionary] * (dictionary is not None)
        )
        members = [open_dictionary(name, encoding) for name in given]
        self.uses_corpus = not members and not stored
        if stored and not members:
            from wfst_tagger.spelling.hunspell.dictionary import HunspellDictionary

            members = [HunspellDictionary(stored)]
        self._own = [
            open_dictionary(path, encoding)
            for path in ([words] if isinstance(words, str) else words)
        ]
        members = (members or [self._own_words()]) + self._own
        self.dictionary = Combined(members) if members[1:] else members[0]
        self._counts = counts if isinstance(counts, Mapping) else None
        if counts is not None and not isinstance(counts, Mapping):
            from wfst_tagger.dictionaries.counts import read_counts

            self._counts = read_counts(counts, encoding)
        self._pairs: list[tuple[str, str]] | None = None
        if errors is not None:
            self._take_errors(errors, encoding)
        self._local = threading.local()
        self._is_typo = lru_cache(1 << 16)(self._looks_like_typo)

    def knows(self, word: str) -> bool:
        """Whether the dictionary has the word, as it stands or with fewer capitals."""
        is_listed = self.dictionary.cost(word) is not None
        if is_listed and self.uses_corpus and self._is_typo(plain(word)):
            return any(words.cost(word) is not None for words in self._own)
        return is_listed

    def suggest(
        self, words: Sequence[str], index: int, n: int = 10, *, context: bool = True
    ) -> list[Suggestion]:
        """Up to n replacements for `words[index]`, the best first. The word itself is not one."""
        _check(words, index)
        candidates = self._candidates(words, index, max(n, MOST_CANDIDATES))
        return self._ranked(words, index, candidates, context, WINDOW)[:n]

    def correction(self, words: Sequence[str], index: int) -> Suggestion | None:
        """The best suggestion, if it is far likelier than both the next and the word as written."""
        from wfst_tagger.spelling.sureness import Slip, are_variants, is_sure

        _check(words, index)
        word, candidates = words[index], self._candidates(words, index, MOST_CANDIDATES)
        if not candidates or any(are_variants(plain(word), c.words[0]) for c in candidates):
            return None
        as_typed = Candidate((word,), 0, (index, index + 1))
        ranked = self._ranked(words, index, [as_typed, *candidates], True, WINDOW)
        # The corpus may have the same slip, so the word as written is weighed as a new one.
        written = next(suggestion.cost for suggestion in ranked if suggestion.form == word)
        written += self.costs.as_new_word(plain(word)) - self.costs.cost(word)
        best, *others = (suggestion for suggestion in ranked if suggestion.form != word)
        error = next(c.error for c in candidates if " ".join(c.words) == best.form)
        lead, gain = others[0].cost - best.cost if others else math.inf, written - best.cost
        typed = "".join(words[slice(*best.span)])
        cuts = (
            c for c in self._respaced(words, index) if c.words[1:] and c.error == SPACE_LEFT_OUT
        )
        slip = Slip(plain(typed), plain(best.form), error, lead, gain, any(cuts))
        return best if is_sure(slip, self.costs, not self.uses_corpus) else None

    def rank(
        self,
        words: Iterable[str],
        index: int,
        candidates: Iterable[str],
        costs: Iterable[float] | None = None,
    ) -> list[Suggestion]:
        """Another speller's candidates for `words[index]`, the best first; ties keep their order.

        `costs` are their error costs, as -log p. By default they are this speller's.
        """
        words = words if isinstance(words, str) else list(words)
        candidates = candidates if isinstance(candidates, str) else list(candidates)
        _check(words, index, candidates)
        if costs is None:
            costs = (self._distance(plain(words[index]), plain(form)) for form in candidates)
        if len(costs := list(costs)) != len(candidates) or not all(abs(c) < 1e6 for c in costs):
            raise TaggerError("there must be one cost, a finite number, for each candidate")
        listed = zip(candidates, costs, strict=True)
        found = [Candidate(tuple(form.split()), cost, (index, index + 1)) for form, cost in listed]
        return self._ranked(words, index, found, True, None)

    def better(self, words: Sequence[str], index: int) -> list[Suggestion]:
        """The close neighbours that clearly beat a word which the dictionary has."""
        word = words[index]
        if len(word) < 2 or not (word[1:] if index == 0 else word).islower():  # a name, most likely
            return []
        as_typed = Candidate((word,), 0, (index, index + 1))
        rivals = [
            rival._replace(error=max(REAL_WORD_POWER * rival.error - REAL_WORD_ODDS, 0))
            for rival in self._candidates(words, index, MOST_CANDIDATES, CLOSE)
            if rival.span == as_typed.span and len(rival.words) == 1 and len(rival.words[0]) > 1
            if rival.words[0].lower() != word.lower() and rival.words[0][1:].islower()
        ]
        ranked = self._ranked(words, index, [as_typed, *rivals], True, WINDOW) if rivals else []
        return ranked[: next((at for at, s in enumerate(ranked) if s.form == words[index]), 0)]

    @cached_property
    def costs(self) -> "WordCosts":
        from wfst_tagger.spelling.words import WordCosts

        model = self.engine.model if self.engine else None
        counts = self._counts or (model.raw_words.by_word() if model and model.raw_words else {})
        return WordCosts(model, self.dictionary, not self.uses_corpus, counts)

    @cached_property
    def _errors(self) -> ErrorModel:
        errors = ErrorModel.default(self.dictionary.alphabet, self.dictionary.edits())
        return errors.learned(self._pairs) if self._pairs else errors

    @property
    def _near(self) -> Finder:
        if not hasattr(self._local, "near"):
            self._local.near = self.dictionary.finder(self._errors)
        near: Finder = self._local.near
        return near

    @cached_property
    def _common_words(self) -> Dictionary | None:
        from wfst_tagger.spelling.lists import ListedDictionary

        if self.dictionary.has_counts or self.dictionary.edit_transducer:
            return None
        counts = self.costs.commonest(COMMON_WORDS)
        inward = self.dictionary.inward
        return (
            ListedDictionary.of_counts({inward(word): count for word, count in counts})
            if counts
            else None
        )

    @property
    def _near_common(self) -> Finder | None:
        if not hasattr(self._local, "near_common"):
            words = self._common_words
            self._local.near_common = words and words.finder(self._errors)
        near: Finder | None = self._local.near_common
        return near

    @property
    def _context(self) -> "Context | None":
        if self.engine and not hasattr(self._local, "context"):
            from wfst_tagger.spelling.ranking import Context

            self._local.context = Context(self.engine, self.costs)
        return getattr(self._local, "context", None)

    def _take_errors(self, errors: FilePath | Fst, encoding: str | None) -> None:
        from wfst_tagger.automata.importing import graph_of, toolkit_of
        from wfst_tagger.lexicon.analyser import graphs_in
        from wfst_tagger.spelling.edit_transducer import EditTransducer, states_of
        from wfst_tagger.spelling.typos import read_pairs

        if is_fst(errors) or toolkit_of(errors):
            graph = graph_of(errors, "errors") if is_fst(errors) else graphs_in(errors)[0]
            self.dictionary.edit_transducer = EditTransducer(states_of(graph))
        else:
            self._pairs = read_pairs(errors, encoding)

    def _distance(self, typed: str, meant: str) -> float:
        if not (edits := self.dictionary.edit_transducer):
            return self._errors.distance(typed, meant)
        from wfst_tagger.spelling.lists import ListedDictionary, from_words

        alone = ListedDictionary(from_words({meant: 1})).automaton
        found = edits.near(alone, None, typed, 0, math.inf, WORK)
        return found[0][1] if found else OUT_OF_REACH

    def _own_words(self) -> Dictionary:
        from wfst_tagger.spelling.lists import ListedDictionary

        if not self.engine:
            raise TaggerError("a speller needs a model or a dictionary")
        lexicon = self.engine.model.lexicon
        forms = (form for form in lexicon.forms if " " not in form and any(map(str.isalpha, form)))
        return ListedDictionary.of_counts({form: lexicon.count(form) for form in forms})

    def _candidates(
        self, words: Sequence[str], index: int, most: int, most_error: float = math.inf
    ) -> list[Candidate]:
        word, span, dictionary = words[index], (index, index + 1), self.dictionary
        typed, cost = plain(word), self.costs.cost
        if set((letters := dictionary.inward(typed)).lower()).isdisjoint(dictionary.alphabet):
            return []
        margin = MARGIN if dictionary.cost(word) is None else REAL_WORD_MARGIN
        near = self._found_near(letters, margin, most_error)
        near += ((text, LISTED, LISTED) for text in dictionary.replaced(letters))
        near = list(map(self._surcharged, dict.fromkeys(near)))
        if not dictionary.has_counts:
            near.sort(key=lambda item: item[2] + sum(map(cost, self.costs.parts(item[0]))))
        found: dict[str, Candidate] = {}  # of those that differ only in case, the commonest
        for spelling, error, weight in islice(near, 4 * most):
            form = dictionary.recased(word, spelling)
            if form.lower() in found or (self.uses_corpus and self._is_typo(spelling)):
                continue
            if (offered := dictionary.offered(spelling, form)) and plain(offered) != typed:
                error = error if dictionary.has_counts else weight  # a compound's joints count
                found[form.lower()] = Candidate(tuple(offered.split(" ")), error, span)
                if len(found) >= most:
                    break
        if respaced := list(self._respaced(words, index)):
            respaced = [
                c
                for c in respaced
                if c.words[0].lower() not in found or c.words[1:] or c.span != span
            ]
            return sorted([*found.values(), *respaced], key=self._cost_alone)[:most]
        return list(found.values())

    def _found_near(self, letters: str, margin: float, most_error: float) -> list[Near]:
        """The search goes on, more widely, for as long as it has found nothing good."""

        def is_good(limit: float, word_cost: Callable[[str], float]) -> bool:
            return any(
                error + word_cost(word) < limit for word, error, _ in near if "'" not in word
            )

        if most_error <= CLOSE:
            return self._near(letters, margin, most_error, WORK)
        common, work = self._near_common, 0
        if common and self.costs.has_counts:
            near = self._near(letters, FIRST_MARGIN, most_error, FIRST_WORK)
            work = 0 if is_good(GOOD_COST, self.costs.cost) else COMMON_WORK
        else:
            near = self._near(letters, margin, most_error, WORK)
            if not is_good(GOOD_ERROR, lambda _: 0):
                near += self._near(letters, WIDE_MARGIN, most_error, WIDE_WORK)
            work = 0 if is_good(FAR_ERROR, lambda _: 0) else LAST_WORK
        if common and work:
            far = common(letters, WIDE_MARGIN, most_error, work)
            if not (far or near) and work < LAST_WORK:
                far = common(letters, WIDE_MARGIN, most_error, LAST_WORK)
            near += ((word, error, error) for word, error, _ in far[: 2 * MOST_CANDIDATES])
        return near

    def _surcharged(self, found: Near) -> Near:
        spelling, error, weight = found
        if "'" in spelling and self.costs.is_new_contraction(spelling):
            return spelling, error + NEW_CONTRACTION, weight + NEW_CONTRACTION
        return found

    def _respaced(self, words: Sequence[str], index: int) -> Iterator[Candidate]:
        """The word cut in two, by a space or a hyphen; and joined to either neighbour."""
        word, may_have = composed(words[index]), self.dictionary.may_have

        def is_offered(text: str) -> bool:
            return may_have(text) and self.knows(text) and bool(self.dictionary.offered(text, text))

        if len(word) < LONGEST_SPLIT and self.dictionary.splits:
            for at in range(1, len(word)):
                parts = word[:at], word[at:]
                if may_have(parts[0]) and may_have(parts[1]) and all(map(is_offered, parts)):
                    error = SPACE_LEFT_OUT + ODD_PART * any(map(self.costs.is_odd_part, parts))
                    yield Candidate(parts, error, (index, index + 1))
                    if min(map(len, parts)) > 1:
                        yield Candidate(("-".join(parts),), SPACE_LEFT_OUT, (index, index + 1))
        for start in range(max(index - 1, 0), min(index + 1, len(words) - 1)):
            if (joined := words[start] + words[start + 1]).isalpha() and is_offered(joined):
                yield Candidate((joined,), SPACE_PUT_IN, (start, start + 2))

    def _cost_alone(self, candidate: Candidate) -> float:
        parts = chain.from_iterable(map(self.costs.parts, candidate.words))
        return candidate.error + sum(map(self.costs.cost, parts))

    def _cost_saved(self, words: Sequence[str], index: int, candidate: Candidate) -> float:
        """A word that a candidate joins on is no longer paid for."""
        return sum(self.costs.cost(words[at]) for at in range(*candidate.span) if at != index)

    def _ranked(
        self,
        words: Sequence[str],
        index: int,
        candidates: list[Candidate],
        in_context: bool,
        window: int | None,
    ) -> list[Suggestion]:
        if not candidates:
            return []
        if context := self._context if in_context and len(words) > 1 else None:
            costs = context.costs(words, index, candidates, window)
        else:
            costs = [self._cost_alone(c) - self._cost_saved(words, index, c) for c in candidates]
        scored = zip(candidates, costs, strict=True)
        ranked = [Suggestion(" ".join(c.words), cost, c.span) for c, cost in scored]
        return sorted(ranked, key=attrgetter("cost"))

    def _looks_like_typo(self, word: str) -> bool:
        """Whether the corpus marks a word as a typo, or has it once and as a likely slip."""
        assert self.engine
        model, count = self.engine.model, self.costs.count
        entries = model.lexicon.entries(model.lexicon.forms.index(word))
        if entries and all(MISSPELT in model.tagset.labels[entry.tag] for entry in entries):
            return True
        if count(word) > 1 or len(word) < 4 or not word.islower():
            return False
        slips = [cost for other, _, cost in self._near(word, 0, CLOSE, WORK) if count(other) >= 10]
        return min(slips, default=math.inf) + TYPO_ODDS < self.costs.as_new_word(word)


def _check(words: Sequence[str], index: int, candidates: Sequence[str] = ()) -> None:
    if isinstance(words, str) or isinstance(candidates, str):
        raise TypeError("words and candidates are lists of strings")
    if not 0 <= index < len(words):
        raise TaggerError(f"the index {index} is not one of the sentence's {len(words)} words")
    if len(candidates) > limits.READINGS_PER_WORD:
        limit = limits.READINGS_PER_WORD
        raise TaggerError(f"{len(candidates):,} candidates are past the limit of {limit:,}")
    for word in [*words, *map(str.strip, candidates)]:
        check_size(word, len(words))
