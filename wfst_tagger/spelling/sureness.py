"""Whether a correction may be made unasked. An unknown word may be a right one."""

import unicodedata
from functools import cache
from typing import NamedTuple

from wfst_tagger.files import Source
from wfst_tagger.files.places import data_file
from wfst_tagger.files.rows import read_rows
from wfst_tagger.spelling.words import WordCosts

# By how much a correction must beat the next one, and the word as it was written.
LEAD, GAIN = 2.0, 0.0
# What a slip and its word may cost together. Jargon is short, and so is close to many words.
ALLOWANCE, ALLOWANCE_A_LETTER = 7.5, 1.5
# One letter for an unrelated one is dearer than this: that is how right words differ.
DEAREST_SLIP = 9.2
SHORT_WORD = 5
SLIP_SHARE = 0.02  # of the right word's count: a spelling that has more is one in its own right
# With no dictionary: the cost of the rarest such word, and the dearest slip.
RAREST_UNAIDED, LIKELY_SLIP = 7.0, 5.5


class Slip(NamedTuple):
    typed: str
    meant: str
    error: float
    lead: float  # over the next correction
    gain: float  # over the word as it was written
    is_compound: bool  # what was typed is two words put together, and so may be a new one


def is_sure(slip: Slip, costs: WordCosts, has_dictionary: bool) -> bool:
    typed, meant, error, lead, gain, is_compound = slip
    parts = [part for word in meant.split() for part in costs.parts(word)]
    rarity = max(map(costs.cost, parts))
    if not has_dictionary and (rarity > RAREST_UNAIDED or error > LIKELY_SLIP or len(parts) > 1):
        return False
    allowance = ALLOWANCE + ALLOWANCE_A_LETTER * len(typed)
    if lead < LEAD or gain < GAIN or error > DEAREST_SLIP or error + rarity > allowance:
        return False
    if " " in meant and not any(map(costs.is_function_word, parts)):
        return False
    if is_compound and meant.replace(" ", "") != typed and error > LIKELY_SLIP:
        return False
    if len(typed) <= SHORT_WORD and typed[:-1] == meant and typed[-1] != meant[-1]:  # an ending
        return False
    if typed.islower() and not meant.islower():
        return False
    if typed == meant:  # two halves are joined
        return True
    if "-" in meant:
        return False
    is_apostrophe = meant.replace("'", "") == typed
    return is_apostrophe or costs.share(typed) <= SLIP_SHARE * min(map(costs.share, meant.split()))


def are_variants(typed: str, meant: str) -> bool:
    """Nobody types an accent by a slip; and two standards may spell one word in two ways."""
    typed, meant = typed.lower(), meant.lower()
    letters = unicodedata.normalize("NFD", typed)
    if (
        typed != meant
        and "".join(sign for sign in letters if not unicodedata.combining(sign)) == meant
    ):
        return True
    return any(
        typed[:at] + other + typed[at + len(one) :] == meant
        for one, other in _variants()
        for at in range(2, len(typed))
        if typed.startswith(one, at)
    )


@cache
def _variants() -> list[tuple[str, str]]:
    pairs = [(one, other) for _, (one, other) in read_rows(Source(data_file("variants.tsv")))]
    return pairs + [(other, one) for one, other in pairs]
