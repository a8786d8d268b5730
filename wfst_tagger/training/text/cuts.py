"""Learns the tokeniser from the corpus's own spacing, and from raw text."""

import unicodedata
from array import array
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, nested, part
from wfst_tagger.errors import notify
from wfst_tagger.model import Model
from wfst_tagger.sentence import Sentence, composed
from wfst_tagger.tokenising.cutting import (
    Passage,
    Segmenter,
    SentenceEnds,
    Spans,
    TokenEnds,
    Tokens,
    gap_class,
)
from wfst_tagger.tokenising.mending import Span
from wfst_tagger.tokenising.tokeniser import Cutting
from wfst_tagger.training.corpus.folds import sample
from wfst_tagger.training.text.abbreviations import learn_abbreviations
from wfst_tagger.training.text.contractions import (
    learn_hyphen_clitics,
    learn_joints,
    learn_multiwords,
    tokens_of,
)
from wfst_tagger.training.text.variations import Paragraph, spaced, variations
from wfst_tagger.typography import is_stop, plain

EPOCHS, RATE = 8, 0.3
END_EPOCHS, END_RATE, END_DROPOUT = 4, 0.15, 0.2
SEGMENTER_EPOCHS, SEGMENTER_RATE, DROPOUT = 15, 0.1, 0.3
FOLDS = 5
# A class of gap is free if it goes against the rule of spaces so often.
LEAST_SHARE, LEAST_COUNT = 0.02, 5
STOPLESS_SHARE = 0.02  # of sentences, that end between two plain words
SMALL_START_SHARE = 0.1  # that start in lower case after a full stop
INFORMAL_SHARE = 0.004  # that do so after a question or a cry
LEAST_SPEECHES = 5
UNSPACED_SHARE = 0.8  # of the gaps between words
LOOSE_SHARE = 0.9  # that open a paragraph
MOST_UNITS, SEGMENTER_WORDS = 20, 150_000


class _Text(NamedTuple):
    text: str
    pieces: list[Span]
    inner: set[int]  # where pieces start inside tokens
    words: list[int]  # the index of each piece's first word


def with_tokeniser(
    model: Model, corpus: Sequence[Sentence], raw: Sequence[str], old: Model | None
) -> Model:
    """`raw` has the paragraphs of untagged text."""
    if not any(sentence.spacing for sentence in corpus):
        corpus = [s.replace(spacing=_usual_spacing(s.forms)) for s in corpus]
    arrays, abbreviations = {}, learn_abbreviations(raw, corpus, model.lexicon)
    if old and old.header.cutting:
        notify(f"{old.name}: its tokeniser is kept, and learns on from the new corpus alone")
        arrays, cutting = dict(part("tokeniser", old.arrays)), old.header.cutting
        cutting = cutting | {"abbreviations": cutting["abbreviations"] | abbreviations}
    else:
        cutting = Cutting(
            free=_free_gaps(corpus),
            longest=0,
            abbreviations=abbreviations,
            reads_words=True,
            knows_prose=True,
            is_stopless=_is_stopless(corpus),
            opens_small=_small_starts(corpus, ".") > SMALL_START_SHARE,
            pairs_marks=True,
            reads_dialogue=True,
            is_informal=_small_starts(corpus, "!?") > INFORMAL_SHARE,
            clitics=learn_hyphen_clitics(corpus),
            speech_verbs=_speech_verbs(corpus),
            joints=learn_joints(corpus),
        )
        if cutting["free"]:
            cutting["longest"], learned = _segmenter(model, corpus, cutting["free"])
            arrays |= learned
    multiwords = learn_multiwords(corpus, cutting["free"])
    if old and (kept := old.header.multiwords):
        multiwords["tokens"] |= kept["tokens"]
        multiwords["clitics"] = sorted({*multiwords["clitics"], *kept["clitics"]})
        multiwords["marks"] = sorted({*multiwords["marks"], *kept["marks"]})
        multiwords["rivals"] |= kept["rivals"]
        multiwords["endings"] |= kept["endings"]
    model = model.changed(model.header.replace(multiwords=multiwords, cutting=cutting))
    arrays |= _boundaries(model, cutting, corpus, arrays)
    return model.changed(model.header, nested("tokeniser", arrays))


def _boundaries(model: Model, cutting: Cutting, corpus: Sequence[Sentence], old: Arrays) -> Arrays:
    """The weights of the ends of tokens and of sentences, from nothing or from the `old` ones."""
    words = sum(len(sentence.forms) for sentence in corpus)
    of_tokens = Ranker(old["weights"]) if "weights" in old else Ranker.untrained(2 * words)
    of_ends = Ranker(old["ends"]) if "ends" in old else Ranker.untrained(4 * words)
    lexicon, respell = (model.lexicon, plain) if cutting["reads_words"] else (None, composed)
    pos_of = list(model.tagset.arrays["pos"])

    def teach(paragraph: Paragraph, has_right_tokens: bool) -> None:
        pieces = list(chain.from_iterable(chain.from_iterable(paragraph)))
        if not "".join(pieces).isascii():
            pieces = list(map(respell, pieces))
        edges = list(accumulate(map(len, pieces), initial=0))
        passage = Passage("".join(pieces), lexicon, cutting | {"abbreviations": {}})
        if has_right_tokens:
            TokenEnds(of_tokens, passage).tokens(set(edges[1::2]))
        tokens = Tokens(passage, Spans(zip(edges[::2], edges[1::2], strict=False)), pos_of)
        SentenceEnds(of_ends, tokens, cutting).sentences(set(accumulate(map(len, paragraph))))

    for sentences in _paragraphs(_run_together(corpus)):
        teach(list(map(spaced, sentences)), has_right_tokens=True)
    for paragraph in variations(corpus):
        teach(paragraph, has_right_tokens=False)
    return {
        "weights": of_tokens.fit(EPOCHS, RATE),
        "ends": of_ends.fit(END_EPOCHS, END_RATE, END_DROPOUT),
    }


def _small_starts(corpus: Sequence[Sentence], stops: str) -> float:
    """The share of sentences that start in lower case after one of these stops."""
    pairs = pairwise(sentence.forms for sentence in corpus)
    count = sum(one[-1] in tuple(stops) and other[0][0].islower() for one, other in pairs)
    return count / len(corpus)


def _speech_verbs(corpus: Sequence[Sentence]) -> list[str]:
    """Those of `," Alice said`; none if the language seldom has that order."""
    found = Counter[str]()
    for sentence in corpus:
        forms, classes = sentence.forms, [tag.upos for tag in sentence.tags]
        for at in range(1, len(forms)):
            if (
                forms[at - 1] == ","
                and plain(forms[at]) in '"»«'
                and not sentence.spacing.get(at - 1, " ")
            ):
                verb = at + 1
                while verb < len(forms) and classes[verb] in ("PROPN", "PRON"):
                    verb += 1
                if at + 1 < verb < len(forms) and classes[verb] == "VERB":
                    found[forms[verb]] += 1
    return sorted(found) if found.total() >= LEAST_SPEECHES else []


def _is_stopless(corpus: Sequence[Sentence]) -> bool:
    edges = (
        one.forms[-1] + other.forms[0]
        for one, other in pairwise(corpus)
        if not other.opens_paragraph
    )
    return sum(e.isalpha() and e == e.lower() for e in edges) > STOPLESS_SHARE * len(corpus)


def _text(sentence: Sentence, free: Container[str] | None) -> _Text:
    text, spans, inner, words = "", list[Span](), set[int](), list[int]()
    for pieces, (_, word, last) in zip(tokens_of(sentence, free), sentence.tokens(), strict=True):
        for number, piece in enumerate(pieces):
            inner |= {len(text)} if number else set()
            spans.append((len(text), len(text := text + piece.text)))
            words.append(word)
            word += len(piece.words)
        text += " " * (sentence.spacing.get(last) != "")
    return _Text(text, spans, inner, words)


def _free_gaps(corpus: Sequence[Sentence]) -> dict[str, bool]:
    """The classes of gap where words part with no space, or go on across one."""
    usual, odd, inside = Counter[str](), Counter[str](), Counter[str]()
    for text, pieces, inner, _ in (_text(sentence, None) for sentence in sample(corpus)):
        starts = {start for start, _ in pieces}
        places = [at for at, letter in enumerate(text) if letter != " "]
        for before, at in pairwise(places):
            name = gap_class(text, before + 1, at)
            (usual if (at in starts) == (at > before + 1) else odd)[name] += 1
            inside[name] += at in inner
    free = [n for n in sorted(odd) if n and odd[n] >= max(LEAST_COUNT, LEAST_SHARE * usual[n])]
    if not any("+" in name and "DIGIT" not in name for name in free):
        free = [name for name in free if "+" not in name]  # `TokenEnds` can part 20 and mg
    return {name: 2 * inside[name] > odd[name] for name in free}


def _segmenter(
    model: Model, corpus: Sequence[Sentence], free: dict[str, bool]
) -> tuple[int, Arrays]:
    """Each fold learns with the lexicon of the others, as the tagger does."""
    corpus, tagset = sample(corpus, SEGMENTER_WORDS), model.tagset
    texts = [_text(sentence, free) for sentence in corpus]
    seen = [defaultdict[str, Counter[int]](Counter) for _ in range(FOLDS)]
    for number, (sentence, spelt) in enumerate(zip(corpus, texts, strict=True)):
        for (start, end), word in zip(spelt.pieces, spelt.words, strict=True):
            pos = tagset.arrays["pos"][tagset.numbers[str(sentence.tags[word])]]
            seen[number * FOLDS // len(texts)][spelt.text[start:end].lower()][pos] += 1

    def lexicon(without: int) -> dict[str, int]:
        uses = defaultdict[str, Counter[int]](Counter)
        for word, counts in (
            item for n in range(FOLDS) if n != without for item in seen[n].items()
        ):
            uses[word].update(counts)
        return {word: _class_of(counts) for word, counts in sorted(uses.items())}

    def units(word: str) -> int:
        return 1 + word.count(" ") + sum(gap_class(word, n, n) in free for n in range(1, len(word)))

    words = lexicon(-1)
    longest = min(max(map(units, words)) + 2, MOST_UNITS)
    size = 100 * sum(len(spelt.pieces) for spelt in texts)
    segmenter = Segmenter(Ranker.untrained(size).fit(0, 0), free, longest)
    for fold in range(FOLDS):
        segmenter.add_lexicon(lexicon(fold))
    for number, spelt in enumerate(texts):
        segmenter.teach(spelt.text, spelt.pieces, number * FOLDS // len(texts))
    return longest, {
        "segmenter": segmenter.fit(SEGMENTER_EPOCHS, SEGMENTER_RATE, DROPOUT),
        "classes": array("i", words.values()),
        **nested("words", Symbols.of(list(words)).arrays),
    }


def _class_of(counts: Counter[int]) -> int:
    """A word's commonest part of speech, and in two bits how common the word is."""
    return 4 * (1 + counts.most_common(1)[0][0]) + 1 + (counts.total() > 1) + (counts.total() > 5)


def _run_together(corpus: Sequence[Sentence]) -> Sequence[Sentence]:
    """A script that has no spaces between words has none after a stop, whether or not its corpus
    says so. Every other sentence is taught that way.
    """
    gaps = sum(len(sentence.forms) - 1 for sentence in corpus)
    if sum(list(s.spacing.values()).count("") for s in corpus) < UNSPACED_SHARE * gaps:
        return corpus
    return [
        s.replace(spacing=s.spacing | {len(s.forms) - 1: ""})
        if n % 2 and is_stop(s.forms[-1])
        else s
        for n, s in enumerate(corpus)
    ]


def _paragraphs(corpus: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    """Where nearly every sentence is one, they would show no end inside a paragraph."""
    opens = [sentence.opens_paragraph for sentence in corpus]
    are_loose = sum(opens) > LOOSE_SHARE * len(corpus)
    starts = [n for n in range(len(corpus)) if (opens[n] and not are_loose) or n % 500 == 0]
    for start, end in zip(starts, [*starts[1:], len(corpus)], strict=True):
        yield corpus[start:end]


def _usual_spacing(forms: list[str]) -> dict[int, str]:
    """For a corpus that records no spacing: stops and closing marks cling to the word before."""
    spacing, quoted = {}, False
    for at, form in enumerate(forms):
        if not form[0].isalnum():
            kind = unicodedata.category(form[0])
            quoted ^= form == '"'
            if kind in ("Ps", "Pi") or (form == '"' and quoted):
                spacing[at] = ""
            elif at and (kind in ("Pe", "Pf") or form[0] in "\"'.,;:!?…"):
                spacing[at - 1] = ""
    spacing.pop(len(forms) - 1, None)
    return spacing
