"""A tagger's regular constraints, with costs that OpenFst's 32-bit weights can add up."""

from wfst_tagger.automata.machine import BREACH, Machine
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import part
from wfst_tagger.lattices.views import LabelView
from wfst_tagger.tagging.engine import Engine

LEAST_BREACH = 1000.0  # far more than one tagging of a sentence costs beyond another
HEAVIEST_USES = 10  # a breach also outweighs so many of a constraint's heaviest weight


class PlainConstraints:
    """Each of `machines` accepts every tagging, at the cost `breach` if the constraint does not."""

    def __init__(self, engine: Engine):
        acceptors = engine.additions.acceptors
        weights = (abs(w) for machine in acceptors for w in _weights(machine) if w < BREACH)
        self.breach = max(LEAST_BREACH, round(HEAVIEST_USES * max(weights, default=0)))
        self.machines = list(map(self._capped, acceptors))
        self.views = {m.view(state) for m in acceptors for state in range(len(m))}
        every = [*engine.model.views, *engine.additions.views]
        numbered = enumerate(every, engine.model.view_count - len(engine.model.views))
        self.word_views = {n: view for n, view in numbered if n in self.views and view.reads_words}

    def named(self, kind: str) -> list[str]:
        """The `forms` or the `lemmas` that they name."""
        views = self.word_views.values()
        return [name for view in views for name in Symbols(part(kind, view.arrays))]

    def _capped(self, machine: Machine) -> Machine:
        def capped(weight: float) -> float:
            return self.breach if weight >= BREACH else weight

        states = [
            (
                machine.view(state),
                {label: (target, capped(weight)) for label, target, weight in machine.arcs(state)},
                machine.failure(state),
                capped(machine.final_weight(state)),
            )
            for state in range(len(machine))
        ]
        return Machine.of(f"constraint {machine.name}", states, machine.starts)


def unnamed_labels(view: LabelView) -> list[int]:
    """For each tag, the label of a word whose form and lemma the view does not name."""
    keys = Symbols(part("keys", view.arrays))
    return [keys.index(f"{tag_class} 0 0") for tag_class in view.arrays["tag_classes"]]


def _weights(machine: Machine) -> set[float]:
    states = range(len(machine))
    return {*map(machine.final_weight, states), *(a[2] for s in states for a in machine.arcs(s))}
