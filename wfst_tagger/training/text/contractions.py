"""Learns which tokens, and which pieces of them, are several words."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from os.path import commonprefix
from typing import NamedTuple

from wfst_tagger.sentence import MISSPELT, Sentence
from wfst_tagger.tokenising.cutting import gap_class
from wfst_tagger.tokenising.multiwords import INSIDE, Multiwords, Words, key_of
from wfst_tagger.typography import plain

LEAST_HOSTS = 2  # different tokens that a clitic must end
LEAST_CLINGING = 10  # uses of all the clitics that have a hyphen
LEAST_MARKED = 3  # words with a sign inside them, for that to be the script's habit
LONGEST_PARTICLE = 3  # letters
LEAST_JOINED = 3  # numbers with an ending
RIVAL_SHARE, RIVAL_COUNT = 0.08, 3  # of a token's uses, for the tagger to have a say
_INFLECTED = re.compile(r"[\d%]([-:'])([^\W\d_]+)")


class Piece(NamedTuple):
    """A stretch of a token, and the words that it stands for."""

    text: str
    words: Words


def pieces_of(token: str, words: Words, free: Container[str] | None = None) -> list[Piece]:
    """A token is cut after each word that it spells, at the gaps whose class is `free`. A word
    that it does not spell, such as a silent article, goes with the piece before.
    """
    pieces, start, pending = list[Piece](), 0, list(words)
    while len(pending) > 1:
        end = start + len(pending[0])
        if end < len(token) and token.startswith(pending[0], start):
            if free is not None and gap_class(token, end, end) not in free:
                break
            pieces.append(Piece(token[start:end], [pending.pop(0)]))
            start = end
        elif pieces and token.startswith(pending[1], start):
            pieces[-1].words.append(pending.pop(0))
        else:
            break
    return [*pieces, Piece(token[start:], pending)]


def tokens_of(sentence: Sentence, free: Container[str] | None) -> Iterator[list[Piece]]:
    for token, first, last in sentence.tokens():
        if first == last:
            yield [Piece(plain(token), [plain(token)])]
        else:
            yield pieces_of(plain(token), list(map(plain, sentence.forms[first : last + 1])), free)


def _marked(sentence: Sentence, free: Container[str]) -> Iterator[tuple[list[Piece], bool]]:
    """Each token's pieces, and whether the corpus calls one of its words a typo."""
    for pieces, (_, first, last) in zip(tokens_of(sentence, free), sentence.tokens(), strict=True):
        yield pieces, any(MISSPELT in tag.feats for tag in sentence.tags[first : last + 1])


def learn_hyphen_clitics(corpus: Sequence[Sentence]) -> list[str]:
    """Words such as `-il` and `-t-on`; and, by analogy, the others of their part of speech."""
    clinging = Counter[tuple[str, str]]()
    for sentence in corpus:
        for at, (form, tag) in enumerate(zip(sentence.forms, sentence.tags, strict=True)):
            if form[0] == "-" and form[1:2].isalpha() and sentence.spacing.get(at - 1) == "":
                clinging[form.lower(), tag.upos] += 1
    classes = Counter(upos for _, upos in clinging.elements())
    if classes.total() < LEAST_CLINGING:
        return []
    usual = classes.most_common(1)[0][0]
    seen = {form for (form, upos), count in clinging.items() if upos == usual or count > 1}
    if usual != "PRON":
        return sorted(seen)
    words = {form.rpartition("-")[2] for form in seen}
    words |= _personal_pronouns(corpus)
    joints = {form[: form.rindex("-") + 1] for form in seen}
    return sorted(joint + word for joint in joints for word in words)


def _personal_pronouns(corpus: Sequence[Sentence]) -> set[str]:
    return {
        form.lower()
        for s in corpus
        for form, tag in zip(s.forms, s.tags, strict=True)
        if tag.upos == "PRON" and "PronType=Prs" in tag.feats and "Reflex" not in tag.feats
        if form.isalpha()
    }


def learn_joints(corpus: Sequence[Sentence]) -> str:
    """The signs of `1990-ben`, `EU:n` and `5'te`, if the corpus mostly has such words whole."""
    whole, parted = Counter[str](), Counter[str]()
    for sentence in corpus:
        words = set(map(plain, sentence.forms))
        for found in _INFLECTED.finditer(plain(sentence.text())):
            if found[2].islower():
                is_whole = any(word.endswith(found[0]) for word in words)
                (whole if is_whole else parted)[found[1]] += 1
    return "".join(sorted(s for s in whole if whole[s] >= max(LEAST_JOINED, 2 * parted[s])))


def learn_multiwords(corpus: Sequence[Sentence], free: Container[str]) -> Multiwords:
    whole, splits = Counter[str](), defaultdict[str, Counter[tuple[str, ...]]](Counter)
    for form, count in Counter(f for s in corpus if not s.multiwords for f in s.forms).items():
        whole[key_of(form)] += count
    misspelt, marks = Counter[str](), _inner_marks(corpus)
    for pieces, is_typo in (pair for s in corpus if s.multiwords for pair in _marked(s, free)):
        for number, (text, words) in enumerate(pieces, 1):
            key = text.lower() + INSIDE * (number < len(pieces))
            if len(words) > 1 and words[-1] in marks:
                continue
            if len(words) > 1:
                splits[key][tuple(map(str.lower, words))] += 1
                misspelt[key] += is_typo
            else:
                whole[key] += 1
    tokens, rivals = dict[str, Words](), dict[str, list[Words]]()
    right = {
        key_of(f)
        for s in corpus
        for f, tag in zip(s.forms, s.tags, strict=True)
        if MISSPELT not in tag.feats
    }
    for key, seen in sorted(splits.items()):
        if key in right and 2 * misspelt[key] > seen.total():  # as `its` is for `it's`
            continue
        uses = seen + Counter({(key.removesuffix(INSIDE),): whole[key]})
        least = max(RIVAL_COUNT, RIVAL_SHARE * uses.total())
        best, *others = sorted(uses, key=lambda words: (-uses[words], len(words)))
        if others := [words for words in others if uses[words] >= least]:
            rivals[key] = list(map(list, others))
        if len(best) > 1 or others:
            tokens[key] = list(best)
    clitics, endings = _endings(tokens, [key for key in whole if key not in tokens])
    if hyphenated := {words[-1] for ending, words in endings.items() if ending == f"-{words[-1]}"}:
        pronouns = _personal_pronouns(corpus)
        if hyphenated & pronouns:  # as in Portuguese `diz-se`; then so may the others be
            endings = {f"-{word}": ["", word] for word in sorted(pronouns)} | endings
    tokens |= {key: [key] for key in sorted(whole) if key.endswith(clitics) and key not in tokens}
    return Multiwords(
        tokens=tokens, clitics=list(clitics), rivals=rivals, endings=endings, marks=marks
    )


def _inner_marks(corpus: Sequence[Sentence]) -> list[str]:
    """Signs that a token has among the letters of a word, and that the corpus puts after it."""
    found = Counter[str]()
    for sentence in corpus:
        for first, (last, token) in sentence.multiwords.items():
            *words, mark = sentence.forms[first : last + 1] or [""]
            is_sign = len(mark) == 1 and unicodedata.category(mark)[0] == "P"
            if is_sign and mark in token[1:-1] and token.replace(mark, "") == "".join(words):
                found[mark] += 1
    return sorted({*found, *chain(*map(_kin, found))}) if found.total() >= LEAST_MARKED else []


def _kin(mark: str) -> Iterator[str]:
    """Its script's other marks of tone, which a small corpus may lack."""
    script = unicodedata.name(mark, "").partition(" ")[0]
    for tone in ("QUESTION", "EXCLAMATION", "EMPHASIS"):
        with suppress(KeyError):
            yield unicodedata.lookup(f"{script} {tone} MARK")


def _endings(
    tokens: dict[str, Words], unsplit: list[str]
) -> tuple[tuple[str, ...], dict[str, Words]]:
    """Those that are nearly always a word of their own; and those that often stand for some."""
    hosts = Counter[tuple[str, ...]]()
    for key, (first, *others) in tokens.items():
        if others and (kept := len(commonprefix([key, first]))) and not key.endswith(INSIDE):
            adds_letters = len(key) > len("".join([first, *others]))
            if len(first) > LONGEST_PARTICLE or not adds_letters:  # `dalla` is no model for `bella`
                hosts[key[kept:], first[kept:], *others] += 1
    clitics, endings = list[str](), dict[str, Words]()
    for (ending, *words), count in hosts.most_common():
        if ending and count >= LEAST_HOSTS:
            rivals = sum(key.endswith(ending) for key in unsplit)
            if words == ["", ending] and count > 2 * rivals:
                clitics.append(ending)
            elif count >= max(RIVAL_COUNT, RIVAL_SHARE * rivals):
                endings.setdefault(ending, words)
    return tuple(sorted(clitics)), endings
