"""A model's tags, their sub-labels, and which tags are like which."""

from array import array
from collections.abc import Iterable, Mapping, Sequence

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.lexicon.nearest import NearestTags
from wfst_tagger.records import lazy
from wfst_tagger.sentence import Tag, sub_labels

COMMON_TAGS = 640  # learned transitions grow with the square of this


def labels_of(tag: Tag) -> list[str]:
    """The sub-labels of a tag, its part of speech first. Only XPOS is also split at `+`."""
    xpos = sub_labels(tag.xpos) if "+" in tag.xpos else tag.xpos.split("|")
    labels = list(dict.fromkeys(filter(None, [tag.upos, *xpos, *tag.feats.split("|")])))
    return [tag.xpos] if tag.xpos and not labels else labels


class TagSet:
    """Tags by number, the commonest first. Number 0 is the sentence boundary.

    Learned weights belong to parts of tags. The parts are the sub-labels, and after them each
    common tag itself.
    """

    def __init__(self, tags: Sequence[Tag], arrays: Arrays | None = None):
        self.tags = list(tags)
        self.labels = [labels_of(tag) for tag in tags]
        every_label = dict.fromkeys(label for labels in self.labels for label in labels)
        self.label_numbers = {label: number for number, label in enumerate(every_label)}
        self.common_count = min(len(tags), COMMON_TAGS)
        self.part_count = len(every_label) + self.common_count
        self.parts = [[self.label_numbers[label] for label in labels] for labels in self.labels]
        for number in range(self.common_count):
            self.parts[number].append(len(every_label) + number)
        self.arrays = arrays or self._views()

    def __len__(self) -> int:
        return len(self.tags)

    @lazy
    def numbers(self) -> dict[str, int]:
        """The number of each tag as one string."""
        return {str(tag): number for number, tag in reversed(list(enumerate(self.tags))) if number}

    @lazy
    def holders(self) -> dict[str, set[int]]:
        """The tags that have each sub-label."""
        holders: dict[str, set[int]] = {label: set() for label in self.label_numbers}
        for number, labels in enumerate(self.labels):
            for label in labels:
                holders[label].add(number)
        return holders

    def parts_of(self, tag: Tag) -> list[int]:
        """The parts of a tag that the corpus may never have had."""
        known = self.label_numbers
        return [known[label] for label in labels_of(tag) if label in known]

    def holding(self, labels: Iterable[str]) -> list[int]:
        """The tags that have all of `labels`, the commonest first."""
        return sorted(set.intersection(*(self.holders.get(label, set()) for label in labels)))

    def nearest(self, wanted: Mapping[str, float], among: int | None = None) -> int:
        """The tag that best has the wanted sub-labels and no others; the commoner on a tie.

        A label's weight is its gain, and each label of the tag costs 1.
        """
        known = self.label_numbers
        gains = ((known[label], gain) for label, gain in wanted.items() if label in known)
        return self._nearest.find(gains, among or len(self))

    @lazy
    def _nearest(self) -> NearestTags:
        numbered = [[self.label_numbers[label] for label in labels] for labels in self.labels]
        return NearestTags(numbered, len(self.label_numbers))

    def nearest_to(self, labels: Sequence[str], among: int | None = None) -> int:
        """As `nearest`. The part of speech counts most, and a label more if many tags have it."""
        gains = {label: 2 + len(self.holders.get(label, ())) / len(self) for label in labels}
        return self.nearest(gains | {labels[0]: 6}, among)

    def in_columns(self, labels: Sequence[str]) -> Tag:
        """A new tag, with each sub-label in the column where the corpus has its like."""
        has_upos, has_xpos, has_feats = self.filled
        upos, rest = (labels[0], labels[1:]) if has_upos else ("", labels)
        feats = [label for label in rest if has_feats and ("=" in label or not has_xpos)]
        xpos = [label for label in rest if label not in feats]
        return Tag(upos, self._separator.join(xpos), "|".join(sorted(feats, key=str.lower)))

    @lazy
    def filled(self) -> list[bool]:
        """Which of the three columns the corpus uses."""
        return [any(column) for column in zip(*self.tags, strict=True)]

    @lazy
    def _separator(self) -> str:
        split = (tag.xpos for tag in self.tags if tag.xpos and len(sub_labels(tag.xpos)) > 1)
        return "|" if "|" in next(split, "|") else "+"

    def _views(self) -> Arrays:
        heads: dict[str, int] = {}
        pos = [heads.setdefault(labels[0] if labels else "", len(heads)) for labels in self.labels]
        rare = [self.nearest_to(labels, self.common_count) for labels in self.labels[COMMON_TAGS:]]
        return {"pos": array("i", pos), "common": array("i", [*range(self.common_count), *rare])}
