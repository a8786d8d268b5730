"""What a tag means where a user lists it: just what it says, or else the plainest tag that fits.

Training never offers a word most of the tags that fit a partial one, so no learned weight speaks
against them. These costs do.
"""

from collections import Counter
from math import log
from os.path import commonprefix
from typing import NamedTuple

from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.mapping import MOST_TAGS_FOR_A_PARTIAL_TAG, TagMapping, Target
from wfst_tagger.lexicon.tagset import labels_of
from wfst_tagger.records import lazy
from wfst_tagger.sentence import Tag

UNLISTED = 8.0  # for adding to an entry that seems whole; less than its head start over a guess
# Any other tag costs the log of how many more words a plainer one has, or than `USUAL_WORDS`.
USUAL_WORDS, RAREST = 10, 5.0
FEW_WORDS = 5  # with fewer, the tags that fit an entry say nothing of what it has left out
# A part of speech alone is a whole tag if this share of its words have no features; or, among those
# of one XPOS, the second.
BARE_SHARE, OPTIONAL_SHARE = 0.25, 0.05
CACHED_TAGS = 100_000


class Paradigm(NamedTuple):
    upos: str
    xpos: str
    features: frozenset[str]  # their names


class ListedTags:
    def __init__(self, mapping: TagMapping, lexicon: Lexicon):
        self._mapping, self._tagset, self._lexicon = mapping, mapping.tagset, lexicon
        self._targets: dict[str, list[Target]] = {}

    def targets(self, tag: str) -> list[Target]:
        """Nothing if none of the tag is understood."""
        if (found := self._targets.get(tag)) is None:
            if len(self._targets) > CACHED_TAGS:
                self._targets.clear()
            found = self._targets[tag] = self._find(tag)
        return found

    @lazy
    def _words(self) -> Counter[int]:
        """How many of the corpus's forms have each tag."""
        return Counter(self._lexicon.arrays["tags"])

    @lazy
    def _details(self) -> list[frozenset[str]]:
        return list(map(self._detail, self._tagset.tags))

    @lazy
    def _paradigms(self) -> set[Paradigm]:
        """Each with its XPOS, and with none."""
        return {_paradigm(one) for tag in self._tagset.tags for one in (tag, tag._replace(xpos=""))}

    def _detail(self, tag: Tag) -> frozenset[str]:
        """Its features; or, in a corpus that has no column for them, all that follows its part of
        speech. Beside a UPOS, an XPOS only says the same again.
        """
        has_upos, _, has_feats = self._tagset.filled
        return frozenset(tag.feats.split("|") if has_upos or has_feats else labels_of(tag)[1:]) - {
            ""
        }

    def _find(self, tag: str) -> list[Target]:
        tagset, labels = self._tagset, self._mapping.labels(tag)
        if tag in tagset.numbers and tag not in tagset.holders and not self._mapping.given:
            return [Target(tagset.tags[tagset.numbers[tag]], tagset.numbers[tag], 1)]
        if not labels:
            return []
        fitting, stated = tagset.holding(labels), self._stated(tag, labels)
        if stated and self._is_new(stated, fitting):
            return [self._as_stated(stated, labels, fitting)]
        if not fitting:
            return self._mapping.targets(tag, True) or self._as_xpos(tag)
        return self._plainest(fitting[:MOST_TAGS_FOR_A_PARTIAL_TAG], set(labels))

    def _as_xpos(self, text: str) -> list[Target]:
        """A new positional tag has the UPOS of the one that starts most like it."""
        tags = self._tagset.tags
        shared = [len(commonprefix([text, tag.xpos])) if tag.upos else 0 for tag in tags]
        nearest = shared.index(max(shared))
        if "|" in text or not shared[nearest] or len(tags[nearest].xpos) != len(text):
            return []
        return [Target(Tag(tags[nearest].upos, text), nearest, 1)]

    def _stated(self, tag: str, labels: list[str]) -> Tag | None:
        """In columns, if it starts with one of the corpus's UPOS."""
        upos, *rest = labels if self._mapping.given else tag.split("|")
        if not any(self._tagset.tags[n].upos == upos for n in self._tagset.holders.get(upos, ())):
            return None
        feats = sorted({label for label in rest if "=" in label.strip("=")}, key=str.lower)
        xpos = "|".join(label for label in rest if label not in feats)
        return Tag(upos, xpos, "|".join(feats)) if self._tagset.filled[1] or not xpos else None

    def _is_new(self, stated: Tag, fitting: list[int]) -> bool:
        """Whether it is a tag that the corpus lacks, rather than a part of some that it has."""
        tags = [self._tagset.tags[number] for number in fitting]
        if not tags or ("+" in stated.xpos and all(tag.xpos != stated.xpos for tag in tags)):
            return True  # the parts of such an XPOS are morphemes, in their order
        if not stated.feats or any(tag.feats == stated.feats for tag in tags):
            return False
        is_rare = sum(self._words[number] for number in fitting) < FEW_WORDS
        adds_usual = any(
            _paradigm(tag).features <= self._usual(tag) | _paradigm(stated).features for tag in tags
        )
        return (is_rare and not adds_usual) or _paradigm(stated) in self._paradigms

    def _usual(self, tag: Tag) -> frozenset[str]:
        """The names of the features that every tag with this UPOS and XPOS has."""
        kin = (other for other in self._tagset.tags if other[:2] == tag[:2])
        return frozenset.intersection(*(_paradigm(other).features for other in kin))

    def _as_stated(self, stated: Tag, labels: list[str], fitting: list[int]) -> Target:
        """The nearest tag gives it an XPOS if it has none, and stands for it in the machines."""
        nearest = self._tagset.nearest_to(labels)
        xpos = stated.xpos or self._tagset.tags[fitting[0] if fitting else nearest].xpos
        return Target(stated._replace(xpos=xpos), nearest, 1)

    def _overstated(self, fitting: list[int], listed: set[str]) -> set[int]:
        """The tags that add features to an entry which is better read as having no more."""
        tags, words = self._tagset.tags, self._words
        exact = [number for number in fitting if self._details[number] <= listed]
        others = set(fitting).difference(exact)
        bare, total = Counter[str](), Counter[str]()
        for number in fitting:
            total[tags[number].xpos] += words[number]
            bare[tags[number].xpos] += words[number] * (number not in others)
        if any(self._details[n] for n in exact) or bare.total() > BARE_SHARE * total.total():
            return others
        return {n for n in others if bare[tags[n].xpos] > OPTIONAL_SHARE * total[tags[n].xpos]}

    def _plainest(self, fitting: list[int], listed: set[str]) -> list[Target]:
        words, details, overstated = self._words, self._details, self._overstated(fitting, listed)
        usual, targets = min(USUAL_WORDS, max(words[number] for number in fitting)), []
        for number in fitting:
            plainer = [words[other] for other in fitting if details[other] < details[number]]
            rarity = max(log((max([usual, *plainer]) + 1) / (words[number] + 1)), 0)
            cost = UNLISTED if number in overstated else min(rarity, RAREST)
            targets.append(Target(self._tagset.tags[number], number, len(fitting) ** -0.5, cost))
        return targets


def _paradigm(tag: Tag) -> Paradigm:
    names = frozenset(feature.partition("=")[0] for feature in tag.feats.split("|"))
    return Paradigm(tag.upos, tag.xpos, names)
