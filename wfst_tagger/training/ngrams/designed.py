"""Adds a design's n-grams to a model, with their weights as given or as tuned."""

from collections.abc import Mapping, Sequence

from wfst_tagger.automata.machine import Machine
from wfst_tagger.model import Model
from wfst_tagger.scoring.hints import Hinter
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.design import Design
from wfst_tagger.training.ngrams.counted import with_machines
from wfst_tagger.training.ngrams.estimates import machines_of
from wfst_tagger.training.ngrams.tuning import accuracy_under
from wfst_tagger.training.ngrams.windows import Windows
from wfst_tagger.training.progress import Progress
from wfst_tagger.training.settings import COUNTED_METHODS

COUNTED_WEIGHTS = (0.0, 0.25, 0.5, 0.75, 1.0)
BESIDE_LEARNED_WEIGHTS = (0.0, 0.1, 0.2, 0.4, 0.7, 1.0)
ROUNDS = 2


class Designed:
    """A counted method has only the n-grams. A learned one has them beside its own machines."""

    def __init__(self, model: Model, design: Design, windows: Windows):
        self._design, self._is_counted = design, design.method in COUNTED_METHODS
        self._families = {n.name: machines_of(n, design, windows) for n in design.ngrams}
        self._model = model.with_views(list(windows.views.values()))

    def model(self, tuned: Mapping[str, float]) -> Model:
        model = with_machines(self._model, list(map(self._apart, self._machines(tuned))))
        return model.changed(model.header.replace(exponents=dict(tuned) or None))

    def tuned(
        self, dev: Sequence[Sentence], hinter: Hinter | None, progress: Progress
    ) -> dict[str, float]:
        """The weights that coordinate ascent finds."""
        engine = Engine.of(self._model).replace(hinter=hinter)
        choices = COUNTED_WEIGHTS if self._is_counted else BESIDE_LEARNED_WEIGHTS
        results: dict[tuple[float, ...], float] = {}

        def accuracy(weights: dict[str, float]) -> float:
            if (key := tuple(weights.values())) not in results:
                results[key] = accuracy_under(engine, self._machines(weights), dev)
            return results[key]

        best = {ngram.name: ngram.start for ngram in self._design.ngrams if ngram.weight is None}
        for name in progress(list(best) * ROUNDS, "tuning weights"):
            best = max([best, *(best | {name: weight} for weight in choices)], key=accuracy)
        return best

    def _machines(self, tuned: Mapping[str, float]) -> list[Machine]:
        machines = [] if self._is_counted else self._model.tagging.machines
        for ngram in self._design.ngrams:
            if weight := tuned.get(ngram.name, ngram.weight):
                machines += [machine.raised(weight) for machine in self._families[ngram.name]]
        return machines

    def _apart(self, machine: Machine) -> Machine:
        """Under another name, if its own is that of a different machine in the model."""
        if f"machines.{machine.name}.starts" not in self._model.arrays:
            return machine
        stored = self._model.machine(machine.name).arrays
        if all(bytes(stored[name]) == bytes(values) for name, values in machine.arrays.items()):
            return machine
        return Machine(f"{machine.name} of the design", machine.arrays)
