"""What a tag of a grammar means: plain text, a pattern, a comparison, or one of the magic ones.

An atom is a tag's spelling with its escapes undone. Unless it is plain, it starts with a control
character for its kind, so that no two kinds can be confused and no input is taken for one.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from wfst_tagger.records import NO_FORK
from wfst_tagger.rules.syntax.numbers import Kind

MAGIC = {
    "*": Kind.ANY,
    "_LEFT_": Kind.LEFT,
    "_RIGHT_": Kind.RIGHT,
    "_ENCL_": Kind.ENCLOSING,
    "_TARGET_": Kind.TARGET,
    "_MARK_": Kind.MARK,
    "_ATTACHTO_": Kind.ATTACHED,
    "_SAME_BASIC_": Kind.SAME_BASIC,
    **{f"_C{number}_": Kind.CONTEXT for number in range(1, 10)},
}
_PREFIXES = {
    "VSTR": Kind.VARIABLE_STRING,
    "SET": Kind.SET,
    "VAR": Kind.VARIABLE,
    "LVAR": Kind.LOCAL_VARIABLE,
}
_CODE_POINT = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})"
ANYTHING = {'".*"': Kind.ANY_LEMMA, '"<.*>"': Kind.ANY_FORM, "<.*>": Kind.ANY_SECONDARY}
_KINDS = {chr(kind): kind for kind in Kind.__members__.values() if kind}
_FLAGGED = r'(?s)(".*"|<.*>|/.*/)([rivl]{1,4})'
_NUMERIC = (
    r"<+([^<>=:!]+)([<>=:!]{1,2})[<>=:!]*?(-?(?:\d+\.?\d*|\.\d+)|MIN|MAX|[-+*/().\dMINAX]+)>+"
)
_CASELESS = "(?i)"


def atom_of(kind: Kind, text: str) -> str:
    return chr(kind) + text


def kind_of(atom: str) -> Kind:
    return _KINDS.get(atom[:1], Kind.PLAIN)


def text_of(atom: str) -> str:
    return atom[1:] if atom[:1] in _KINDS else atom


def parse_tag(written: str, has_escapes: bool = True) -> str:
    """The atom for a tag as a grammar writes it."""
    if "\\u" in written:
        written = re.sub(_CODE_POINT, _spelt, written)
    if written[0] == "^" and written.strip("^"):
        return atom_of(Kind.BARRED, parse_tag(written.lstrip("^")))
    prefix, _, rest = written.partition(":")
    if rest and prefix in _PREFIXES:
        return atom_of(_PREFIXES[prefix], _unescaped(rest) if "VAR" in prefix else rest)
    is_meta = bool(rest) and prefix == "META"
    text, flags = rest if is_meta else written, ""
    if text[-1] in "rivl" and (flagged := re.fullmatch(_FLAGGED, text)):
        text, flags = flagged.groups()
    text = _unescaped(text) if has_escapes else text
    if "v" in flags:
        return atom_of(Kind.VARIABLE_STRING, text + "i" * ("i" in flags))
    if "r" in flags and text in ANYTHING and not is_meta:
        return atom_of(Kind.CASELESS if "i" in flags else ANYTHING[text], text)  # as in vislcg3
    if "r" in flags or "l" in flags:
        pattern = text[1:-1] if text[0] == "/" else f"^{text}$"
        if "l" in flags:
            pattern = pattern.replace("__", "(?:^|$| | .+? )")
        kind = Kind.META if is_meta else Kind.LINE if "l" in flags else Kind.PATTERN
        return atom_of(kind, _CASELESS * ("i" in flags) + pattern)
    if is_meta:
        return atom_of(Kind.META, "(?!)")  # only a pattern can match the text
    if flags:
        return atom_of(Kind.CASELESS, (text[1:-1] if text[0] == "/" else text).casefold())
    return unflagged_atom(text)


def _unescaped(text: str) -> str:
    return re.sub(r"(?s)\\(.?)", r"\1", text) if "\\" in text else text


def _spelt(code: re.Match[str]) -> str:
    number = int(code[1].strip("{}"), 16)
    return code[0] if number > 0x10FFFF or 0xD800 <= number < 0xE000 else chr(number)


def unflagged_atom(text: str) -> str:
    """That of a plain, numeric or magic tag."""
    if text[:1] == "<" and (compared := comparison(text)):
        return atom_of(Kind.EXTREME if abs(compared.value) == EXTREME else Kind.NUMERIC, text)
    return atom_of(MAGIC[text], text) if text in MAGIC else text


EXTREME = float("inf")
Search = Callable[[str], "re.Match[str] | None"]


@lru_cache(maxsize=1 << 13)
def search_by(pattern: str) -> Search:
    """CG-3's patterns are ICU's. `regex` has more of that dialect, but `re` loads faster.

    Raises ValueError for a pattern that neither takes.
    """
    if not re.search(r"\\[pPXRh]|\[[^\]]*(\[|&&|--|~~|\|\|)|\[:\w+:\]", pattern):
        try:
            return re.compile(pattern).search
        except (re.error, OverflowError, RecursionError):
            pass
    with NO_FORK:
        import regex
    # ICU takes an unknown escape for its letter, and [:alpha:] for a whole class.
    text = re.sub(r"\\(.)", lambda m: m[1] if m[1] in "CFIJKLMOTYgijlmoqy" else m[0], pattern)
    text = re.sub(r"\\Q(.*?)(\\E|$)", lambda quoted: re.escape(quoted[1]), text)
    text = re.sub(r"\\x\{([0-9a-fA-F]{1,6})\}", lambda code: f"\\U{code[1]:0>8}", text)
    text = re.sub(r"\[:(\w+):\]", r"\\p{\1}", text)
    try:
        search: Search = regex.compile(text, regex.VERSION1).search
    except (regex.error, OverflowError, RecursionError) as fault:
        raise ValueError(getattr(fault, "msg", fault)) from None
    return search


def fault_of(atom: str) -> str:
    """Why no rule can use an atom; nothing if it is sound."""
    if kind_of(atom) in (Kind.PATTERN, Kind.LINE, Kind.META):
        try:
            search_by(text_of(atom))
        except ValueError as fault:
            return f"a regular expression ({fault})"
    return ""


def may_be_lemma(atom: str) -> bool:
    kind, text = kind_of(atom), without_case_flag(text_of(atom))[0]
    if kind == Kind.PATTERN:
        return not text.startswith(('^"<', "^<"))
    return text.startswith('"') and not re.fullmatch(r'"<.+>"', text)


def without_case_flag(pattern: str) -> tuple[str, bool]:
    return pattern.removeprefix(_CASELESS), pattern.startswith(_CASELESS)


class Comparison(NamedTuple):
    """A numeric tag, which stands for a range of numbers."""

    key: str
    value: float
    below: bool
    at: bool
    above: bool
    formula: str = ""  # such as MAX-80, whose value depends on the cohort

    def overlaps(self, other: "Comparison") -> bool:
        if self.below and self.above and other.below and other.above:  # as vislcg3 has it
            return self.value == other.value
        low, high = sorted([self, other], key=lambda side: side.value)
        if (low.below and high.below) or (low.above and high.above):
            return True
        if low.value == high.value:
            return low.at and high.at
        return (low.above and (high.at or high.below)) or (low.at and high.below)


@lru_cache(maxsize=1 << 12)
def comparison(tag: str) -> Comparison | None:
    if not (found := re.fullmatch(_NUMERIC, tag)):
        return None
    key, signs, number = found.groups()
    formula = ""
    try:
        value = float({"MIN": -EXTREME, "MAX": EXTREME}.get(number, number))
    except ValueError:
        if value_of(number, 1, 2) is None:
            return None
        value, formula = EXTREME, number
    if signs[0] == "!":
        return Comparison(key, value, True, False, True, formula)
    return Comparison(key, value, "<" in signs, "=" in signs or ":" in signs, ">" in signs, formula)


def value_of(formula: str, least: float, most: float) -> float | None:
    """Arithmetic over MIN and MAX; None if it is none."""
    import ast
    import operator

    operations = {
        ast.Add: operator.add,
        ast.Sub: operator.sub,
        ast.Mult: operator.mul,
        ast.Div: operator.truediv,
    }

    def value(node: ast.expr) -> float:
        match node:
            case ast.Constant(int(number) | float(number)):
                return float(number)
            case ast.Name(name):
                return {"MIN": least, "MAX": most}[name]
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.BinOp(left, sign, right):
                return float(operations[type(sign)](value(left), value(right)))
        raise KeyError(node)

    try:
        return value(ast.parse(formula[:200], mode="eval").body)
    except (SyntaxError, KeyError, ArithmeticError):
        return None


@lru_cache(maxsize=1 << 14)
def precedence(tag: str) -> int:
    """vislcg3 tries and writes tags in the order of a hash of their UTF-16 (Hsieh's), and what a
    rule captures, binds or writes can depend on that order.
    """
    units, key, mask = memoryview(tag.encode("utf-16-le")).cast("H"), 705577479, 0xFFFFFFFF
    for first, second in zip(units[::2], units[1::2], strict=False):
        key = key + first & mask
        key = (key << 16 ^ second << 11 ^ key) & mask
        key = key + (key >> 11) & mask
    shifts = [(3, 5), (4, 17), (25, 6)]
    if len(units) % 2:
        key, shifts = key + units[-1] & mask, [(11, 17), *shifts]
    for left, right in shifts:
        key = (key ^ key << left) & mask
        key = key + (key >> right) & mask
    return key
