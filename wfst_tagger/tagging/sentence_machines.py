"""One sentence's lattice, and the machines that weigh it, as `pynini.Fst`s."""

from collections.abc import Iterator, Sequence

from wfst_tagger.automata.bridge import Fst, expanded, lattice_fst, symbol_table
from wfst_tagger.automata.machine import Machine
from wfst_tagger.tagging.engine import Engine


def phase_names(machine: Machine) -> list[str]:
    count = len(machine.starts)
    phases = ["odd", "even"] if count == 2 else [f"phase {n + 1}" for n in range(count)]
    return [machine.name] if count == 1 else [f"{machine.name} {phase}" for phase in phases]


class SentenceMachines:
    """A reading's symbol is `lemma/TAG`. Use it before its thread tags another sentence."""

    def __init__(self, engine: Engine, words: Sequence[str]):
        narrowed = engine.narrow(words) if engine.runs_rules_first else []
        self.decoder = engine.load(words, removed=[word.shut for word in narrowed])
        self._words = list(words)
        builder, readings = self.decoder.builder, dict[str, int]()
        self._labels: list[int] = []
        for word in range(len(self._words)):
            arcs = builder.lattice.arcs_of(word)
            for arc, reading in zip(
                arcs, builder.readings_on(arcs, [word] * len(arcs)), strict=True
            ):
                label = readings.setdefault(f"{reading.lemma}/{reading.tag}", len(readings) + 1)
                self._labels.append(0 if arc in self.decoder.removed else label)
        self._readings = symbol_table(readings)

    def lattice(self) -> Fst:
        forms = symbol_table(dict.fromkeys(self._words))
        inputs, builder = list(map(forms.find, self._words)), self.decoder.builder
        fst = lattice_fst(builder.lattice, self._labels, inputs, builder.word_costs())
        return fst.set_input_symbols(forms).set_output_symbols(self._readings).arcsort("olabel")

    def machines(self) -> Iterator[Fst]:
        for machine in self.decoder.machines + self.decoder.all_constraints():
            for start in machine.starts:
                fst = expanded(machine, start, self.decoder.lattice, labels=self._labels).arcsort()
                yield fst.set_input_symbols(self._readings).set_output_symbols(self._readings)
