"""A recogniser's tokens, such as `don't`, `du` and `said,`, as the corpus's words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wfst_tagger.sentence import MISSPELT
from wfst_tagger.tokenising.multiwords import key_of

if TYPE_CHECKING:
    from wfst_tagger.tagging.engine import Engine

OFTEN = 3  # uses, from which a token is a word of the corpus as it stands
WHOLE_SHARE = 0.1  # and of the uses of its rarest part, if it is usually several words


def words_of(engine: Engine, token: str) -> tuple[str, ...]:
    """As the tokeniser cuts it. A slip that the corpus takes apart, such as `dont`, stays whole."""
    multiwords = engine.model.header.multiwords
    if not multiwords or (token.isalnum() and key_of(token) not in multiwords["tokens"]):
        return (token,)
    count, usual = engine.model.lexicon.count, multiwords["tokens"].get(key_of(token), ())
    if count(token) >= max(OFTEN, WHOLE_SHARE * min(map(count, usual), default=0)):
        return (token,)
    if len(token.split()) != 1:
        return (token,)
    words = tuple(form for sentence in engine.split(token) for form in sentence.forms)
    if len(words) < 2 or (token.isalnum() and any(_is_slip(engine, word) for word in words)):
        return (token,)
    return words


def head_of(words: tuple[str, ...]) -> int:
    """Which word stands for its token: the first that is no sign, and no elision such as `l'`."""
    wordlike = [at for at, word in enumerate(words) if any(map(str.isalnum, word))]
    whole = [at for at in wordlike if not is_elided(words[at])]
    return (whole or wordlike or [0])[0]


def is_elided(word: str) -> bool:
    return word.endswith(("'", "’"))


def _is_slip(engine: Engine, word: str) -> bool:
    lexicon, labels = engine.model.lexicon, engine.model.tagset.labels
    entries = lexicon.entries(lexicon.forms.index(word.lower()))
    marked = sum(entry.occurrences for entry in entries if MISSPELT in labels[entry.tag])
    return 2 * marked > lexicon.count(word.lower())
