"""Learns the tokeniser from the corpus's own spacing."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.tables import Array
from wfst_tagger.sentence import Sentence, composed
from wfst_tagger.tokenising.boundaries import Boundaries
from wfst_tagger.tokenising.tokeniser import Multiwords

EPOCHS = 4
RATE = 0.15
LEAST_HOSTS = 2  # different tokens that a clitic must end


def learn_boundaries(corpus: Sequence[Sentence], start: Array = None) -> Array:
    """The weights for `Boundaries`, from nothing or from the weights `start`."""
    words = sum(len(sentence.forms) for sentence in corpus)
    ranker = Ranker.untrained(words) if start is None else Ranker(start)
    has_spacing = any(sentence.spacing for sentence in corpus)
    for paragraph in _paragraphs(corpus):
        pieces, ends = list[str](), set[int]()
        for sentence in paragraph:
            spacing = sentence.spacing if has_spacing else _usual_spacing(sentence.forms)
            for token, _, last in sentence.tokens():
                pieces += (token, spacing.get(last, " "))
            ends.add(len(pieces) // 2)
        if not unicodedata.is_normalized("NFC", "".join(pieces)):
            pieces = list(map(composed, pieces))
        edges = list(accumulate(map(len, pieces), initial=0))
        spans = list(zip(edges[::2], edges[1::2], strict=False))
        boundaries = Boundaries(ranker, "".join(pieces))
        boundaries.tokens(set(edges[1::2]))
        boundaries.sentences(spans, ends)
    return ranker.fit(EPOCHS, RATE)


def learn_multiwords(corpus: Sequence[Sentence], frequency: Counter[str]) -> Multiwords:
    """`frequency` counts the corpus's words."""
    splits = defaultdict[str, Counter[tuple[str, ...]]](Counter)
    whole = Counter[str]()
    for form, count in frequency.items():
        whole[_key(form)] += count
    for sentence in corpus:
        for first, (last, token) in sentence.multiwords.items():
            words = tuple(map(_key, sentence.forms[first : last + 1]))
            splits[_key(token)][words] += 1
            whole.subtract(words)
    tokens = {
        token: list(seen.most_common(1)[0][0])
        for token, seen in splits.items()
        if seen.total() > whole[token]
    }
    hosts = Counter(w[1] for token, w in tokens.items() if len(w) == 2 and "".join(w) == token)
    clitics = []
    for clitic, count in sorted(hosts.items()):
        if count >= LEAST_HOSTS:
            others = [
                t for t, n in whole.items() if n > 0 and t.endswith(clitic) and t not in tokens
            ]
            if count > 2 * len(others):
                clitics.append(clitic)
                tokens |= {token: [token] for token in others}
    return {"tokens": dict(sorted(tokens.items())), "clitics": clitics}


def _key(token: str) -> str:
    return composed(token).lower().replace("’", "'")


def _paragraphs(corpus: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    starts = [n for n, sentence in enumerate(corpus) if sentence.opens_paragraph or n % 500 == 0]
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
