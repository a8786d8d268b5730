"""Cuts raw text into sentences, tokens and words, and loses no character."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import accumulate, chain, pairwise
from typing import NamedTuple, Protocol, TypeAlias, TypedDict

from wfst_tagger import limits
from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, part
from wfst_tagger.formats.batch import Batch
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.tokenising.cutting import (
    Assembler,
    Passage,
    Segmenter,
    SentenceEnds,
    Spans,
    TokenEnds,
    Tokens,
    gap_class,
)
from wfst_tagger.tokenising.mending import Mender, Span
from wfst_tagger.tokenising.multiwords import Expander, Multiwords, Words
from wfst_tagger.tokenising.notes import blanked, note_marks, with_notes
from wfst_tagger.tokenising.uncut import uncut_in_books

CACHED_TOKENS = 1 << 14
# How the HMM weighs a doubtful end: so many words to either side, against the log odds that it
# gives a usual one; with a limit on its say, which is then scaled.
NEAR_WORDS, USUAL_ODDS, MOST_SAY, TRUST = 4, -3.5, 6.0, 0.5


class Judge(Protocol):
    """The tagger, to which the tokeniser leaves what it doubts."""

    def choose(self, options: list[list[Words]]) -> list[Words]:
        """From the words that each piece of a sentence may be, to those that it is."""

    def odds_of_end(self, before: Words, after: Words) -> float:
        """The log odds that these are two sentences, and not one."""


class Cutting(TypedDict):
    free: dict[str, bool]  # the classes of gap that the segmenter decides: is a cut in a token?
    longest: int  # units in a word
    abbreviations: dict[str, bool]  # may each end a sentence?
    reads_words: bool  # boundaries are judged by the lexicon too, in plain typography
    knows_prose: bool  # it keeps handles and broken words whole, and reads on after `al.`
    is_stopless: bool  # a sentence may end between two plain words
    opens_small: bool  # or go on in lower case after a stop, whatever the word before that
    pairs_marks: bool  # it pairs quotation marks and brackets, and judges ends by guessed tags
    reads_dialogue: bool  # it goes on past `Alas!`, and keeps a note's mark with its sentence
    is_informal: bool  # some of the corpus's writers start a sentence in lower case
    clitics: list[str]  # the words that cling to another by a hyphen
    speech_verbs: list[str]  # that follow a quotation and its speaker's name
    joints: str  # the signs that join an ending to a number


class Cut(NamedTuple):
    """The boundaries in a passage."""

    tokens: Spans
    cuts: dict[int, list[int]]  # inside the tokens that start at some places
    ends: list[int]  # the index after each sentence's last token


# From a sentence of a passage, and the options of its tokens, to the words of those.
WordsOf: TypeAlias = Callable[[str, Cut, int, int, dict[int, list[Words]]], dict[int, Words]]


class Tokeniser:
    """One worker's."""

    def __init__(
        self,
        arrays: Arrays,
        multiwords: Multiwords,
        cutting: Cutting,
        lexicon: Lexicon,
        pos_of: Sequence[int],
        sources: Sources,
    ):
        adverbs, verbs, auxiliaries = (
            set(sources.mapping.tagset.holding([pos])) for pos in ("ADV", "VERB", "AUX")
        )
        self._cutting, self._pos_of = cutting, list(pos_of)
        self._of_ends = {**cutting, "adverbs": adverbs, "verbs": verbs | auxiliaries}
        self._lexicon = lexicon if cutting["reads_words"] else None
        self._expander = Expander(multiwords, lexicon.count, sources.equivalents)
        self._sources, self._count = sources, lexicon.count
        self._options_of = lru_cache(CACHED_TOKENS)(self._options)
        self._mender = Mender(lexicon, sources, cutting["clitics"], cutting["joints"])
        self._assembler = Assembler(self._options if self._expander else None)
        self._ranker, self._segmenter = Ranker(arrays["weights"]), None
        self._end_ranker = Ranker(arrays["ends"])
        if cutting["free"]:
            self._segmenter = Segmenter(arrays["segmenter"], cutting["free"], cutting["longest"])
            words = zip(Symbols(part("words", arrays)), arrays["classes"], strict=True)
            self._segmenter.add_lexicon(dict(words))

    def cut(self, batch: Batch, judge: Judge) -> None:
        self._assembler.cut(batch, partial(self._boundaries, judge), partial(self._words, judge))

    def _options(self, token: str, is_last: bool = True) -> list[Words] | None:
        found = self._expander.options(token, is_last)
        return None if found and self._sources.lists(token, against_corpus=True) else found

    def _boundaries(self, judge: Judge, text: str, is_sentence: bool) -> Cut:
        respelt, place = self._sources.equivalents.respelt(text, self._cutting["reads_words"])
        notes = note_marks(respelt, self._count) if self._cutting["reads_dialogue"] else []
        matched = blanked(respelt, notes) if notes else respelt
        passage = Passage(matched, self._lexicon, self._cutting)
        if self._cutting["reads_dialogue"]:
            passage.was_typed(text, place)
        tokens, cuts = self._tokens(matched, passage)
        if place:  # a ligature is not cut in two
            tokens = Spans((start, end) for start, end in tokens if place[start] < place[end])
        if is_sentence:
            most = limits.SENTENCE_WORDS // 10
            ends = [*range(most, len(tokens), most), len(tokens)] if tokens else []
        else:
            described = Tokens(passage, tokens, self._pos_of)
            weigh = None
            if self._cutting["is_stopless"]:  # where there are stops, the HMM adds nothing
                weigh = partial(self._weigh_end, judge, matched, list(tokens), cuts)
            may_end = self._mender.may_end if self._sources.word_lists else None
            finder = SentenceEnds(self._end_ranker, described, self._of_ends, weigh, may_end)
            ends = finder.sentences()
        if notes:
            tokens, ends = with_notes(respelt, notes, tokens, ends)
        if place:
            tokens = Spans((place[start], place[end]) for start, end in tokens)
            cuts = {place[start]: [place[at] for at in inner] for start, inner in cuts.items()}
        return Cut(tokens, cuts, ends)

    def _tokens(self, text: str, passage: Passage) -> tuple[Spans, dict[int, list[int]]]:
        """And the cuts inside them."""
        token_ends = TokenEnds(self._ranker, passage)
        if self._cutting["knows_prose"]:
            token_ends.keep_whole(self._mender.wrapped(text, self._cut_alone))
            token_ends.keep_whole(self._mender.clitics(text))
        if self._cutting["pairs_marks"] and "'" in text:
            token_ends.keep_whole(self._mender.quotes(text, self._expander.knows))
        if self._cutting["reads_dialogue"]:
            token_ends.keep_whole(uncut_in_books(text))
            token_ends.keep_whole(self._mender.new_clitics(text))
            token_ends.keep_whole(self._mender.elisions(text))
        token_ends.keep_whole(self._mender.abbreviations(text))
        token_ends.keep_together(self._mender.inflected_signs(text))
        token_ends.keep_together(self._expander.marked(text))
        tokens, cuts = token_ends.tokens(), dict[int, list[int]]()
        if self._segmenter:
            tokens, cuts = self._grouped(text, self._segmenter.cut(text, tokens))
        return self._mender.joined(text, tokens), cuts

    def _cut_alone(self, word: str) -> Spans:
        text = f"{word} "
        return self._tokens(text, Passage(text, self._lexicon, self._cutting))[0]

    def _weigh_end(
        self, judge: Judge, text: str, tokens: list[Span], cuts: dict[int, list[int]], first: int,
        at: int,
    ) -> float:  # fmt: skip
        def words(spans: list[Span]) -> Words:
            edges = ([start, *cuts.get(start, ()), end] for start, end in spans)
            return [text[a:b] for of_token in edges for a, b in pairwise(of_token)]

        before = words(tokens[max(first, at - NEAR_WORDS) : at])[-NEAR_WORDS:]
        odds = judge.odds_of_end(before, words(tokens[at : at + NEAR_WORDS])[:NEAR_WORDS])
        return TRUST * min(max(odds - USUAL_ODDS, -MOST_SAY), MOST_SAY)

    def _grouped(self, text: str, pieces: list[Span]) -> tuple[Spans, dict[int, list[int]]]:
        tokens, cuts, free = pieces[:1], dict[int, list[int]](), self._cutting["free"]
        for (_, before), (start, end) in pairwise(pieces):
            if free.get(gap_class(text, before, start)):
                tokens[-1] = (tokens[-1][0], end)
                cuts.setdefault(tokens[-1][0], []).append(start)
            else:
                tokens.append((start, end))
        return Spans(tokens), cuts

    def _words(
        self, judge: Judge, text: str, cut: Cut, first: int, stop: int,
        found: dict[int, list[Words]],
    ) -> dict[int, Words]:  # fmt: skip
        """By their indexes, those of a sentence's tokens that may be other than one word."""
        cuts = cut.cuts
        if not cuts and all(len(ways) == 1 for ways in found.values()):
            return {at: ways[0] for at, ways in found.items()}
        options, sizes = list[list[Words]](), list[int]()
        for at in range(first, stop):
            start, end = cut.tokens[at]
            if start not in cuts:
                sizes.append(1)
                options.append(found.get(at) or [[" ".join(text[start:end].split())]])
                continue
            pieces = list(pairwise(dict.fromkeys([start, *cuts[start], end])))
            sizes.append(len(pieces))
            for a, b in pieces:
                options.append(self._options_of(text[a:b], b == end) or [[text[a:b]]])
        is_open = any(len(ways) > 1 for ways in options)
        chosen = judge.choose(options) if is_open else [ways[0] for ways in options]
        edges = enumerate(pairwise(accumulate(sizes, initial=0)), first)
        return {at: list(chain(*chosen[a:b])) for at, (a, b) in edges if cuts or at in found}
