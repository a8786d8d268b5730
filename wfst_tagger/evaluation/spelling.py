"""How often a speller puts the right word first."""

from collections import Counter
from collections.abc import Iterable

from wfst_tagger.evaluation.accuracy import percent
from wfst_tagger.files import Json
from wfst_tagger.spelling.speller import Speller
from wfst_tagger.spelling.typos import Typo

RANKS = (1, 5, 10)


def evaluate(speller: Speller, typos: Iterable[Typo]) -> dict[str, Json]:
    """How often the right word is among the first 1, 5 and 10, in percent, whatever the letter
    case.
    """
    counts = {"non_words": Counter[str](), "real_words": Counter[str]()}
    for words, at, right in typos:
        tally = counts["real_words" if speller.knows(words[at]) else "non_words"]
        tally["errors"] += 1
        for setting in ("with_context", "without_context"):
            suggestions = speller.suggest(words, at, RANKS[-1], context=setting == "with_context")
            found = [suggestion.form.lower() for suggestion in suggestions]
            tally.update(f"{setting} {n}" for n in RANKS if right.lower() in found[:n])
    return {
        kind: {"errors": tally["errors"]}
        | {
            setting: {f"top{n}": percent(tally[f"{setting} {n}"], tally["errors"]) for n in RANKS}
            for setting in ("with_context", "without_context")
        }
        for kind, tally in counts.items()
    }
