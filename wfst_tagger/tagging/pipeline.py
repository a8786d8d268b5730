"""Tags a stream: reads one format, and writes the same or another, as the input arrives."""

import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError, error_at, notify
from wfst_tagger.files import Source
from wfst_tagger.files.reading import split_lines
from wfst_tagger.formats import cohorts, columns, conllu, vertical
from wfst_tagger.lexicon.sources import UNANALYSED, Kept
from wfst_tagger.sentence import Sentence, Tagging
from wfst_tagger.tagging.engine import Engine, Given
from wfst_tagger.tagging.threads import SENTENCES_PER_TASK, ordered_map

_WITH_RANKS = ("conllu", "vertical", "horizontal", "purepos", "jsonl")
_WITH_CONFIDENCE = ("conllu", "vertical", "jsonl")


@dataclass
class Pipeline:
    engine: Engine
    reads: str | None = None  # None: guess for each source
    writes: str | None = None  # None: as it was read, or `conllu` for text with no columns
    nbest: int | None = None
    confidence: bool = False
    keep: bool = False
    markup: bool = False
    jobs: int = 1

    def __post_init__(self) -> None:
        self._local = threading.local()
        self._options = formats.Options(
            self.markup, self.engine.split, self.nbest is not None, self.engine.model.has_lemmas
        )

    def run(self, sources: Iterable[Source]) -> Iterator[bytes]:
        """The output, in pieces. Each is ready as soon as its input has come."""
        tasks = chain.from_iterable(map(self._tasks, sources))
        return ordered_map(lambda task: task(), tasks, self.jobs)

    def sentences(self, source: Source) -> Iterator[Sentence]:
        return formats.named(self._format_of(source)).read(source, self._options)

    def _format_of(self, source: Source) -> str:
        name = self.reads or formats.guess(source)
        if name == "vertical" and not self.markup:
            lines = source.head().split("\n")
            marks = (line for line in lines if line.startswith(("</", "<s>", "<s ", "<doc ")))
            if any(map(vertical.MARKUP.fullmatch, marks)):
                advice = "--markup passes them through"
                notify(f"{source.name}: lines such as <s> are tagged as words; {advice}")
        return name

    def _tasks(self, source: Source) -> Iterator[Callable[[], bytes]]:
        reads = self._format_of(source)
        writes = self.writes or ("conllu" if reads in ("text", "horizontal") else reads)
        self._check(source, reads, writes)
        plain = not (self.nbest or self.confidence or self.keep or self.markup)
        plain &= self.engine.search == "kernel" and not self.engine.scorers
        if plain and reads == writes in ("conllu", "vertical"):
            for number, block in source.blocks(paragraphs=True):
                yield partial(self._tag_block, source, number, block, reads)
            return
        sentences = formats.named(reads).read(source, self._options)
        size = SENTENCES_PER_TASK if self.jobs > 1 and source.path != "-" else 1
        while task := list(islice(sentences, size)):
            yield partial(self._tag_sentences, task, writes)

    def _check(self, source: Source, reads: str, writes: str) -> None:
        if self.keep and reads != "conllu":
            raise TaggerError(f"{source.name}: --keep needs conllu, and this is {reads}")
        for flag, asked, able in (
            ("--nbest", self.nbest, _WITH_RANKS),
            ("--confidence", self.confidence, _WITH_CONFIDENCE),
        ):
            if asked and writes not in able:
                raise TaggerError(f"{writes} has no place for {flag}; use --to {' or '.join(able)}")

    def _tag_block(self, source: Source, number: int, block: bytes, name: str) -> bytes:
        is_conllu = name == "conllu"
        batch = columns.scan(block, is_conllu)
        if batch is None:
            parse = conllu.parse if is_conllu else vertical.parse
            return self._tag_sentences(parse(source, split_lines(number, block)), name)
        decoder = self.engine.decoder()
        decoder.tag_batch(batch)
        writer = vars(self._local).setdefault(name, columns.Writer())
        for tag in decoder.builder.names[len(writer) :]:
            writer.add_tag(conllu.tag_columns(tag) if is_conllu else str(tag))
        return bytes(writer.write(batch, is_conllu, self._options.lemmas))

    def _tag_sentences(self, sentences: Iterable[Sentence], name: str) -> bytes:
        write = formats.named(name).write
        confidence = self.confidence or name == "jsonl"
        pieces = (write(s, self._tag(s, confidence), self._options) for s in sentences)
        return "".join(pieces).encode()

    def _tag(self, sentence: Sentence, confidence: bool) -> list[Tagging]:
        if not sentence.forms:
            return [Tagging([], 0.0)]
        given: Given = sentence.readings
        if isinstance(sentence.layout, cohorts.Layout):
            given = [readings or UNANALYSED for readings in sentence.readings]
        if self.keep:
            given = [Kept(tag) if any(tag) else None for tag in sentence.tags]
        try:
            found = self.engine.nbest(sentence.forms, self.nbest or 1, confidence, given)
        except TaggerError as fault:
            if not sentence.lines:
                raise
            raise error_at(sentence.file, sentence.lines[0], str(fault)) from None
        for tagging in found if self.keep else ():
            for at, lemma in enumerate(sentence.lemmas):
                if lemma:
                    tagging.words[at] = tagging.words[at]._replace(lemma=lemma)
        return found
