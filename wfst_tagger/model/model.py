"""Everything that training produces, checked and ready for the kernel."""

from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, part
from wfst_tagger.files import FilePath
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lemmas.lemmatiser import LemmaTables
from wfst_tagger.lexicon.guesser import Guesser
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.lexicon.wordlist import WordList
from wfst_tagger.model import file
from wfst_tagger.model.header import Header, Search
from wfst_tagger.model.old_formats import upgraded
from wfst_tagger.scoring.learned import FeatureWeights
from wfst_tagger.tokenising.tokeniser import Tokeniser


class Weights:
    """One way to weigh a sentence: the costs of its lattice's arcs, and the machines over it."""

    def __init__(self, model: "Model", search: Search, features: FeatureWeights | None = None):
        self._model, self._search, self._features = model, search, features
        self.beam = float(search.beam)
        self.is_guided = features is not None and model.method == "guided"
        Guesser(model.lexicon, search.guesser)  # which checks its settings
        if not self.beam > 0:
            raise ValueError("its beam is not above 0")

    @property
    def machines(self) -> list[Machine]:
        return list(map(self._model.machine, self._search.machines))

    def builder(self, sources: Sources) -> LatticeBuilder:
        """A new lattice builder, for one thread."""
        model, guesser = self._model, self._search.guesser
        return LatticeBuilder(
            model.tagset, model.lexicon, guesser, sources, model.lemmas, self._features,
            plain_typography=model.header.plain_typography,
            restores_case=model.header.restores_case,
        )  # fmt: skip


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
        self.word_list = WordList(part("wordlist", arrays))
        self._machines: dict[str, Machine] = {}
        self.temperature = max(float(header.temperature), 0.01)
        self.lemmas = features = None
        if lemmatiser := part("lemmatiser", arrays):
            self.lemmas = LemmaTables(lemmatiser, len(lemmas)), lemmatiser["weights"]
            Ranker(lemmatiser["weights"])
        if learned := part("features", arrays):
            features = FeatureWeights(learned, self.tagset.part_count)
        for view in ("pos", "common"):
            labels = self.tagset.arrays[view]
            if len(labels) != len(self.tagset) or not 0 <= min(labels) <= max(labels) < len(labels):
                raise ValueError(f"the array {view} holds an index that is out of range")
        self.hmm, self.tagging = Weights(self, header.hmm), Weights(self, header.tagging, features)

    @classmethod
    def load(cls, path: FilePath) -> "Model":
        return cls._checked(file.read(path), str(path))

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> "Model":
        return cls._checked(file.decode(data, name), name)

    @classmethod
    def _checked(cls, contents: file.Contents, name: str) -> "Model":
        with file.checking(name):
            header, arrays = upgraded(contents)
            model = cls(Header.from_json(header), arrays, name)
            model.file_format = contents.version
            for machine in model.header.tagging.machines:
                model.machine(machine)
        return model

    def __reduce__(self) -> tuple[object, ...]:
        return Model.from_bytes, (bytes(file.encode(self.header.to_json(), self.arrays)), self.name)

    def save(self, path: FilePath) -> None:
        file.write(path, self.header.to_json(), self.arrays)

    def changed(self, header: Header, arrays: Arrays | None = None) -> "Model":
        """A model like this one, with another header, and these arrays added or replaced."""
        return Model(header, {**self.arrays, **(arrays or {})}, self.name)

    @property
    def method(self) -> str:
        return str(self.header.options.method)

    @property
    def has_lemmas(self) -> bool:
        return self.lemmas is not None

    def tokeniser(self) -> Tokeniser:
        with file.checking(self.name):
            if self.header.multiwords is None or self.header.cutting is None:
                raise ValueError("it has no tokeniser")
            arrays, cutting = part("tokeniser", self.arrays), self.header.cutting
            pos_of = self.tagset.arrays["pos"]
            return Tokeniser(arrays, self.header.multiwords, cutting, self.lexicon, pos_of)

    def machine(self, name: str) -> Machine:
        """A machine is checked and indexed when it is first asked for."""
        if name not in self._machines:
            with file.checking(self.name):
                self._machines[name] = Machine(name, part(f"machines.{name}", self.arrays))
        return self._machines[name]

    def passes(self) -> list["Model"]:
        """The models whose tags are this one's features."""
        with file.checking(self.name):
            headers = enumerate(map(Header.from_json, self.header.passes or ()))
            return [
                Model(header, part(f"passes.{n}", self.arrays), self.name) for n, header in headers
            ]

    def acceptors(self) -> list[Machine]:
        with file.checking(self.name):
            named = enumerate(self.header.acceptors)
            return [Machine(name, part(f"acceptors.{n}", self.arrays)) for n, name in named]
