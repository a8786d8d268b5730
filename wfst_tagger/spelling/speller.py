"""The speller: ranks its own candidates, or anyone else's, in their sentence."""

import math
from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from wfst_tagger import arguments, limits
from wfst_tagger.arguments import checked_count, checked_sentence, checked_text, checked_words
from wfst_tagger.automata.bridge import Fst
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath
from wfst_tagger.spelling.candidate import Candidate
from wfst_tagger.spelling.errors import SPACE_LEFT_OUT
from wfst_tagger.spelling.known import KnownWords
from wfst_tagger.spelling.neighbours import CLOSE, MOST_CANDIDATES, Neighbours
from wfst_tagger.spelling.proposing import Proposer
from wfst_tagger.typography import plain

if TYPE_CHECKING:  # a speller with no model, or with nothing to suggest, starts without these
    from wfst_tagger.spelling.words import WordCosts
    from wfst_tagger.tagger import Tagger

WINDOW = 3  # words to either side that `suggest` looks at
# Errors that make real words are mostly of the likeliest kinds, so their costs are stretched;
# but no slip is likelier than none.
REAL_WORD_POWER, REAL_WORD_ODDS = 2.0, 6.2
# A word model lets context say more. So a rival loses this much of its lead in being common.
WORD_MODEL_POWER, WORD_MODEL_ODDS, RARITY_FORGIVEN = 1.5, 0.7, 0.4


class Suggestion(NamedTuple):
    form: str  # it has a space if it splits a word
    cost: float  # lower is better; comparable within one call
    span: tuple[int, int]  # it replaces `words[span[0]:span[1]]`


class Speller:
    """Ranks corrections by the probability of the tagged sentence (Pirinen and others 2012).

    `dictionary` is a word list, a Hunspell dictionary by its name or its `.dic`, an acceptor or a
    `.zhfst`; or a list of these. By default it is the model's, or the model's words. `words` are
    files of further ones. `counts` says how common words are: a mapping, a list with counts, raw
    text, or a language's code for `wordfreq`. `errors` is a file of wrong and right spellings to
    learn from, or an edit transducer. A machine is a file or a `pynini.Fst`.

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
        self.engine = tagger.engine if tagger else None
        if not isinstance(dictionary, list | tuple):
            dictionary = [] if dictionary is None else [dictionary]
        known = KnownWords(self.engine, dictionary, arguments.listed(words), counts, encoding)
        self.dictionary, self.uses_corpus = known.dictionary, known.uses_corpus
        self._known, self._neighbours = known, Neighbours(known, errors, encoding)
        self._proposer = Proposer(self._neighbours)

    def knows(self, word: str) -> bool:
        """Whether the dictionary has the word, as it stands or with fewer capitals."""
        return self._proposer.knows(checked_text(word, "a word"))

    def suggest(
        self, words: Sequence[str], index: int, n: int = 10, *, context: bool = True
    ) -> list[Suggestion]:
        """Up to n replacements for `words[index]`, the best first. The word itself is not one."""
        (words, index), n = _checked(words, index), checked_count(n, "n", least=0)
        candidates = self._proposer.candidates(words, index, max(n, MOST_CANDIDATES))
        return self._ranked(words, index, candidates, context, WINDOW)[:n]

    def correction(self, words: Sequence[str], index: int) -> Suggestion | None:
        """The best suggestion, if it is far likelier than both the next and the word as written."""
        from wfst_tagger.spelling.sureness import Slip, are_variants, is_sure

        words, index = _checked(words, index)
        word, candidates = words[index], self._proposer.candidates(words, index, MOST_CANDIDATES)
        if not candidates or any(are_variants(plain(word), c.words[0]) for c in candidates):
            return None
        # The corpus may have the same slip, so the word as written is weighed as a new one.
        host, *clitics = self.costs.parts(word)
        as_new = (self.costs.as_new_word(plain(host)), *map(self.costs.cost, clitics))
        as_typed = Candidate((word,), 0, (index, index + 1), word_costs=as_new)
        ranked = self._ranked(words, index, [as_typed, *candidates], True, WINDOW)
        written = next(suggestion.cost for suggestion in ranked if suggestion.form == word)
        best, *others = (suggestion for suggestion in ranked if suggestion.form != word)
        error = next(c.error for c in candidates if " ".join(c.words) == best.form)
        lead, gain = others[0].cost - best.cost if others else math.inf, written - best.cost
        typed = "".join(words[slice(*best.span)])
        respaced = self._proposer.respaced(words, index)
        cuts = (c for c in respaced if c.words[1:] and c.error == SPACE_LEFT_OUT)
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
        (words, index), candidates = _checked(words, index), checked_words(candidates)
        checked_count(len(candidates), "the number of candidates", 0, limits.READINGS_PER_WORD)
        checked_sentence(form.strip() for form in candidates)
        if costs is None:
            typed = plain(words[index])
            costs = (self._neighbours.distance(typed, plain(form)) for form in candidates)
        costs = [arguments.checked_weight(cost, "a candidate's cost") for cost in costs]
        if len(costs) != len(candidates) or not all(abs(cost) < 1e6 for cost in costs):
            raise TaggerError("there must be one cost, a finite number, for each candidate")
        found = [
            Candidate(tuple(form.split()), cost, (index, index + 1), is_callers=True)
            for form, cost in zip(candidates, costs, strict=True)
        ]
        return self._ranked(words, index, found, True, None)

    def better(self, words: Sequence[str], index: int) -> list[Suggestion]:
        """The close neighbours that clearly beat a word which the dictionary has."""
        words, index = _checked(words, index)
        word = words[index]
        is_common = word.islower() or (
            index == 0 and word[1:].islower() and self.knows(word.lower())
        )
        if len(word) < 2 or not is_common:  # a name, most likely
            return []
        as_typed = Candidate((word,), 0, (index, index + 1))
        rivals = [
            rival._replace(error=self._as_real_word(word, rival))
            for rival in self._proposer.candidates(words, index, MOST_CANDIDATES, CLOSE)
            if rival.span == as_typed.span and len(rival.words) == 1 and len(rival.words[0]) > 1
            if rival.words[0].lower() != word.lower() and rival.words[0][1:].islower()
        ]
        ranked = self._ranked(words, index, [as_typed, *rivals], True, WINDOW) if rivals else []
        return ranked[: next((at for at, s in enumerate(ranked) if s.form == words[index]), 0)]

    @property
    def costs(self) -> "WordCosts":
        return self._known.costs

    @property
    def has_rules(self) -> bool:
        return bool(self.engine and self.engine.additions.has_rules)

    def _as_real_word(self, word: str, rival: Candidate) -> float:
        """The cost of the error that made a word of the dictionary out of its rival."""
        if not (self.engine and self.engine.word_model):
            return max(REAL_WORD_POWER * rival.error - REAL_WORD_ODDS, 0)
        lead = self.costs.cost(word) - self.costs.cost(rival.words[0])
        return WORD_MODEL_POWER * rival.error - WORD_MODEL_ODDS + RARITY_FORGIVEN * lead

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
        if self.engine and in_context and len(words) > 1:
            from wfst_tagger.spelling.ranking import sentence_costs

            costs = sentence_costs(self.costs, words, index, candidates, window)
        else:
            cost_alone = self._proposer.cost_alone
            costs = [cost_alone(c) - self._cost_saved(words, index, c) for c in candidates]
        scored = zip(candidates, costs, strict=True)
        ranked = [Suggestion(" ".join(c.words), cost, c.span) for c, cost in scored]
        return sorted(ranked, key=attrgetter("cost"))


def _checked(words: Iterable[str], index: int) -> tuple[list[str], int]:
    words, index = checked_sentence(words), checked_count(index, "the index", -math.inf)
    if not 0 <= index < len(words):
        raise TaggerError(f"the index {index} is not one of the sentence's {len(words)} words")
    return words, index
