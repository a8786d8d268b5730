"""Everything that training produces, checked and ready for the kernel."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from typing import TYPE_CHECKING

from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import Machine, fused
from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, grouped, part
from wfst_tagger.dictionaries.morphology import Morphology
from wfst_tagger.equivalents import Equivalents
from wfst_tagger.files import FilePath
from wfst_tagger.lattices.builder import Estimate, LatticeBuilder
from wfst_tagger.lattices.views import LabelView
from wfst_tagger.lemmas.lemmatiser import LemmaTables
from wfst_tagger.lexicon.lexicon import Guesser, Lexicon
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.lexicon.wordlist import WordList
from wfst_tagger.model import file
from wfst_tagger.model.header import Header, Search, check_types
from wfst_tagger.model.old_formats import upgraded
from wfst_tagger.records import lazy
from wfst_tagger.scoring.learned import FeatureWeights

if TYPE_CHECKING:
    from wfst_tagger.dictionaries.counts import WordCounts
    from wfst_tagger.dictionaries.places import HunspellFiles
    from wfst_tagger.tokenising.tokeniser import Tokeniser
    from wfst_tagger.word_models.table import NgramTable

LEARNED_MACHINES = ("learned bigram", "learned skip", "learned trigram", "counted bigram")


class Weights:
    """One way to weigh a sentence: the costs of its lattice's arcs, and the machines over it."""

    def __init__(self, model: Model, search: Search, features: FeatureWeights | None = None):
        self._model, self._search, self._features = model, search, features
        self.beam = float(search.beam)
        self.is_guided = features is not None and model.method == "guided"
        Guesser(model.lexicon, search.guesser)  # which checks its settings
        if not self.beam > 0:
            raise ValueError("its beam is not above 0")

    @property
    def machines(self) -> list[Machine]:
        return list(map(self._model.machine, self._search.machines))

    @lazy
    def fused_machines(self) -> list[Machine]:
        """For the kernel: fewer machines, that weigh a path as `machines` do."""
        with file.checking(self._model.name):
            if self.is_guided and len(self.machines) < 3:
                raise ValueError("it lacks a machine")
            return fused(self.machines)

    def builder(self, sources: Sources, views: Sequence[LabelView] = ()) -> LatticeBuilder:
        """A new lattice builder, for one thread. `views` follow the model's own."""
        model, guesser = self._model, self._search.guesser
        builder = LatticeBuilder(
            model.tagset, model.lexicon, guesser, sources, model.lemmas, self._features,
            plain_typography=model.header.plain_typography,
            restores_case=model.header.restores_case,
            has_clitics=model.has_clitics, accents=model.header.accents,
        )  # fmt: skip
        estimate = Estimate(model.header.word_estimate)
        builder.weigh_words_by(estimate, model.word_bigram, model.header.pair_power)
        builder.read_views([*model.views, *views])
        return builder


class Model:
    """A header and flat arrays, and the read-only objects that give them meaning.

    Every model holds its `hmm`, since only that can compare different words. The weights for
    `tagging` may be the same ones, or others.
    """

    def __init__(self, header: Header, arrays: Arrays, name: str = "the model"):
        self.header, self.arrays, self.name = header, arrays, name
        self.file_format = file.VERSION  # of the file that it came from, for `info` to show
        self.tagset = TagSet(header.tags, part("tags", arrays))
        forms, lemmas = Symbols(part("forms", arrays)), Symbols(part("lemmas", arrays))
        self.lexicon = Lexicon(forms, lemmas, len(self.tagset), part("lexicon", arrays))
        self.word_list = WordList(part("wordlist", arrays), name)  # which training has seen
        obeyed = part("obeyed", arrays)
        self.obeyed_list = WordList(obeyed, name) if obeyed else WordList.of(())
        self.views = [
            LabelView(part(f"views.{n}", arrays), len(self.tagset)) for n in range(header.views)
        ]
        self._machines: dict[str, Machine] = {}
        self.equivalents = Equivalents(header.preferred_signs)
        self.temperature = max(float(header.temperature), 0.01)
        self.has_clitics = bool(header.cutting and header.cutting["clitics"])
        self.lemmas = features = None
        if lemmatiser := part("lemmatiser", arrays):
            self.lemmas = LemmaTables(lemmatiser, len(lemmas)), lemmatiser["weights"]
            Ranker(lemmatiser["weights"])
        if learned := part("features", arrays):
            features = FeatureWeights(learned, self.tagset.part_count)
        for view in ("pos", "common"):
            labels = memoryview(self.tagset.arrays[view])
            is_whole = labels.format == "i" and len(labels) == len(self.tagset)
            if not is_whole or not 0 <= min(labels) <= max(labels) < len(labels):
                raise ValueError(f"the array {view} holds an index that is out of range")
        Estimate(header.word_estimate)
        if not all(0 <= weight <= 1 for weight in (header.pair_power, header.tagger_weight or 0)):
            raise ValueError("a weight is out of range")
        self.hmm, self.tagging = Weights(self, header.hmm), Weights(self, header.tagging, features)

    @classmethod
    def load(cls, path: FilePath) -> Model:
        return cls._checked(file.read(path), str(path))

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> Model:
        return cls._checked(file.decode(data, name), name)

    @classmethod
    def _checked(cls, contents: file.Contents, name: str) -> Model:
        with file.checking(name):
            header, arrays = upgraded(contents)
            model = cls(Header.from_json(header), arrays, name)
            model.file_format = contents.version
            if not model.lexicon.words:
                raise ValueError("its lexicon is empty")
            for machine in model.header.tagging.machines:
                model.machine(machine)
        return model

    def __reduce__(self) -> tuple[object, ...]:
        return Model.from_bytes, (bytes(file.encode(self.header.to_json(), self.arrays)), self.name)

    def save(self, path: FilePath) -> None:
        file.write(path, self.header.to_json(), self.arrays)

    def changed(self, header: Header, arrays: Arrays | None = None) -> Model:
        """A model like this one, with another header, and these arrays added or replaced."""
        return Model(header, {**self.arrays, **(arrays or {})}, self.name)

    def with_views(self, views: Sequence[LabelView]) -> Model:
        """With these views after its own."""
        numbered = enumerate(views, len(self.views))
        arrays = grouped({f"views.{number}": view.arrays for number, view in numbered})
        return self.changed(self.header.replace(views=len(self.views) + len(views)), arrays)

    @property
    def view_count(self) -> int:
        return len(View) + len(self.views)

    @property
    def method(self) -> str:
        return str(self.header.options.method)

    @property
    def is_learned(self) -> bool:
        return self.header.epochs is not None

    @property
    def has_lemmas(self) -> bool:
        return self.lemmas is not None

    @lazy
    def generative(self) -> Weights:
        """The weights that compare different words: the HMM's, as a user's design changes them."""
        if self.header.design is None:
            return self.hmm
        if not self.is_learned:
            return self.tagging
        designed = [name for name in self.header.tagging.machines if name not in LEARNED_MACHINES]
        hmm = self.header.hmm
        return Weights(self, hmm._replace(machines=list(dict.fromkeys([*hmm.machines, *designed]))))

    def word_bigram(self) -> Machine:
        return self.machine("word bigram")

    @lazy
    def word_model(self) -> NgramTable | None:
        if not (arrays := part("word_model", self.arrays)):
            return None
        from wfst_tagger.word_models.table import NgramTable

        with file.checking(self.name):
            return NgramTable(arrays)

    @lazy
    def dictionary(self) -> Morphology | None:
        with file.checking(self.name):
            return Morphology(part("dictionary", self.arrays)) if self.header.dictionary else None

    def dictionary_files(self) -> HunspellFiles | None:
        from wfst_tagger.dictionaries.places import HunspellFiles

        if not self.header.dictionary:
            return None
        try:
            aff, dic = (zlib.decompress(self.arrays[f"dictionary.{end}"]) for end in ("aff", "dic"))
        except (zlib.error, KeyError) as fault:
            raise file.damaged(self.name, fault) from None
        return HunspellFiles(self.header.dictionary, aff, dic)

    @lazy
    def raw_words(self) -> WordCounts | None:
        if not (arrays := part("raw", self.arrays)):
            return None
        from wfst_tagger.dictionaries.counts import WordCounts

        with file.checking(self.name):
            return WordCounts(arrays)

    def tokeniser(self, sources: Sources) -> Tokeniser:
        from wfst_tagger.tokenising.tokeniser import Cutting, Tokeniser

        with file.checking(self.name):
            if self.header.multiwords is None or self.header.cutting is None:
                raise ValueError("it has no tokeniser")
            check_types([self.header.cutting], Cutting, "cutting")
            arrays, cutting = part("tokeniser", self.arrays), self.header.cutting
            pos_of = self.tagset.arrays["pos"]
            return Tokeniser(arrays, self.header.multiwords, cutting, self.lexicon, pos_of, sources)

    def machine(self, name: str) -> Machine:
        """A machine is checked and indexed when it is first asked for."""
        if name not in self._machines:
            with file.checking(self.name):
                self._machines[name] = self._stored_machine(name, f"machines.{name}")
        return self._machines[name]

    def passes(self) -> list[Model]:
        """The models whose tags are this one's features."""
        with file.checking(self.name):
            headers = enumerate(map(Header.from_json, self.header.passes or ()))
            return [
                Model(header, part(f"passes.{n}", self.arrays), self.name) for n, header in headers
            ]

    def acceptors(self) -> list[Machine]:
        with file.checking(self.name):
            named = enumerate(self.header.acceptors)
            return [self._stored_machine(name, f"acceptors.{n}") for n, name in named]

    def _stored_machine(self, name: str, prefix: str) -> Machine:
        machine = Machine(name, part(prefix, self.arrays))
        if machine.view_count > self.view_count:
            raise ValueError(f"the machine {name} reads a view that it lacks")
        return machine
