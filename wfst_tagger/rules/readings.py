"""Readings as a grammar sees them, and what it does to each."""

from typing import NamedTuple

from wfst_tagger.lexicon.mapping import LabelMap, foreign_labels
from wfst_tagger.lexicon.tagset import labels_of
from wfst_tagger.sentence import Level, Levels, Parts, Reading, Tag, joined_reading, sub_labels


class Outcome(NamedTuple):
    levels: Levels  # as the rules have left it
    source: int  # the index of the reading that it was, or is a copy of; -1 if a rule added it
    removed_by: int  # a rule's number, or -1 if it is kept


def labels_for_rules(tag: Tag, label_map: LabelMap) -> list[str]:
    """A tag's sub-labels, its whole XPOS, and the foreign sub-labels that those mean."""
    labels = list(dict.fromkeys(filter(None, [*labels_of(tag), tag.xpos])))
    return labels + foreign_labels(labels, label_map)


def levels_of(reading: Reading, left_to_right: bool) -> Levels:
    """The reading that is on top under a grammar's SUBREADINGS, and then its sub-readings."""
    levels = [(reading.lemma, reading.tag), *reading.sub_readings]
    if isinstance(reading.sub_readings, Parts):
        levels = list(reading.sub_readings if left_to_right else reversed(reading.sub_readings))
    return tuple(Level(lemma, tuple(sub_labels(tag)) if tag else ()) for lemma, tag in levels)


def with_levels(reading: Reading, levels: Levels, left_to_right: bool) -> Reading:
    """A reading as rules have rewritten it."""
    if levels == levels_of(reading, left_to_right):
        return reading
    if isinstance(reading.sub_readings, Parts):
        joined = joined_reading(levels if left_to_right else levels[::-1])
        return joined._replace(weight=reading.weight, hard=reading.hard)
    (lemma, tag), *below = ((level.lemma, "|".join(level.labels) or "?") for level in levels)
    return reading._replace(lemma=lemma, tag=tag, sub_readings=tuple(below))
