"""What a `.aff` says, beside its affixes; and letter case, which depends on its language."""

from typing import NamedTuple

from wfst_tagger.files import Json

ONLY_IN_CAPITALS = 1 << 30  # the flag of `Iphone`, which stands in for `IPHONE`


class Joint(NamedTuple):
    """Where two parts may not meet, unless they are written as `joined`."""

    end: str
    left_flag: int
    start: str
    right_flag: int
    joined: str


class Settings:
    def __init__(self, stored: Json | None = None):
        self.flags: dict[str, int] = {}  # by their keywords
        self.switches: list[str] = []
        self.language = self.keyboard = self.word_signs = self.ignored = self.vowels = ""
        self.shortest_part, self.most_parts, self.most_syllables = 3, 0, 0
        self.breaks = ["-", "^-", "-$"]
        self.replacements: list[list[str]] = []  # what is typed, and what is meant
        self.alike: list[list[str]] = []
        self.inward: dict[str, str] = {}
        self.outward: dict[str, str] = {}
        self.rules: list[list[tuple[int, str]]] = []  # of compounds: flags, each with * or ? or not
        self.joints: list[Joint] = []
        vars(self).update(stored or {})
        self.joints = [Joint(*joint) for joint in self.joints]

    def flag(self, keyword: str) -> int:
        """Or one that nothing has."""
        return self.flags.get(keyword, -1)

    @property
    def is_hungarian(self) -> bool:
        return self.language.partition("_")[0] == "hu"

    @property
    def has_dotless_i(self) -> bool:
        return self.language.partition("_")[0] in ("tr", "az", "crh")

    def lower(self, text: str) -> str:
        text = text.replace("I", "ı") if self.has_dotless_i else text
        return text.replace("İ", "i").replace("Σ", "σ").lower()

    def capitalised(self, text: str) -> str:
        first = "İ" if self.has_dotless_i and text[:1] == "i" else text[:1].upper()
        return first + text[1:] if len(first) == 1 else text


def has_only_capitals(word: str) -> bool:
    return word != word.lower() and all(len(c.upper()) > 1 or c == c.upper() for c in word)
