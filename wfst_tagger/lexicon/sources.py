"""Readings from outside the corpus, gathered for one word and mapped to the model's tags."""

from collections.abc import Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

from wfst_tagger import limits
from wfst_tagger.dictionaries.morphology import Morphology
from wfst_tagger.equivalents import Equivalents
from wfst_tagger.errors import TaggerError, excerpt, notify
from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.lexicon.listed import ListedTags
from wfst_tagger.lexicon.mapping import TagMapping, Target
from wfst_tagger.lexicon.wordlist import WordList
from wfst_tagger.sentence import UNANALYSED, Reading, Tag, sub_labels
from wfst_tagger.typography import plain

if TYPE_CHECKING:
    from wfst_tagger.dictionaries.counts import WordCounts


class ReadingSource(Protocol):
    role: str  # lexicon, analyser or guesser

    def readings(self, form: str) -> list[Reading]: ...


class Origin(IntEnum):
    """Of a source. Where they disagree, a later one outranks an earlier."""

    TRAINED = 0  # the model has learned what its tags mean, and how far to trust it
    OBEYED = 1  # the model holds it, and takes it at its word
    ADDED = 2  # at tagging time


class Found(NamedTuple):
    reading: Reading
    origin: Origin


class Analysis(NamedTuple):
    """A reading from a lexicon, an analyser or the input, with the tags that it maps to."""

    number: int  # among the word's readings
    reading: Reading
    trained: bool
    targets: list[Target]


class FixedTag(NamedTuple):
    """Annotation that a word must keep. An empty column is a gap to fill."""

    tag: Tag


class ExtraTags(NamedTuple):
    """Tags, by their numbers, that a word gets beside its own readings."""

    tags: tuple[int, ...]


# What the input says of a word.
WordInput: TypeAlias = tuple[Reading, ...] | FixedTag | None


class Sources:
    """A model's sources, and those added at tagging time. `listed` reads the tags of those that
    it was not trained with.
    """

    def __init__(
        self,
        mapping: TagMapping,
        sources: Sequence[tuple[ReadingSource, Origin]] = (),
        dictionary: Morphology | None = None,
        raw_words: "WordCounts | None" = None,
        listed: ListedTags | None = None,
        equivalents: Equivalents | None = None,
    ):
        self.mapping, self.dictionary, self.raw_words = mapping, dictionary, raw_words
        self._sources = sorted(sources, key=lambda pair: (pair[0].role == "guesser", pair[1]))
        self._listed, self.equivalents = listed, equivalents or Equivalents()
        self._lists = {of: source for source, of in self._sources if isinstance(source, WordList)}
        self.word_lists = list(self._lists.values())
        self.transducers = [source for source, _ in self._sources if source.role != "lexicon"]
        self.has_child = bool(self.transducers)
        self._surplus, self._warned = 0, False  # of unknown tags over known ones

    def __bool__(self) -> bool:
        return bool(self._sources)

    def readings(
        self, form: str, initial: bool, analyse: bool = True, is_seen: bool = False
    ) -> list[Found]:
        """Each source's readings. Hard ones oust the rest. A guesser is asked only about a word
        that no other source has, and that `is_seen` nowhere in the corpus.
        """
        found: list[Found] = []
        for source, origin in self._sources:
            if source.role == "analyser" and not analyse:
                continue
            if source.role == "guesser" and (found or is_seen):
                continue
            readings = self._look_up(source, origin, form, initial)
            if origin == Origin.ADDED and source.role != "lexicon":
                readings = self._understood(readings)  # a lexicon's new tags are meant as such
            elif origin == Origin.ADDED and readings:
                found = [old for old in found if old.origin != Origin.OBEYED or old.reading.hard]
            found += [Found(reading, origin) for reading in readings]
        if hard := [pair for pair in found if pair.reading.hard]:
            highest = max(pair.origin for pair in hard)
            return [pair for pair in hard if pair.origin == highest]
        return found

    def _look_up(
        self, source: ReadingSource, origin: Origin, form: str, initial: bool
    ) -> list[Reading]:
        """Of the first spelling that the source has."""
        readings = source.readings(form)
        if not readings and not form.isascii():
            if (unified := self.equivalents.unified(form)) != form:
                readings, form = source.readings(unified), unified
            if not readings and (respelt := plain(form)) != form:
                readings = source.readings(respelt)
        if not readings and (initial or form.isupper()) and (lower := lower_case(form)) != form:
            readings = source.readings(lower)
            if not readings and origin != Origin.TRAINED and form.isupper():
                readings = source.readings(form[0] + lower[1:])
        return readings

    def obeys(self, form: str) -> bool:
        """Whether a lexicon has it that the model was not trained with."""
        untrained = ((words, of) for of, words in self._lists.items() if of != Origin.TRAINED)
        return any(self._look_up(words, of, form, False) for words, of in untrained)

    def foreign_tags(self, form: str, initial: bool) -> list[str]:
        tags = [reading.tag for reading, _ in self.readings(form, initial)]
        if self.dictionary:
            tags += self.dictionary.tags(form, lower_case(form), initial)
        return list(dict.fromkeys(tags))

    def lists(self, token: str, against_corpus: bool = False) -> bool:
        """Whether a lexicon has this as a word. Of those that the model has learned, only a hard
        entry stands `against_corpus`.
        """
        token = self.equivalents.unified(token)
        small = token[0].lower() + token[1:]
        for source, origin in self._sources:
            if isinstance(source, WordList):
                only_hard = origin == Origin.TRAINED and against_corpus
                if source.has(token, only_hard) or (
                    small != token and source.has(small, only_hard)
                ):
                    return True
        return False

    def vouches(self, form: str, initial: bool) -> bool:
        """Whether a lexicon or an analyser has the word. A guesser or a pattern takes any."""
        analysers = (pair for pair in self._sources if pair[0].role == "analyser")
        return self.lists(form) or any(self._look_up(*pair, form, initial) for pair in analysers)

    def tags_as_lemma(self, lemma: str) -> list[int]:
        """The tags with which a lexicon has this word as its own lemma."""
        readings = (r for words in self.word_lists for r in words.readings(lemma))
        own = (reading.tag for reading in readings if reading.lemma in ("", lemma))
        return [target.number for tag in own for target in self.mapping.targets(tag, True)]

    def of_dictionary(self, tag: str) -> list[Analysis]:
        return self._mapped([Found(Reading("", tag), Origin.TRAINED)])

    def of(
        self, form: str, initial: bool, given: WordInput, is_seen: bool
    ) -> tuple[bool, list[Analysis]]:
        """Whether the tagger must choose among given readings, and the word's analyses."""
        if isinstance(given, FixedTag):
            return False, [Analysis(0, Reading("", "", hard=True), False, self._keeping(given.tag))]
        is_given = bool(given) and given != UNANALYSED
        found = [] if is_given else self.readings(form, initial, analyse=not given, is_seen=is_seen)
        if (count := len(found or given or ())) > limits.READINGS_PER_WORD:
            raise TaggerError(
                f"the word {excerpt(form)} has {count:,} readings; "
                f"the limit is {limits.READINGS_PER_WORD:,}"
            )
        if given and is_given:
            return True, self.of_given(given)
        return False, self._mapped(found, self._listed)

    def of_given(self, given: Sequence[Reading]) -> list[Analysis]:
        given = [r._replace(tag=self.mapping.familiar(r.tag), hard=True) for r in given]
        self._understood([reading for reading in given if reading.tag != "?"])
        origin = Origin.TRAINED if self.mapping.learned["tags"] else Origin.ADDED
        return self._mapped([Found(reading, origin) for reading in given])

    def _mapped(self, found: Sequence[Found], listed: ListedTags | None = None) -> list[Analysis]:
        analyses = []
        for number, (reading, origin) in enumerate(found):
            trained = origin == Origin.TRAINED
            if listed and (not trained or listed.is_own(reading.tag)):
                words = self._lists.get(origin)
                targets = listed.targets(reading.tag, words is not None and words.is_outline)
            else:
                targets = self.mapping.targets(reading.tag, reading.hard or not trained)
            if not targets and (reading.hard or not trained):
                targets = self._unknown(reading.tag)
            analyses.append(Analysis(number, reading, trained, targets))
        return analyses

    def _understood(self, readings: Sequence[Reading]) -> list[Reading]:
        """The readings whose tags mean something to the model. Says once if few of them do."""
        known = [reading for reading in readings if self.mapping.targets(reading.tag, True)]
        self._surplus += len(readings) - 2 * len(known)
        if self._surplus >= 2 and not self._warned:
            self._warned = True
            example = next((r.tag for r in readings if r not in known), "")
            advice = "give a --tag-map, or train with the analyser"
            notify(f"the model knows few of the readings' tags, such as {example}; {advice}")
        return known

    def _unknown(self, tag: str) -> list[Target]:
        """A tag with nothing familiar in it is written as it is, and weighed as a common one."""
        tagset = self.mapping.tagset
        return [Target(tagset.in_columns(sub_labels(tag)), 1, 0.1)]

    def _keeping(self, kept: Tag) -> list[Target]:
        tagset = self.mapping.tagset
        asked = [(at, value) for at, value in enumerate(kept) if value and tagset.filled[at]]
        numbers = [
            number
            for number, tag in enumerate(tagset.tags)
            if number and all(tag[at] == value for at, value in asked)
        ]
        if not numbers:
            numbers = [tagset.nearest_to(sub_labels(str(kept)))]
        merged = (Tag(*map(lambda old, new: old or new, kept, tagset.tags[n])) for n in numbers)
        return [Target(tag, number, 1) for tag, number in zip(merged, numbers, strict=True)]
