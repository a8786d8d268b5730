"""Why each word got its tag: the cost of each reading, machine by machine."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from wfst_tagger.automata.machine import BREACH
from wfst_tagger.automata.path import Path
from wfst_tagger.errors import TaggerError
from wfst_tagger.lattices.builder import feature_costs, origin
from wfst_tagger.sentence import sub_labels
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.sentence_machines import phase_names

FEATURES_SHOWN = 5
Costs = dict[str, float]


class Option(NamedTuple):
    """A reading, on the best path that has it."""

    lemma: str
    tag: str
    margin: float  # that path's cost, less the best path's
    breaches: int  # that path's breaches of hard rules, less the best path's
    costs: Costs  # what each machine charges at this word
    broken: list[str]  # the hard rules that remove the reading there


class WordExplanation(NamedTuple):
    form: str
    options: list[Option]  # the chosen one first, then by margin
    features: list[tuple[str, float]]  # those that most favour it over the runner-up, or not


class Explanation(NamedTuple):
    words: list[WordExplanation]
    end: Costs  # what each machine charges for the sentence's end
    cost: float
    breaches: int


class Explainer:
    """One sentence, searched with no beam, so that every reading has its margin."""

    def __init__(self, engine: Engine, forms: Sequence[str]):
        self._decoder, self.forms = engine.exact().load(forms), forms
        self._builder, self._lattice = self._decoder.builder, self._decoder.builder.lattice
        self._rules = engine.additions.rules.program.rules
        self._word_costs = self._builder.word_costs()
        while True:
            graph = self._decoder.graph()
            self._through = graph.costs_through()
            self._paths = [graph.path_through(arc) for arc in range(len(self._through))]
            self._cost, self._best = graph.shortest(1)[0]
            if not self._decoder.tighten(self._paths):
                break

    def explain(self, most: int | None = None) -> Explanation:
        """The best path, with up to `most` readings of each word."""
        words = []
        for word, form in enumerate(self.forms):
            arcs = self._ranked(word)[:most]
            options = [self._option(word, arc) for arc in arcs]
            words.append(WordExplanation(form, options, self._features(word, arcs)))
        breaches = self._decoder.breaches(Path(self._cost, self._best))
        cost = self._cost - breaches * BREACH + sum(self._word_costs)
        return Explanation(words, self._charges(self._best)[0][-1], cost, breaches)

    def why_not(self, word: int, wanted: str) -> Explanation:
        """The best path on which a word has a tag that holds `wanted`."""
        if not 0 <= word < len(self.forms):
            raise TaggerError(f"there is no word {word + 1}; the sentence has {len(self.forms)}")
        tags = {arc: str(self._decoder.tag_on(word, arc)) for arc in self._ranked(word)}
        labels = set(sub_labels(wanted))
        arc = next((arc for arc, tag in tags.items() if labels <= set(sub_labels(tag))), None)
        if arc is None:
            raise TaggerError(
                f"neither the lexicon nor the guesser gives {self.forms[word]!r} a reading with "
                f"{wanted}; a --lexicon entry can add one"
            )
        path = self._paths[arc]
        costs, broken = self._charges(path)
        words = []
        for at, form in enumerate(self.forms):
            option = Option(*self._reading(at, path[at]), 0, 0, costs[at], broken[at])
            words.append(WordExplanation(form, [option], []))
        breaches = self._decoder.breaches(Path(self._through[arc], path))
        cost = self._through[arc] - breaches * BREACH + sum(self._word_costs)
        return Explanation(words, costs[-1], cost, breaches)

    def confidences(self, temperature: float) -> list[dict[str, float]]:
        """For each word, the probability of each tag."""
        shares = self._decoder.confidences(temperature)
        return [
            {str(self._decoder.tag_on(word, arc)): shares[arc] for arc in self._ranked(word)}
            for word in range(len(self.forms))
        ]

    def broken_by(self, word: int, rank: int) -> list[str]:
        """The hard rules against a word's reading, while the other words keep their best."""
        path = [*self._best[:word], self._ranked(word)[rank], *self._best[word + 1 :]]
        return self._charges(path)[1][word]

    def _ranked(self, word: int) -> list[int]:
        arcs = self._lattice.arcs_of(word)
        return sorted(arcs, key=lambda arc: (arc != self._best[word], self._through[arc]))

    def _rank(self, word: int, arc: int) -> int:
        return arc - self._lattice.arcs_of(word).start

    def _reading(self, word: int, arc: int) -> tuple[str, str]:
        reading = self._builder.readings_on([arc], [word])[0]
        return reading.lemma, str(reading.tag)

    def _option(self, word: int, arc: int) -> Option:
        chosen = arc == self._best[word]
        costs, broken = self._charges(self._best if chosen else self._paths[arc])
        breaches = round((self._through[arc] - self._cost) / BREACH)
        margin = 0 if chosen else self._through[arc] - self._cost - breaches * BREACH
        return Option(*self._reading(word, arc), margin, breaches, costs[word], broken[word])

    def _charges(self, path: list[int]) -> tuple[list[Costs], list[list[str]]]:
        """A path's costs and broken hard rules, at each word and then at the end."""
        costs = [self._arc_costs(word, arc) for word, arc in enumerate(path)]
        for charged, cost in zip(costs, self._word_costs, strict=True):
            charged |= {"word": cost} if cost else {}
        costs.append({})
        broken: list[list[str]] = [[] for _ in costs]
        labels = [self._lattice.labels(arc) for arc in path]
        for machine in self._decoder.machines + self._decoder.acceptors:
            for name, start in zip(phase_names(machine), machine.starts, strict=True):
                for word, weight in enumerate(machine.weights_along(start, labels)):
                    if weight >= BREACH:
                        broken[min(word, len(path) - 1)].append(name)
                    elif weight:
                        costs[word][name] = costs[word].get(name, 0) + weight
        for word, number in (
            self._decoder.checker.breaches_of(path) if self._decoder.checker else ()
        ):
            rule = self._rules[number]
            if rule.weight is None:
                broken[word].append(rule.label)
            else:
                costs[word][rule.label] = costs[word].get(rule.label, 0) + rule.weight
        return costs, broken

    def _arc_costs(self, word: int, arc: int) -> Costs:
        scored = {name: costs[arc] for name, costs in self._decoder.scored}
        unscored = self._lattice.weight(arc) - sum(scored.values())
        return {origin(self._builder, word, self._rank(word, arc)): unscored} | scored

    def _features(self, word: int, arcs: list[int]) -> list[tuple[str, float]]:
        gains = defaultdict[str, float](float)
        for sign, arc in zip((-1, 1), arcs if len(arcs) > 1 else (), strict=False):
            for name, cost in feature_costs(self._builder, word, self._rank(word, arc)):
                gains[name] += sign * cost
        return sorted(gains.items(), key=lambda item: -abs(item[1]))[:FEATURES_SHOWN]
