"""The tagger: a model, the sources and rules that go with it, and a decoder for each thread."""

import os
import threading
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, Literal, TypeAlias

from wfst_tagger import limits
from wfst_tagger.automata.machine import BREACH
from wfst_tagger.decoding.decoder import Decoder
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath
from wfst_tagger.lexical.offers import Kept
from wfst_tagger.model import Model
from wfst_tagger.model.additions import Additions
from wfst_tagger.parallel import ordered_map
from wfst_tagger.sentence import Reading, Sentence, Tagging, Word, check_size
from wfst_tagger.tokenising.tokeniser import Tokeniser

Engine: TypeAlias = Literal["kernel", "openfst"]
Beam: TypeAlias = float | Literal["default"] | None
Given: TypeAlias = Sequence[Sequence[Reading] | Kept | None] | None
Path: TypeAlias = tuple[float, list[int]]

SENTENCES_PER_TASK = 128


class Tagger:
    """Tags sentences. It is safe to share between threads, and it pickles with its whole model."""

    def __init__(
        self,
        model: Model,
        additions: Additions | None = None,
        engine: Engine = "kernel",
        beam: Beam = "default",
    ):
        """Use `load` or `train`; the arguments here are not public."""
        if engine not in ("kernel", "openfst"):
            raise TaggerError(f"there is no engine {engine!r}; the engines are kernel and openfst")
        if beam not in (None, "default") and not (isinstance(beam, int | float) and beam > 0):
            raise TaggerError(f"the beam is a cost above 0, or none; not {beam}")
        self._model, self._additions = model, additions or Additions.of(model)
        self._engine = engine
        self._beam: Beam = None if engine == "openfst" else beam
        self._offers = self._additions.offers(model)
        self._local = threading.local()
        self._tokeniser: Tokeniser | None = None

    @classmethod
    def load(
        cls,
        path: FilePath,
        *,
        grammars: Iterable[Any] | None = None,
        lexicons: Iterable[FilePath] = (),
        analyser: FilePath | None = None,
        tag_map: FilePath | None = None,
        engine: Engine = "kernel",
        beam: Beam = "default",
        strict: bool = False,
        encoding: str | None = None,
    ) -> "Tagger":
        """Open a model file.

        `grammars` are CG-3 files, OpenFst files or pynini acceptors. They replace the model's own,
        so `[]` turns that off. With `strict`, a rule that cannot be compiled is an error.
        `lexicons` add to the model's. `tag_map` translates the tags of all these. The default
        `beam` is the model's own; None is exact, and so is the `openfst` engine.
        """
        model = Model.load(path)
        additions = Additions.of(model, grammars, lexicons, analyser, tag_map, strict, encoding)
        return cls(model, additions, engine, beam)

    def save(self, path: FilePath) -> None:
        """Write the model as it was trained. What `load` added to it is not saved."""
        self._model.save(path)

    def tag(
        self, words: Sequence[str], *, confidence: bool = False, readings: Given = None
    ) -> list[Word]:
        """The best tagging. `readings` may give each word some to choose among."""
        decoder, words = self._loaded(words, readings)
        arcs = self._shortest(decoder, 1)[0][1]
        shares = decoder.confidences(self._model.temperature) if confidence else None
        return decoder.builder.words_of(words, arcs, shares)

    def nbest(
        self, words: Sequence[str], n: int, *, confidence: bool = False, readings: Given = None
    ) -> list[Tagging]:
        """The n best taggings, or all if there are fewer. Ties come in the same order every run."""
        if not 1 <= n <= limits.NBEST:
            raise TaggerError(f"n-best goes from 1 to the limit of {limits.NBEST:,}, not {n:,}")
        decoder, words = self._loaded(words, readings)
        asked = n
        while True:  # a given reading may be several arcs, and so one tagging several paths
            paths = self._shortest(decoder, asked)
            distinct: dict[Any, Path] = {}
            for path in paths:
                chosen = decoder.builder.readings(path[1]) if readings and n > 1 else []
                key = tuple(r[1] if r[2] is None else -1 - r[2] for r in chosen) or id(path)
                distinct.setdefault(key, path)
            if len(distinct) >= n or len(paths) < asked or asked >= limits.NBEST:
                return self._taggings(decoder, words, list(distinct.values())[:n], confidence)
            asked *= 4

    def score(self, words: Sequence[str]) -> float:
        """-log p(words, best tags) under the model's HMM. Lower is likelier; rules play no part."""
        decoder, _ = self._loaded(words, None, hmm=True)
        return self._shortest(decoder, 1)[0][0] + sum(decoder.builder.word_costs())

    def tag_many(
        self, sentences: Iterable[Sequence[str]], *, jobs: int = 1, confidence: bool = False
    ) -> Iterator[list[Word]]:
        """`tag` for each sentence, lazily and in order, on `jobs` threads."""
        remaining, size = iter(sentences), 1 if jobs == 1 else SENTENCES_PER_TASK
        tasks = iter(lambda: list(islice(remaining, size)), [])

        def tag_all(task: list[Sequence[str]]) -> list[list[Word]]:
            return [self.tag(words, confidence=confidence) for words in task]

        return chain.from_iterable(ordered_map(tag_all, tasks, jobs))

    def tag_text(self, text: str, *, confidence: bool = False) -> list[list[Word]]:
        """Split raw text into sentences and tag them. A word is `text[word.start:word.end]`,
        unless it is a part of a contraction that does not spell it; then that is its span.
        """
        from wfst_tagger.formats.text import sentences

        tagged = []
        for sentence in sentences([text], self._split):
            words = self.tag(sentence.forms, confidence=confidence)
            placed = zip(words, sentence.offsets, strict=True)
            tagged.append([word._replace(start=start, end=end) for word, (start, end) in placed])
        return tagged

    def __reduce__(self) -> tuple[Any, ...]:
        return Tagger, (self._model, self._additions, self._engine, self._beam)

    def _split(self, paragraph: str, offset: int) -> Iterator[Sentence]:
        self._tokeniser = self._tokeniser or self._model.tokeniser()
        return self._tokeniser.split(paragraph, offset)

    def _width(self, hmm: bool = False) -> float | None:
        return self._model.beam(hmm) if self._beam == "default" else self._beam

    def _decoder(self, hmm: bool = False) -> Decoder:
        """This thread's decoder, for tagging or for the bare HMM."""
        name = f"{hmm} {os.getpid()}"
        decoder: Decoder | None = getattr(self._local, name, None)
        if decoder is None:
            builder = self._model.builder(self._offers, hmm)
            rules = () if hmm else self._additions.constraints(self._model, builder)
            decoder = Decoder(builder, self._model.machines(hmm), self._width(hmm), *rules)
            setattr(self._local, name, decoder)
        return decoder

    def _loaded(
        self, words: Sequence[str], readings: Given, hmm: bool = False
    ) -> tuple[Decoder, list[str]]:
        if isinstance(words, str):
            raise TypeError("a sentence is a list of words; `tag_text` takes a string")
        words = list(words)
        if words and not (all(words) and max(map(len, words)) <= limits.WORD_LETTERS):
            check_size(min(words, key=len) and max(words, key=len), 0)
        if len(words) > limits.SENTENCE_WORDS:
            check_size(words[0], len(words))
        if readings:
            if len(readings) != len(words):
                raise TaggerError(f"there are {len(words)} words, but readings for {len(readings)}")
            readings = [r if isinstance(r, Kept) else tuple(r or ()) for r in readings]
        decoder = self._decoder(hmm)
        try:
            decoder.load(words, readings)
        except UnicodeEncodeError:
            raise TaggerError("a word holds a lone surrogate, which is not text") from None
        return decoder, words

    def _shortest(self, decoder: Decoder, n: int) -> list[Path]:
        if self._engine == "kernel":
            return [decoder.best()] if n == 1 else decoder.shortest(n)
        from wfst_tagger.decoding.openfst import shortest_paths

        lattice = decoder.builder.lattice
        while True:
            paths = shortest_paths(lattice, decoder.machines, decoder.constraints(), n)
            if not decoder.tighten([arcs for _, arcs in paths]):
                return paths

    def _taggings(
        self, decoder: Decoder, words: list[str], paths: list[Path], confidence: bool
    ) -> list[Tagging]:
        shares = decoder.confidences(self._model.temperature) if confidence else None
        taggings, spelling = [], sum(decoder.builder.word_costs())
        for cost, arcs in paths:
            breaches = decoder.breaches(arcs) if cost > BREACH / 2 else 0
            tagged = decoder.builder.words_of(words, arcs, shares)
            taggings.append(Tagging(tagged, cost - breaches * BREACH + spelling, breaches))
        return taggings
