"""What the speller asks of a dictionary, whatever file it came from."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeAlias

from wfst_tagger.spelling.errors import ErrorModel

if TYPE_CHECKING:
    from wfst_tagger.spelling.edit_transducer import EditTransducer

Near: TypeAlias = tuple[str, float, float]  # a word, its error, and that plus its weight
# As `Search.near`: from a word, a margin, the most error and the most work, to the words near it.
Finder: TypeAlias = Callable[[str, float, float, int], list[Near]]


class Dictionary(ABC):
    """If it `has_counts`, a word's weight is -log of its share; otherwise all weights are 0."""

    alphabet = ""
    has_counts = False
    word_signs: str | None = None  # what else than letters words have, if it says
    splits = True  # a suggestion may be two words
    edit_transducer: "EditTransducer | None" = None  # in place of the usual errors

    @abstractmethod
    def cost(self, word: str) -> float | None:
        """The weight of a word as it stands, or with fewer capitals; None if it is not there."""

    @abstractmethod
    def finder(self, errors: ErrorModel) -> Finder:
        """A search, for one thread."""

    def inward(self, typed: str) -> str:
        """A word in the letters that the search runs over: Korean's are parts of syllables."""
        return typed

    def may_have(self, word: str) -> bool:
        """A quick test, which every word that is no compound passes."""
        return self.cost(word) is not None

    def offered(self, spelling: str, form: str) -> str | None:
        """How to suggest a word that was found, given it `recased`; None if not at all."""
        return form

    def recased(self, typed: str, spelling: str) -> str:
        """`spelling` with the capitals and apostrophes of what was typed."""
        if "’" in typed:
            spelling = spelling.replace("'", "’")
        if typed.isupper() and len(typed) > 1:
            return spelling.upper()
        return spelling[0].upper() + spelling[1:] if typed[0].isupper() else spelling

    def edits(self) -> Iterable[tuple[str, str, float]]:
        """The errors that it knows of: what is typed, what is meant, and the cost."""
        return ()

    def replaced(self, typed: str) -> Iterable[str]:
        """What a word becomes by those errors, however long they are."""
        return ()
