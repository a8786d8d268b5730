"""Hard rules first, on one sentence: which readings are left for the model to choose among."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from wfst_tagger.errors import notify
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lexicon.mapping import LabelMap
from wfst_tagger.lexicon.sources import WordInput
from wfst_tagger.rules.readings import labels_for_rules, levels_of, with_levels
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.sentence import UNANALYSED, Level, Levels, Reading


class Removal(NamedTuple):
    grammar: int
    rule: int


class Narrowed(NamedTuple):
    """What the rules leave of one word."""

    readings: WordInput  # if it came with some, those that are left, as the rules wrote them
    sources: list[int | None]  # for each of those, which given one it was
    removed: dict[int, Removal]  # among its given readings, or else among the model's

    @property
    def shut(self) -> Collection[int]:
        """The ranks of the model's own readings that are removed."""
        return () if self.sources else self.removed


class HardRules:
    """One thread's working space. Grammars run one after another, as in a pipeline.

    With no `builder`, every word must come with its readings.
    """

    def __init__(self, rules: RuleSet, label_map: LabelMap, builder: LatticeBuilder | None):
        from wfst_tagger.rules.interpreter.drivers import SentenceDriver

        self._label_map, self._builder = label_map, builder
        numbered = enumerate(rules.grammars)
        self._drivers = []
        for number, grammar in numbered:
            if reshaping := grammar.compiled.header["reshaping"]:
                cause = "rules that add, remove or move words run only on cg and apertium streams"
                notify(f"{grammar.texts.main}: {cause}; {len(reshaping)} are skipped here")
            self._drivers.append(SentenceDriver(grammar.tables, rules.idle(number) + reshaping))
        self._left_to_right = any(g.compiled.header["left_to_right"] for g in rules.grammars)

    def narrow(self, forms: Sequence[str], given: Sequence[WordInput]) -> list[Narrowed]:
        given = given or [None] * len(forms)
        cohorts = self._cohorts(forms, given)
        sources: list[list[int | None]] = [list(range(len(cohort))) for cohort in cohorts]
        removed: list[dict[int, Removal]] = [{} for _ in forms]
        for grammar, driver in enumerate(self._drivers):
            for word, outcomes in enumerate(driver.run(list(forms), cohorts)):
                old, cohorts[word], sources[word] = sources[word], [], []
                for outcome in outcomes:
                    source = old[outcome.source] if outcome.source >= 0 else None
                    if outcome.removed_by < 0:
                        cohorts[word].append(outcome.levels)
                        sources[word].append(source)
                    elif source is not None:
                        removed[word][source] = Removal(grammar, outcome.removed_by)
        return list(map(self._narrowed, given, cohorts, sources, removed))

    def _cohorts(self, forms: Sequence[str], given: Sequence[WordInput]) -> list[list[Levels]]:
        if self._builder and not all(map(_readings, given)):
            self._builder.build(forms, given)
        cohorts: list[list[Levels]] = []
        for word, stated in enumerate(given):
            if stated == UNANALYSED:
                cohorts.append([(Level(forms[word], ("?",)),)])
            else:
                levels = [levels_of(reading, self._left_to_right) for reading in _readings(stated)]
                cohorts.append(levels or self._proposed(word))
        return cohorts

    def _proposed(self, word: int) -> list[Levels]:
        assert self._builder
        arcs, cohort = self._builder.lattice.arcs_of(word), list[Levels]()
        for lemma, tag, _ in self._builder.readings_on(arcs, [word] * len(arcs)):
            cohort.append((Level(lemma, tuple(labels_for_rules(tag, self._label_map))),))
        return cohort

    def _narrowed(
        self,
        given: WordInput,
        cohort: list[Levels],
        sources: list[int | None],
        removed: dict[int, Removal],
    ) -> Narrowed:
        """A reading counts as removed only if no copy of it is left."""
        removed = {source: removal for source, removal in removed.items() if source not in sources}
        if given == UNANALYSED or not _readings(given) or not cohort:
            return Narrowed(given, [], removed if set(sources) - {None} else {})
        readings = []
        for levels, source in zip(cohort, sources, strict=True):
            old = Reading("", "") if source is None else _readings(given)[source]
            readings.append(with_levels(old, levels, self._left_to_right))
        return Narrowed(tuple(readings), sources, removed)


def _readings(stated: WordInput) -> list[Reading]:
    return [reading for reading in stated or () if isinstance(reading, Reading)]
