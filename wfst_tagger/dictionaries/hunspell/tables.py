"""Lays a dictionary out as flat arrays: for stripping a word's affixes, and as a machine."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import accumulate, chain
from typing import Protocol, TypeVar

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, grouped, nested
from wfst_tagger.dictionaries.hunspell.files import Files, Flags, Rule
from wfst_tagger.dictionaries.hunspell.labels import labels_in, labels_of_rule, lemma_in
from wfst_tagger.dictionaries.hunspell.settings import ONLY_IN_CAPITALS, has_only_capitals
from wfst_tagger.files.cache import Compiled

T = TypeVar("T", bound=Hashable)


class Machine(Protocol):
    def arrays(self) -> Arrays: ...
    def alphabet(self) -> str: ...


def compile_files(
    files: Files, build_machine: Callable[[Files, Callable[[Flags], int]], Machine] | None = None
) -> Compiled:
    """Only a search for near words needs the machine."""
    texts = {"": 0}  # labels and lemmas
    flag_sets, strips = dict[Flags, int](), dict[str, int]()
    conditions: dict[tuple[str, ...], int] = {}
    machine = build_machine and build_machine(files, lambda flags: _number(flag_sets, flags))
    stems = dict(sorted((_capitalised(files) | files.stems).items()))
    continued = {flag for rule in files.suffixes for flag in rule.then}

    def side(rules: list[Rule]) -> Arrays:
        by_text: dict[str, list[list[int]]] = {}
        for rule in sorted(rules, key=lambda rule: rule.strip)[::-1]:  # the last is tried first
            row = [rule.flag, rule.crosses, rule.flag in continued, _number(strips, rule.strip)]
            row += [_number(flag_sets, rule.then), _number(conditions, rule.condition)]
            row.append(_number(texts, labels_of_rule(rule)))
            by_text.setdefault(rule.add, []).append(row)
        return {
            "firsts": array("i", accumulate(map(len, by_text.values()), initial=0)),
            "rows": array("i", chain.from_iterable(chain(*by_text.values()))),
            **nested("texts", Symbols.of(list(by_text)).arrays),
        }

    parts = {"prefixes": side(files.prefixes), "suffixes": side(files.suffixes)}
    places = [place for group in conditions for place in group]
    fields = [files.fields.get((s, n), "") for s, group in stems.items() for n in range(len(group))]
    parts["machine"] = machine.arrays() if machine else {}
    parts["fields"] = {
        "labels": array("i", [_number(texts, labels_in(described)) for described in fields]),
        "lemmas": array("i", [_number(texts, lemma_in(described)) for described in fields]),
        **nested("texts", Symbols.of(list(texts)).arrays),
    }
    parts |= {
        "stems": Symbols.of(list(stems)).arrays,
        "entries": _runs(
            [[_number(flag_sets, flags) for flags in group] for group in stems.values()]
        ),
        "strips": Symbols.of(list(strips)).arrays,
        "conditions": {"firsts": array("i", accumulate(map(len, conditions), initial=0))},
        "places": _runs([[p[0] == "^", *map(ord, p.removeprefix("^"))] for p in places]),
    }
    parts["flags"] = _runs(list(map(sorted, flag_sets)))
    in_rules = {flag for rule in files.settings.rules for flag, _ in rule}
    ruled = (s[:1] for s, group in stems.items() if in_rules and any(in_rules & f for f in group))
    header = {
        "settings": vars(files.settings),
        "notices": files.notices,
        "alphabet": machine.alphabet() if machine else "",
        "has_continuations": bool(continued) or any(rule.then for rule in files.prefixes),
        "rule_starts": "".join(sorted(set(ruled))),
        "has_phrases": any(" " in stem for stem in stems),
    }
    return Compiled(header, {name: memoryview(group) for name, group in grouped(parts).items()})


def _number(numbers: dict[T, int], item: T) -> int:
    return numbers.setdefault(item, len(numbers))


def _runs(rows: Sequence[Sequence[int]]) -> Arrays:
    items: Iterable[int] = chain.from_iterable(rows)
    return {"firsts": array("i", accumulate(map(len, rows), initial=0)), "items": array("i", items)}


def _capitalised(files: Files) -> dict[str, list[Flags]]:
    """What a word in capitals is looked up as, for each stem that has capitals inside."""
    settings, found = files.settings, dict[str, list[Flags]]()
    step = -1 if "COMPLEXPREFIXES" in settings.switches else 1
    for stem, entries in files.stems.items():
        if (word := stem[::step])[1:] != word[1:].lower():
            for flags in entries:
                is_forbidden = settings.flag("FORBIDDENWORD") in flags
                if not is_forbidden and (flags or not has_only_capitals(word)):
                    key = settings.capitalised(settings.lower(word))[::step]
                    found.setdefault(key, [flags | {ONLY_IN_CAPITALS}])
    return found
