"""Readings from outside the corpus, gathered for one word and mapped to the model's tags."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.lexical.lexicon import lower_case
from wfst_tagger.lexical.mapping import TagMapping, Target
from wfst_tagger.sentence import Reading, Tag, sub_labels



class ReadingSource(Protocol):
    def readings(self, form: str) -> list[Reading]: ...


class Offer(NamedTuple):
    number: int  # among the word's readings
    reading: Reading
    trained: bool
    targets: list[Target]


class Kept(NamedTuple):
    """Annotation that a word must keep. An empty column is a gap to fill."""

    tag: Tag


class Offers:
    """The sources that a model was trained with, and those added at tagging time."""

    def __init__(
        self,
        mapping: TagMapping,
        trained: Sequence[ReadingSource] = (),
        added: Sequence[ReadingSource] = (),
    ):
        self.mapping = mapping
        self.sources = [(source, True) for source in trained] + [(s, False) for s in added]

    def readings(self, form: str, initial: bool) -> list[tuple[Reading, bool]]:
        """Each source's readings, and whether it is a trained one. Hard ones oust the rest."""
        found = []
        for source, trained in self.sources:
            readings = source.readings(form)
            if not readings and (initial or form.isupper()) and (lower := lower_case(form)) != form:
                readings = source.readings(lower)
            found += [(reading, trained) for reading in readings]
        hard = [pair for pair in found if pair[0].hard]
        return [pair for pair in hard if not pair[1]] or hard or found

    def of(
        self, form: str, initial: bool, given: tuple[Reading, ...] | Kept | None
    ) -> tuple[bool, list[Offer]]:
        """Whether the tagger must choose among given readings, and the word's offers."""
        if isinstance(given, Kept):
            return False, [Offer(0, Reading("", "", hard=True), False, self._keeping(given.tag))]
        trained = bool(self.mapping.learned["tags"])
        found = [(r._replace(hard=True), trained) for r in given or ()]
        found = found or self.readings(form, initial)
        if len(found) > limits.READINGS_PER_WORD:
            raise TaggerError(
                f"the word {excerpt(form)} has {len(found):,} readings; "
                f"the limit is {limits.READINGS_PER_WORD:,}"
            )
        offers = []
        for number, (reading, trained) in enumerate(found):
            targets = self.mapping.targets(reading.tag, reading.hard or not trained)
            if not targets and (reading.hard or not trained):
                targets = self._unknown(reading.tag)
            offers.append(Offer(number, reading, trained, targets))
        return bool(given), offers

    def _unknown(self, tag: str) -> list[Target]:
        """A tag with nothing familiar in it is written as it is, and weighed as a common one."""
        tagset = self.mapping.tagset
        return [Target(tagset.in_columns(sub_labels(tag)), 1, 0.1)]

    def _keeping(self, kept: Tag) -> list[Target]:
        tagset = self.mapping.tagset
        filled = [any(column) for column in zip(*tagset.tags, strict=True)]
        asked = [(at, value) for at, value in enumerate(kept) if value and filled[at]]
        numbers = [
            number
            for number, tag in enumerate(tagset.tags)
            if number and all(tag[at] == value for at, value in asked)
        ]
        if not numbers:
            numbers = [tagset.nearest_to(sub_labels(str(kept)))]
        merged = (Tag(*map(lambda old, new: old or new, kept, tagset.tags[n])) for n in numbers)
        return [Target(tag, number, 1) for tag, number in zip(merged, numbers, strict=True)]
