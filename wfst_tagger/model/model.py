"""Everything that training produces, checked and ready for the kernel."""

import re
from typing import Any

from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, part
from wfst_tagger.files import FilePath
from wfst_tagger.lexical.builder import LatticeBuilder
from wfst_tagger.lexical.guesser import Guesser
from wfst_tagger.lexical.lemmatiser import LemmaTables
from wfst_tagger.lexical.lexicon import Lexicon
from wfst_tagger.lexical.offers import Offers
from wfst_tagger.lexical.scorer import FeatureWeights
from wfst_tagger.lexical.tagset import TagSet
from wfst_tagger.lexical.wordlist import WordList
from wfst_tagger.model import file
from wfst_tagger.sentence import Tag
from wfst_tagger.tokenising.tokeniser import Tokeniser


class Model:
    """A JSON header and flat arrays, and the read-only objects that give them meaning.

    Every model holds its HMM, since only that can compare different words. The method's own
    machines, guesser settings and beam may be the HMM's, or others.
    """

    def __init__(self, header: dict[str, Any], arrays: Arrays, name: str = "the model"):
        self.header, self.arrays, self.name = header, arrays, name
        self.tagset = TagSet([Tag(*map(str, tag)) for tag in header["tags"]], part("tags", arrays))
        forms, lemmas = Symbols(part("forms", arrays)), Symbols(part("lemmas", arrays))
        self.lexicon = Lexicon(forms, lemmas, len(self.tagset), part("lexicon", arrays))
        self.word_list = WordList(part("wordlist", arrays))
        self._machines: dict[str, Machine] = {}
        self.temperature = max(float(header["temperature"]), 0.01)
        self._lemmas = self._weights = None
        if lemmatiser := part("lemmatiser", arrays):
            self._lemmas = LemmaTables(lemmatiser, len(lemmas)), lemmatiser["weights"]
            Ranker(lemmatiser["weights"])
        if features := part("features", arrays):
            self._weights = FeatureWeights(features, self.tagset.part_count)
        if missing := {"options", "mapping", "tag_map", "analyser", "grammar"} - set(header):
            raise ValueError(f"its header has no {min(missing)}")
        for view in ("pos", "common"):
            labels = self.tagset.arrays[view]
            if len(labels) != len(self.tagset) or not 0 <= min(labels) <= max(labels) < len(labels):
                raise ValueError(f"the array {view} holds an index that is out of range")
        for use in ("hmm", "tagging"):
            Guesser(self.lexicon, header[use]["guesser"])
            if not header[use]["beam"] > 0:
                raise ValueError("its beam is not above 0")

    @classmethod
    def load(cls, path: FilePath) -> "Model":
        return cls._checked(*file.read(path), str(path))

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> "Model":
        return cls._checked(*file.decode(data, name), name)

    @classmethod
    def _checked(cls, header: dict[str, Any], arrays: Arrays, name: str) -> "Model":
        try:
            model = cls(header, arrays, name)
        except (ValueError, LookupError, TypeError, OverflowError, re.error) as fault:
            raise file.damaged(name, fault) from None
        model.machines()
        return model

    def __reduce__(self) -> tuple[Any, ...]:
        return Model.from_bytes, (bytes(file.encode(self.header, self.arrays)), self.name)

    def save(self, path: FilePath) -> None:
        file.write(path, self.header, self.arrays)

    def changed(self, arrays: Arrays | None = None, **header: Any) -> "Model":
        """A model like this one, with these arrays and header fields added or replaced."""
        return Model(self.header | header, {**self.arrays, **(arrays or {})}, self.name)

    @property
    def method(self) -> str:
        return str(self.header["options"]["method"])

    @property
    def has_lemmas(self) -> bool:
        return self._lemmas is not None

    def machines(self, hmm: bool = False) -> list[Machine]:
        return [self.machine(name) for name in self._use(hmm)["machines"]]

    def beam(self, hmm: bool = False) -> float:
        return float(self._use(hmm)["beam"])

    def tokeniser(self) -> Tokeniser:
        try:
            return Tokeniser(self.arrays["tokeniser.weights"], self.header["multiwords"])
        except (ValueError, LookupError, TypeError) as fault:
            raise file.damaged(self.name, fault) from None

    def machine(self, name: str) -> Machine:
        """A machine is checked and indexed when it is first asked for."""
        try:
            if name not in self._machines:
                self._machines[name] = Machine(name, part(f"machines.{name}", self.arrays))
        except (ValueError, LookupError) as fault:
            raise file.damaged(self.name, fault) from None
        return self._machines[name]

    def builder(self, offers: Offers, hmm: bool = False) -> LatticeBuilder:
        """A new lattice builder, for one thread."""
        settings, weights = self._use(hmm)["guesser"], None if hmm else self._weights
        return LatticeBuilder(self.tagset, self.lexicon, settings, offers, self._lemmas, weights)

    def _use(self, hmm: bool) -> dict[str, Any]:
        return dict(self.header["hmm" if hmm else "tagging"])
