"""From the tags of a lexicon, an analyser or the input to the model's own."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypedDict

from wfst_tagger.errors import notify
from wfst_tagger.files import FilePath, Source
from wfst_tagger.files.rows import read_rows
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import Tag, composed, sub_labels

LEAST_SHARE = 0.02
MOST_TAGS_FOR_A_PARTIAL_TAG = 200
NOVEL_SHARE = 0.3
MOST_NAMED = 10  # labels, in a notice

# Each foreign sub-label, and the runs of the model's sub-labels that it may mean.
LabelMap = Mapping[str, Sequence[Sequence[str]]]


class Learned(TypedDict):
    """What training saw of a source's tags beside the corpus's."""

    tags: dict[str, list[tuple[int, float]]]  # the corpus's tags for each, with counts
    labels: dict[str, dict[str, float]]  # p(corpus's sub-label | source's sub-label)


class Target(NamedTuple):
    tag: Tag  # to write out
    number: int  # the same tag, or the nearest that the corpus had
    share: float
    cost: float = 0.0  # for a word that the corpus never has with this tag


class TagMapping:
    """Maps by what was learned where it can, and by sub-labels where it cannot."""

    def __init__(
        self, tagset: TagSet, learned: Learned | None = None, given: LabelMap | None = None
    ):
        self.tagset = tagset
        self.learned: Learned = learned or {"tags": {}, "labels": {}}
        self.given = given or {}
        self._targets: dict[tuple[str, bool], list[Target]] = {}

    def targets(self, tag: str, literal: bool) -> list[Target]:
        """What `tag` stands for; nothing if none of it is understood.

        If `literal`, a tag that is one of the model's, or a part of some, means just that.
        """
        if (found := self._targets.get((tag, literal))) is None:
            if len(self._targets) > 100_000:
                self._targets.clear()
            found = self._targets[tag, literal] = self._find(tag, literal)
        return found

    def familiar(self, tag: str) -> str:
        """A given tag without the sub-labels that the model has never met, such as a grammar
        adds, if what is left is a tag that it knows.
        """
        tags, labels = self.learned["tags"], self.learned["labels"]
        if tag in tags or tag in self.tagset.numbers or self.given:
            return tag
        rest = "|".join(p for p in tag.split("|") if p in labels or p in self.tagset.label_numbers)
        return rest if rest in tags or rest in self.tagset.numbers else tag

    def labels(self, tag: str) -> list[str]:
        """Its sub-labels, as the tag map puts them."""
        return [new for old in sub_labels(tag) for new in self.given.get(old, [[old]])[0]]

    def unknown(self, tags: Collection[str]) -> list[str]:
        """Those of which nothing is understood, if they are most of `tags`."""
        unknown = sorted(tag for tag in tags if not self.targets(tag, True))
        return unknown if 2 * len(unknown) > len(tags) else []

    def report_novelties(self, name: str, tags: Collection[str]) -> None:
        """Name the features and parts of speech that the corpus lacks, since some are slips."""
        every = (self.labels(tag) for tag in tags if tag not in self.learned["tags"])
        found = {
            label for labels in every for n, label in enumerate(labels) if "=" in label or not n
        }
        if new := sorted(found.difference(self.tagset.holders)):
            more = f" and {len(new) - MOST_NAMED:,} more" * (len(new) > MOST_NAMED)
            notify(f"{name}: the corpus never has {', '.join(new[:MOST_NAMED])}{more}")

    def _find(self, tag: str, literal: bool) -> list[Target]:
        bare, known = tag[1:-1], self.tagset.holders  # PurePos puts brackets round a tag
        if tag == f"[{bare}]" and tag not in known and sub_labels(bare)[0] in known:
            tag = bare
        labels = self.labels(tag)
        plain = self._as_written(tag, labels)
        counts = self.learned["tags"].get(tag)
        if plain and (not counts or (literal and (len(plain) == 1 or len(labels) == 1))):
            return plain
        by_labels = plain if len(plain) == 1 else self._by_labels(labels)
        if not counts:
            return [by_labels[0]._replace(share=1)] if literal and by_labels else by_labels
        total = 0.5 + sum(count for _, count in counts)
        found = {t.tag: t._replace(share=t.share * 0.5 / total) for t in by_labels}
        for number, count in counts:
            seen = self.tagset.tags[number]
            earlier = found[seen].share if seen in found else 0
            found[seen] = Target(seen, number, earlier + count / total)
        best = max(target.share for target in found.values())
        return [target for target in found.values() if target.share >= LEAST_SHARE * best]

    def _as_written(self, tag: str, labels: list[str]) -> list[Target]:
        """The one tag that is meant, or every tag that holds a partial one."""
        numbers = self.tagset.holding(labels) if labels else []
        exact = [n for n in numbers if len(self.tagset.labels[n]) == len(set(labels))]
        if tag in self.tagset.numbers and not self.given:
            exact = [self.tagset.numbers[tag]]
        if exact and (len(labels) > 1 or not numbers):
            numbers = exact[:1]
        numbers = numbers[:MOST_TAGS_FOR_A_PARTIAL_TAG]
        share = 1 / len(numbers) ** 0.5 if numbers else 0
        return [Target(self.tagset.tags[n], n, 1 if n in exact else share) for n in numbers]

    def _by_labels(self, labels: list[str]) -> list[Target]:
        """The tag itself, if only its combination of sub-labels is new; then the nearest tag."""
        tagset, translations = self.tagset, self.learned["labels"]
        known = [label for label in dict.fromkeys(labels) if label in tagset.holders]
        if known and known[0] == labels[0] and 2 * len(known) >= len(labels):
            whole = [n for n in tagset.holding(known) if len(tagset.labels[n]) == len(known)]
            nearest = whole[0] if whole else tagset.nearest_to(known)
            if whole:
                return [Target(tagset.tags[nearest], nearest, 1)]
            novel = Target(tagset.in_columns(known), nearest, 1 - NOVEL_SHARE)
            return [novel, Target(tagset.tags[nearest], nearest, NOVEL_SHARE)]
        wanted: dict[str, float] = dict.fromkeys(known, 2.0)
        for label in labels:
            for translation, chance in translations.get(label, {}).items():
                wanted[translation] = max(wanted.get(translation, 0), 2 * chance)
        if not wanted:
            return []
        nearest = tagset.nearest(wanted)
        return [Target(tagset.tags[nearest], nearest, 1)]


def foreign_labels(labels: Collection[str], label_map: LabelMap) -> list[str]:
    """The foreign sub-labels that a tag with these sub-labels of the model's has."""
    return [
        foreign
        for foreign, meanings in label_map.items()
        if any(meaning and all(label in labels for label in meaning) for meaning in meanings)
    ]


def read_label_map(path: FilePath, encoding: str | None = None) -> LabelMap:
    """Rows of a foreign sub-label and the model's for it, joined by `|`; `_` for none."""
    source, labels = Source.beside_input(path, encoding), dict[str, list[list[str]]]()
    for number, row in read_rows(source):
        foreign, *meaning = composed(" ".join(row)).split()
        if len(meaning) != 1:
            cause = "expected a tag, a tab, and the model's sub-labels joined by |"
            raise source.error(number, f"{cause}; found {len(meaning) + 1} column(s)")
        labels.setdefault(foreign, []).append([] if meaning == ["_"] else sub_labels(meaning[0]))
    return labels
