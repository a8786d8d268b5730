"""Turns a model of an older format into today's. No other code asks which format a model has."""

from __future__ import annotations

import re
from array import array
from itertools import islice
from typing import TYPE_CHECKING

from wfst_tagger.automata.tables import Array, Arrays, LazyArrays, nested, overlaid, part
from wfst_tagger.files import Json
from wfst_tagger.lattices.builder import Estimate
from wfst_tagger.model.file import Contents

if TYPE_CHECKING:
    from wfst_tagger.rules.syntax.script import Set


_GUESSER_NAMES = {
    "offer_share": "analysis_share",
    "offer_sharpness": "analysis_sharpness",
    "offered_guesses": "analysed_guesses",
}
_LISTED_ROWS = ("features.slots", "features.firsts", "features.weights")
_LIST, _UNION, _INTERSECTION, _DIFFERENCE, _SAME_MEMBER, _SAME_SUBSET = range(6)
_OPERATORS = {_INTERSECTION: "+", _DIFFERENCE: "-"}


def upgraded(contents: Contents) -> tuple[Json, Arrays]:
    header, arrays = contents.header, contents.arrays
    if contents.version < 3:
        header, arrays = _as_format_3(contents)
    if contents.version < 4:
        header, arrays = _as_format_4(header, arrays)
    if contents.version < 5:
        header = _as_format_5(header)
    return _as_format_6(header) if contents.version < 6 else header, arrays


def _as_format_6(old: Json) -> Json:
    """A word's probability owes nothing to its lemma, or to the word before."""
    return old | {"word_estimate": Estimate.DICTIONARY.value, "pair_power": 0}


def _as_format_5(old: Json) -> Json:
    header = dict(old)
    if old.get("cutting"):
        added = {"reads_dialogue": False, "is_informal": False, "joints": "", "speech_verbs": []}
        header["cutting"] = old["cutting"] | added
    if old.get("passes"):
        header["passes"] = list(map(_as_format_5, old["passes"]))
    return header


def _as_format_4(old: Json, arrays: Arrays) -> tuple[Json, Arrays]:
    """Earlier formats weigh the ends of tokens and of sentences with one table."""
    header = dict(old)
    if old.get("cutting"):
        header["cutting"] = old["cutting"] | {"pairs_marks": False, "opens_small": False}
    if old.get("multiwords"):
        header["multiwords"] = old["multiwords"] | {"marks": []}
    if old.get("passes"):
        header["passes"] = [_as_format_4(first, {})[0] for first in old["passes"]]
    alias = {"tokeniser.ends": "tokeniser.weights"} if "tokeniser.weights" in arrays else {}
    return header, LazyArrays([*arrays, *alias], lambda name: arrays[alias.get(name, name)])


def _as_format_3(contents: Contents) -> tuple[Json, Arrays]:
    added = _feature_arrays("features", contents.arrays)
    for number in range(len(contents.header.get("passes") or ())):
        added |= _feature_arrays(f"passes.{number}.features", contents.arrays)
    replaced = [name for name in contents.arrays if name.endswith(_LISTED_ROWS)]
    for name in replaced:
        contents.forget(name)
    kept = [name for name in contents.arrays if name not in replaced]
    return _header(contents.header), overlaid(LazyArrays(kept, contents.arrays.__getitem__), added)


def _header(old: Json) -> Json:
    """A file of format 2 may be one of format 1 that was saved again, so each field is asked."""
    header = dict(old)
    header["plain_typography"] = header["restores_case"] = header.pop("normalises", False)
    for name in ("hmm", "tagging"):
        settings = old[name]["guesser"].items()
        guesser = {_GUESSER_NAMES.get(key, key): value for key, value in settings}
        header[name] = old[name] | {"guesser": guesser}
    if exponents := old.get("exponents"):
        header["exponents"] = {f"word by {side} tags": power for side, power in exponents.items()}
    if old.get("multiwords"):
        header["multiwords"] = {"rivals": {}, "endings": {}} | old["multiwords"]
        cutting = old.get("cutting") or {"free": {}, "longest": 0, "abbreviations": {}}
        header["cutting"] = cutting | {"reads_words": bool(old.get("cutting"))}
        header["cutting"] |= {"knows_prose": False, "is_stopless": False, "clitics": []}
    if old["grammar"]:
        header["grammar"] = _program(old["grammar"], old.get("grammar_texts") or [])
    if old.get("passes"):
        header["passes"] = list(map(_header, old["passes"]))
    return header


def _feature_arrays(prefix: str, arrays: Arrays) -> dict[str, Array]:
    """Both formats list every row's weights, and have no cascade. Format 1 charges nothing for a
    reading that is new to a word.
    """
    from wfst_tagger.scoring.learned import laid_out

    if not (features := part(prefix, arrays)):
        return {}
    added = laid_out(features) | {"decisive": array("f", [1e20])}
    if "contending" in features:
        added["novelty_power"] = array("f", [2])
    else:
        added |= {"contending": array("f", [7]), "novelty_power": array("f", [0])}
    return nested(prefix, added)


def _program(old: Json, grammar_texts: list[Json]) -> Json:
    """Formats 1 and 2 mark a sub-reading on each atom. It moves to the test or the rule."""
    from wfst_tagger.rules.syntax.numbers import ANY_LEVEL, NOTHING, Kind, SetKind
    from wfst_tagger.rules.syntax.script import Set, union_of
    from wfst_tagger.rules.syntax.tags import atom_of

    atoms = {">>>": 0, "<<<": 1, atom_of(Kind.ANY, "*"): 2}
    new_atoms = [atoms.setdefault(_atom(*atom[:3]), len(atoms)) for atom in old["atoms"]]
    marks = [(*atom, "")[3] for atom in old["atoms"]]
    atom_levels = [ANY_LEVEL if mark == "*" else int(mark or 0) for mark in marks]
    sets: list[Set] = []
    numbers, levels = {NOTHING: NOTHING}, {NOTHING: 0}
    for number, (kind, operands) in enumerate(old["sets"]):
        if kind == _LIST:
            rest = iter(operands)
            members = [list(islice(rest, size)) for size in rest]
            found = (atom_levels[atom] for member in members for atom in member)
            renamed = (tuple(new_atoms[atom] for atom in member) or (2,) for member in members)
            sets.append(Set(SetKind.LIST, tuple(renamed)))
        else:
            found = (levels[operand] for operand in operands)
            joined = union_of([numbers[operand] for operand in operands])
            operators = joined.operators.replace("|", _OPERATORS.get(kind, "|"))
            sets.append(joined._replace(operators=operators))
        if kind in (_SAME_MEMBER, _SAME_SUBSET):
            variable = SetKind.SAME_MEMBER if kind == _SAME_MEMBER else SetKind.SAME_SUBSET
            sets.append(Set(variable, operands=(len(sets) - 1,), name=str(number)))
        numbers[number], levels[number] = len(sets) - 1, max(found, key=abs, default=0)

    tests = []
    for flags, offset, target, barrier, careful_barrier, *rest_of_test in old["tests"]:
        named = numbers[target], numbers[barrier], numbers[careful_barrier]
        tests.append([flags, offset, *named, *rest_of_test, levels[target]])
    rules = []
    for operation, target, *rest_of_rule in old["rules"]:
        place = rest_of_rule[7:] or [0, -1]  # format 1 does not say where in which grammar
        rules.append([operation, numbers[target], *rest_of_rule[:7], *place, levels[target]])
    text = "\n".join(text for texts in grammar_texts for text in texts["texts"].values())
    left_to_right = bool(re.search(r"(?im)^\s*SUBREADINGS\s*=\s*L", text))
    program = {"atoms": list(atoms), "sets": sets, "tests": tests, "rules": rules}
    return program | {"left_to_right": left_to_right}


def _atom(text: str, is_pattern: bool, ignores_case: bool) -> str:
    from wfst_tagger.rules.syntax.numbers import Kind
    from wfst_tagger.rules.syntax.tags import atom_of

    if not text:  # it only says that the sub-reading exists
        return atom_of(Kind.ANY, "*")
    if is_pattern:
        return atom_of(Kind.PATTERN, "(?i)" * ignores_case + text)
    return atom_of(Kind.CASELESS, text.casefold()) if ignores_case else text
