"""Tags sentences that a reader has made, and writes them as a request asks."""

import threading
from collections.abc import Iterator
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError, error_at
from wfst_tagger.formats import analysed
from wfst_tagger.lexicon.sources import UNANALYSED, FixedTag
from wfst_tagger.sentence import Sentence, Tag, Tagging, Word
from wfst_tagger.tagging.batches import BatchTagger
from wfst_tagger.tagging.engine import Engine, SentenceInput
from wfst_tagger.tagging.request import Request

if TYPE_CHECKING:
    from wfst_tagger.automata.graph import Graph
    from wfst_tagger.formats.batch import Batch


class _Tagged(NamedTuple):
    sentence: Sentence
    tagging: Tagging
    name: str  # of the format to write it in


class SentenceTagger:
    """Safe to share between threads. Each method's `name` is that of the format to write."""

    def __init__(self, request: Request, options: formats.Options):
        self._request, self._options = request, options
        self._local = threading.local()
        self._pool: list[_Tagged] = []  # for `most_doubtful`

    def block(self, engine: Engine, batch: "Batch", name: str) -> bytes:
        return self._batch_tagger(engine, name).block(batch)

    def sentences(
        self, engine: Engine, sentences: list[Sentence], name: str, is_batched: bool
    ) -> bytes:
        """Nothing, if only the doubtful ones are asked for."""
        if (
            is_batched
            and all(sentence.forms for sentence in sentences)
            and (written := self._batch_tagger(engine, name).sentences(sentences)) is not None
        ):
            return written
        engine.prepare(sentence.forms for sentence in sentences)
        if self._request.doubtful:
            self._pool += (_Tagged(s, self._tag(engine, s, True)[0], name) for s in sentences)
            return b""
        encoding = sentences[0].layout.document.encoding if name == "xml" else "utf-8"
        return "".join(self.each(engine, sentences, name)).encode(encoding, "xmlcharrefreplace")

    def each(self, engine: Engine, sentences: list[Sentence], name: str) -> Iterator[str]:
        write, confidence = formats.named(name).write, self._request.confidence or name == "jsonl"
        # Tagging them all before writing any keeps the model in the processor's cache.
        tagged = [(sentence, self._tag(engine, sentence, confidence)) for sentence in sentences]
        return (write(sentence, taggings, self._options) for sentence, taggings in tagged)

    def lattice(self, engine: Engine, graph: "Graph", place: str, name: str) -> bytes:
        from wfst_tagger.tagging.word_lattices import best_taggings

        confidence = self._request.confidence or name == "jsonl"
        taggings = best_taggings(engine, graph, self._request.nbest or 1, confidence, place)
        sentence = Sentence([word.form for word in taggings[0].words])
        return formats.named(name).write(sentence, taggings, self._options).encode()

    def most_doubtful(self, n: int) -> Iterator[bytes]:
        """Of all the `sentences` so far, with their doubts left open."""
        from wfst_tagger.tagging.doubt import left_open, most_doubtful

        for number in most_doubtful([tagged.tagging.words for tagged in self._pool], n):
            sentence, tagging, name = self._pool[number]
            opened = tagging._replace(words=list(map(left_open, tagging.words)))
            block = formats.named(name).write(sentence, [opened], self._options).strip("\n\0")
            yield f"{block}\n\n".encode()

    def _batch_tagger(self, engine: Engine, name: str) -> BatchTagger:
        taggers: dict[str, BatchTagger] = vars(self._local)
        if (key := f"{name} {id(engine.decoder())}") not in taggers:
            taggers[key] = BatchTagger(engine, name, self._options, self._request.confidence)
        return taggers[key]

    def _tag(self, engine: Engine, sentence: Sentence, confidence: bool) -> list[Tagging]:
        if not sentence.forms:
            return [Tagging([], 0.0)]
        if not self._request.tags:
            annotation = zip_longest(sentence.forms, sentence.lemmas, sentence.tags)
            return [
                Tagging(
                    [Word(f, m or "", str(t or ""), *(t or Tag())) for f, m, t in annotation], 0
                )
            ]
        given: SentenceInput = sentence.readings
        if isinstance(sentence.layout, analysed.Layout):
            given = [readings or UNANALYSED for readings in sentence.readings]
        if self._request.keep:
            given = [FixedTag(tag) if any(tag) else None for tag in sentence.tags]
        try:
            found = engine.nbest(sentence.forms, self._request.nbest or 1, confidence, given)
        except TaggerError as fault:
            if not sentence.lines:
                raise
            raise error_at(sentence.file, sentence.lines[0], str(fault)) from None
        if self._request.marks_unknown:
            sentence.guessed = engine.decoder().builder.guessed_words()
        for tagging in found if self._request.keep else ():
            for at, lemma in enumerate(sentence.lemmas):
                if lemma:
                    tagging.words[at] = tagging.words[at]._replace(lemma=lemma)
        return found
