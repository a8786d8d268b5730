"""A whole tagger as stock files, which need plain composition and nothing else."""

import math
import re
import string
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from urllib.parse import quote

from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.automata.graph import IDENTITY
from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import Machine
from wfst_tagger.files import FilePath
from wfst_tagger.inspection.machine_files import Symbols, remove_machines, save, write_machines
from wfst_tagger.inspection.plain_constraints import PlainConstraints, unnamed_labels
from wfst_tagger.inspection.plain_guesser import Guesses, PlainGuesser
from wfst_tagger.inspection.plain_phases import PlainPhases
from wfst_tagger.inspection.plain_words import LISTING, NO_LEMMA, Label, PlainWords
from wfst_tagger.lexicon.lexicon import SHAPE_NAMES, shape_of
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.sentence_machines import phase_names

INITIAL = "<initial>"
GUESSED_WORD = 30.0  # so a word that the lexicon lists takes the lexicon's readings

NOTES = f"""\
A whole tagger. Each machine is here as OpenFst (.fst), AT&T text (.att) and HFST (.hfst).

lexicon    a word's letters : one symbol for a reading, lemma<LABEL><LABEL>; -log p(tag | word)
NN-*       compose a sentence's readings with these, in order, and take the shortest path

Put {INITIAL} before a sentence's first word that has a letter or a digit. A letter that
symbols.txt lacks is {IDENTITY}, and a space is @_SPACE_@.
A guessed reading has the lemma {NO_LEMMA}. Any word may take a guess by its suffix,
for {{guess:g}} more.
Where two words have the same reading, a number such as @2@ tells them apart.
NN-tags turns readings into tags; the machines after it read those.
One tagging may have several paths, of which the cheapest has the right cost.
"""
TRANSDUCER_NOTES = """
The lexicon lists every word of the tagger's analyser or guesser.
"""
CUT_NOTES = f"""
The lexicon could not list every word of the tagger's analyser or guesser. {LISTING} has the words
that it does list, with {INITIAL} before those that it has for a sentence's start. Any other word
is guessed by its suffix.
"""
CONSTRAINT_NOTES = """
NN-constraint-* are the regular constraints. Each adds its weights, and {breach:g} to a tagging that
it rejects, so a sentence always has a path. A guess costs more than all their breaches. On a long
sentence, take each word's least weight off its readings first, or their sum loses precision.
A tag has a symbol, numbered as above, for each class of the forms and lemmas that they name.
The lexicon lists those forms and lemmas. A word that it does not list matches no lemma.
"""


class _Symbols(Symbols):
    def written(self) -> list[str]:
        """Readings stay as they are, so that `--analyser` can read them back."""
        spaced = (name.replace(" ", "@_SPACE_@") or "@0@" for name in self)
        return [re.sub(r"[\0-\x1f]", lambda found: quote(found[0]), name) for name in spaced]


def export_standalone(engine: Engine, folder: FilePath) -> list[str]:
    """Write the files, and return the machines' names. A learned model gives its HMM."""
    tagger = StandaloneTagger(engine)
    machines = list(tagger.machines(symbols := _Symbols()))
    remove_machines(folder, "[0-9][0-9]-*")
    save(Path(folder, "README.txt"), tagger.notes().encode())
    if tagger.words.is_cut:
        lines = (f"{INITIAL * opens}{form}\n" for form, opens in sorted(tagger.words.readings))
        save(Path(folder, LISTING), "".join(lines).encode())
    else:
        Path(folder, LISTING).unlink(missing_ok=True)
    return write_machines(folder, machines, symbols)


class StandaloneTagger:
    def __init__(self, engine: Engine):
        self._model = model = engine.model
        self._weights = model.hmm if model.is_learned else model.tagging
        self._constraints = constraints = PlainConstraints(engine)
        self._has_transducers = engine.sources.has_child
        self._read = {m.view(state) for m in self._weights.machines for state in range(len(m))}
        self._read |= constraints.views
        self._view_count = model.view_count + len(engine.additions.views)
        # The views that a symbol for a tag has: those that read no word, and the constraints'.
        self._by_tag: dict[int, Sequence[int]] = {View.TAG: range(len(model.tagset))}
        for number, view in enumerate(model.views, len(View)):
            if not view.reads_words:
                self._by_tag[number] = view.arrays["tag_classes"]
        self._by_tag |= {n: unnamed_labels(view) for n, view in constraints.word_views.items()}
        # A listed word must not take a guess to get round the constraints.
        self._guess_cost = GUESSED_WORD + constraints.breach * len(constraints.machines)
        named = constraints.named("forms") + constraints.named("lemmas")
        self.words = PlainWords(engine, self._weights, self._read, named)

    def notes(self) -> str:
        notes = NOTES.format(guess=self._guess_cost)
        if self._has_transducers:
            notes += CUT_NOTES if self.words.is_cut else TRANSDUCER_NOTES
        if self._constraints.machines:
            notes += CONSTRAINT_NOTES.format(breach=self._constraints.breach)
        return notes

    def machines(self, symbols: Symbols) -> Iterator[tuple[str, Fst]]:
        guessed = [
            self._tag_alone(n, str(tag)) for n, tag in enumerate(self._model.tagset.tags) if n
        ]
        listed = (reading for word in self.words.readings.values() for reading, _ in word)
        tag_of = {reading: self._tag_of(reading) for reading in sorted({*guessed, *listed})}
        label_of = _numbered(tag_of, symbols, with_lemmas=True)
        tag_label_of = _numbered(sorted(set(tag_of.values())), symbols, with_lemmas=False)
        yield "lexicon", self._lexicon(label_of, symbols)

        pynini = load_pynini()
        to_tags = pynini.Fst()
        to_tags.set_start(to_tags.add_state()).set_final(0)
        for reading, label in label_of.items():
            to_tags.add_arc(0, pynini.Arc(label, tag_label_of[tag_of[reading]], 0, 0))
        on_tags = list(filter(self._reads_only_tags, self._weights.machines))
        on_words = [machine for machine in self._weights.machines if machine not in on_tags]
        steps = [*_phases(on_words, label_of), ("tags", to_tags), *_phases(on_tags, tag_label_of)]
        steps += _phases(self._constraints.machines, tag_label_of, have_windows=False)
        yield from ((f"{number:02} {name}", fst) for number, (name, fst) in enumerate(steps, 1))

    def _reads_only_tags(self, machine: Machine) -> bool:
        return all(machine.view(state) in self._by_tag for state in range(len(machine)))

    def _tag_alone(self, tag: int, written_tag: str) -> Label:
        views = (
            self._by_tag[view][tag] if view in self._by_tag and view in self._read else -1
            for view in range(self._view_count)
        )
        return Label(tag, written_tag, NO_LEMMA, tuple(views))

    def _tag_of(self, reading: Label) -> Label:
        """Its tag, and what the constraints ask of its form and lemma."""
        alone = self._tag_alone(reading.tag, reading.written_tag)
        views = list(alone.views)
        for view in self._constraints.word_views:
            views[view] = reading.views[view]
        return alone._replace(views=tuple(views))

    def _lexicon(self, label_of: dict[Label, int], symbols: Symbols) -> Fst:
        pynini, tags = load_pynini(), self._model.tagset.tags
        alphabet = {letter for form, _ in self.words.readings for letter in form}
        alphabet |= set(string.ascii_letters + string.digits + string.punctuation)
        letters = {letter: symbols[letter] for letter in [*sorted(alphabet), IDENTITY]}
        guessed = [0, *(label_of[self._tag_alone(n, str(tags[n]))] for n in range(1, len(tags)))]
        guesser = PlainGuesser(self._model, letters)

        def words(shapes: Sequence[str], initial: bool) -> Fst:
            listed = {
                form: [(label_of[reading], weight) for reading, weight in readings]
                for (form, opens), readings in self.words.readings.items()
                if opens == initial and SHAPE_NAMES[shape_of(form, initial)] in shapes
            }
            fst = _listing(listed, letters)
            for shape in shapes:
                endings = _ReadingStates(guessed, self._guess_cost)
                fst.union(guesser.transducer(shape, endings.of_guesses))
            return fst

        usual = [shape for shape in SHAPE_NAMES if shape not in ("capitalised", "initial")]
        marker = pynini.Fst()
        marker.add_states(2)
        marker.set_start(0).set_final(1).add_arc(0, pynini.Arc(symbols[INITIAL], 0, 0, 1))
        opening, inside = marker + words(["initial"], True), words(["capitalised"], False)
        return (marker.ques + words(usual, False)).union(opening, inside)


class _ReadingStates:
    """In one transducer, the states that write a word's readings. Words share them if they can."""

    def __init__(self, guessed: Sequence[int] = (), guess_cost: float = 0):
        self._guessed = guessed  # the label of each tag's guessed reading
        self._guess_cost = guess_cost
        self._states: dict[tuple[tuple[int, float], ...], int] = {}

    def of(self, fst: Fst, readings: Iterable[tuple[int, float]]) -> int:
        rounded, arc = tuple((label, round(w, 4)) for label, w in readings), load_pynini().Arc
        if not self._states:
            fst.set_final(self._states.setdefault((), fst.add_state()))
        if rounded not in self._states:
            self._states[rounded] = fst.add_state()
            for label, weight in rounded:
                fst.add_arc(self._states[rounded], arc(0, label, weight, self._states[()]))
        return self._states[rounded]

    def of_guesses(self, fst: Fst, guesses: Guesses) -> int:
        return self.of(
            fst, ((self._guessed[tag], self._guess_cost - math.log(p)) for tag, p in guesses)
        )


def _listing(words: dict[str, list[tuple[int, float]]], letters: dict[str, int]) -> Fst:
    """A trie of forms."""
    pynini, endings = load_pynini(), _ReadingStates()
    fst, states = pynini.Fst(), {"": 0}
    fst.set_start(fst.add_state())
    for form, readings in words.items():
        for end, letter in enumerate(form, 1):
            if form[:end] not in states:
                states[form[:end]] = target = fst.add_state()
                fst.add_arc(states[form[: end - 1]], pynini.Arc(letters[letter], 0, 0, target))
        fst.add_arc(states[form], pynini.Arc(0, 0, 0, endings.of(fst, readings)))
    return fst


def _phases(
    machines: Iterable[Machine], label_of: dict[Label, int], have_windows: bool = True
) -> Iterator[tuple[str, Fst]]:
    views = [label.views for label in label_of]
    plain_phases = PlainPhases(views, min(label_of.values()), have_windows)
    for machine in machines:
        for name, start in zip(phase_names(machine), machine.starts, strict=True):
            yield name, plain_phases.phase(machine, start)


def _numbered(labels: Iterable[Label], symbols: Symbols, with_lemmas: bool) -> dict[Label, int]:
    """Give each a new symbol, in Apertium's notation."""
    numbers, uses = {}, Counter[str]()
    for label in labels:
        lemma = re.sub("<(?=.*>)", "%3C", label.lemma) if with_lemmas else ""
        parts = (re.sub(r"[<>\s]", lambda m: quote(m[0]), p) for p in label.written_tag.split("|"))
        uses[name := lemma + "".join(f"<{part}>" for part in parts)] += 1
        numbers[label] = symbols[f"{name}@{uses[name]}@" if uses[name] > 1 else name]
    return numbers
