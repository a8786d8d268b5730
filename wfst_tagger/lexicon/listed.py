"""What a tag means where a user lists it: just what it says, or else the plainest tag that fits.

Training never offers a word most of the tags that fit a partial one, so no learned weight speaks
against them. These costs do.
"""

from collections import Counter
from math import log

from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.mapping import MOST_TAGS_FOR_A_PARTIAL_TAG, TagMapping, Target
from wfst_tagger.lexicon.stated import Columns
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


class ListedTags:
    def __init__(self, mapping: TagMapping, lexicon: Lexicon):
        self._mapping, self._tagset, self._lexicon = mapping, mapping.tagset, lexicon
        self._targets: dict[tuple[str, bool], list[Target]] = {}

    def targets(self, tag: str, is_outline: bool = False) -> list[Target]:
        """Nothing if none of the tag is understood. In an *outline*, a list of parts of speech
        alone, an entry does not mean that its word has no features.
        """
        if (found := self._targets.get((tag, is_outline))) is None:
            if len(self._targets) > CACHED_TAGS:
                self._targets.clear()
            found = self._targets[tag, is_outline] = self._find(tag, is_outline)
        return found

    def is_own(self, tag: str) -> bool:
        """Whether it has a UPOS and features that the corpus has, and is new to training."""
        if "=" not in tag or tag in self._mapping.learned["tags"] or self._mapping.given:
            return False
        stated = self._columns.stated(tag.split("|"))
        return bool(stated and all(f in self._tagset.holders for f in stated.feats.split("|")))

    @lazy
    def _columns(self) -> Columns:
        return Columns(self._tagset)

    @lazy
    def _words(self) -> Counter[int]:
        """How many of the corpus's forms have each tag."""
        return Counter(self._lexicon.arrays["tags"])

    @lazy
    def _details(self) -> list[frozenset[str]]:
        return list(map(self._detail, self._tagset.tags))

    def _detail(self, tag: Tag) -> frozenset[str]:
        """Its features; or, in a corpus that has no column for them, all that follows its part of
        speech. Beside a UPOS, an XPOS only says the same again.
        """
        has_upos, _, has_feats = self._tagset.filled
        labels = tag.feats.split("|") if has_upos or has_feats else labels_of(tag)[1:]
        return frozenset(filter(None, labels))

    def _find(self, tag: str, is_outline: bool) -> list[Target]:
        tagset, labels = self._tagset, self._mapping.labels(tag)
        if tag in tagset.numbers and tag not in tagset.holders and not self._mapping.given:
            return [Target(tagset.tags[tagset.numbers[tag]], tagset.numbers[tag], 1)]
        if not labels:
            return []
        parts, fitting = labels if self._mapping.given else tag.split("|"), tagset.holding(labels)
        if stated := self._columns.stated(parts):
            fitting = [n for n in fitting if self._columns.fits(stated, tagset.tags[n])]
        elif not fitting:
            stated = self._columns.with_upos(parts)
        if stated and self._is_new(stated, fitting):
            new = stated._replace(xpos=stated.xpos or self._columns.xpos_for(stated))
            return [Target(new, tagset.nearest_to(labels_of(new)), 1)]
        if not fitting:
            return self._mapping.targets(tag, True)
        fitting = fitting[:MOST_TAGS_FOR_A_PARTIAL_TAG]
        return self._plainest(
            fitting, set() if is_outline else self._overstated(fitting, {*labels})
        )

    def _is_new(self, stated: Tag, fitting: list[int]) -> bool:
        """Whether it is a tag that the corpus lacks, rather than a part of some that it has."""
        tags = [self._tagset.tags[number] for number in fitting]
        if tags and (not stated.feats or any(tag.feats == stated.feats for tag in tags)):
            return False
        is_rare = sum(self._words[number] for number in fitting) < FEW_WORDS
        return is_rare and not any(self._columns.completes(stated, tag) for tag in tags)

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

    def _plainest(self, fitting: list[int], overstated: set[int]) -> list[Target]:
        words, details = self._words, self._details
        usual, targets = min(USUAL_WORDS, max(words[number] for number in fitting)), []
        for number in fitting:
            plainer = [words[other] for other in fitting if details[other] < details[number]]
            rarity = max(log((max([usual, *plainer]) + 1) / (words[number] + 1)), 0)
            cost = UNLISTED if number in overstated else min(rarity, RAREST)
            targets.append(Target(self._tagset.tags[number], number, len(fitting) ** -0.5, cost))
        return targets
