"""Tags a stream: reads one format, and writes the same or another, as the input arrives."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, count, islice, zip_longest
from typing import TYPE_CHECKING, NamedTuple

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError, error_at
from wfst_tagger.files import Source
from wfst_tagger.files.reading import CHUNK_BYTES, split_lines
from wfst_tagger.formats import analysed, columns, conllu, conllu_plus, losses, text, vertical
from wfst_tagger.lexicon.sources import UNANALYSED, FixedTag
from wfst_tagger.rules.ruleset import Mode
from wfst_tagger.rules.syntax.texts import GrammarTexts
from wfst_tagger.sentence import Reading, Sentence, Tag, Tagging, Word
from wfst_tagger.tagging.batches import WRITTEN, BatchTagger
from wfst_tagger.tagging.engine import Engine, SentenceInput
from wfst_tagger.tagging.threads import MOST_JOBS, SENTENCES_PER_TASK, in_lists, ordered_map

if TYPE_CHECKING:
    from wfst_tagger.automata.graph import Graph
    from wfst_tagger.formats.batch import Batch
    from wfst_tagger.formats.streams.fields import StreamBatch
    from wfst_tagger.tagging.processes import Workers

_ANALYSED = ("cg", "apertium", "lookup")
_WITHOUT_COLUMNS = ("text", "horizontal", "lines", formats.LATTICE)
_WITH_RANKS = ("conllu", "vertical", "horizontal", "purepos", "jsonl")
_RAW = ("text", "lines")
_UNANALYSED = (*_RAW, "horizontal", "jsonl", "csv")
_WITH_CONFIDENCE = ("conllu", "vertical", "jsonl")


class Formats(NamedTuple):
    reads: str
    writes: str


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
    chooses_rules: bool = False  # by each source's format, whatever the engine says
    strict: bool = False
    surface: bool = True
    surface_case: bool = False
    null_flush: bool = False
    ranges: bool = False
    multiwords: bool = True
    tags: bool = True  # if not, words keep the annotation that they came with
    doubtful: int | None = None  # write only so many sentences, with their doubts left open
    marks_unknown: bool = False
    keeps_rivals: bool = False  # in `apertium`, after the chosen reading
    marks_choices: bool = False  # likewise, with = where there was a choice
    text_column: str | None = None
    tag_column: str = "tag"

    def __post_init__(self) -> None:
        self._local = threading.local()
        self._pool: list[tuple[Sentence, Tagging, str]] = []  # with the format to write each in
        self._engines: dict[tuple[Mode, bool], Engine] = {}
        self._options = formats.Options(
            self.markup,
            self.engine.split,
            self.nbest is not None,
            self.engine.model.has_lemmas,
            self.surface,
            ranges=self.ranges,
            multiwords=self.multiwords,
            text_column=self.text_column,
            tag_column=self.tag_column,
        )
        self._numbers = count(1)
        self._heading = ""  # of the table that is being written
        self._last_formats: tuple[Source, Formats] | None = None
        self._workers: Workers[text.Passage, list[str]] | None = None

    def run(self, sources: Iterable[Source]) -> Iterator[bytes]:
        """The output, in pieces. Each is ready as soon as its input has come."""
        self._numbers, self._heading, self._workers = count(1), "", None
        first = list(islice(remaining := iter(sources), 1))
        tasks = chain.from_iterable(map(self._tasks, chain(first, remaining)))
        if self.doubtful:
            yield from self._most_doubtful(tasks, self.doubtful)
            return
        if first and self.can_fork and self._goes_to_workers(first[0]):
            from wfst_tagger.tagging.processes import Workers

            self._engine(self._mode("text"))  # so that its notices are given once
            self._workers = Workers(self._tag_passage, self.jobs)
        try:
            yield from ordered_map(lambda task: task(), tasks, self.jobs)
        finally:
            if self._workers:
                self._workers.close()

    @property
    def can_fork(self) -> bool:
        """Neither an analyser's process nor an encoder's threads would survive it."""
        return 1 < self.jobs < MOST_JOBS and not (
            self.engine.encoder or self.engine.sources.has_child
        )

    def _goes_to_workers(self, source: Source) -> bool:
        reads, writes = self.formats_of(source)
        return reads == "text" and writes != "csv" and not source.is_terminal

    def _most_doubtful(self, tasks: Iterable[Callable[[], bytes]], n: int) -> Iterator[bytes]:
        from wfst_tagger.tagging.doubt import left_open, most_doubtful

        for task in tasks:
            task()
        tagged = [tagging.words for _, tagging, _ in self._pool]
        for number in most_doubtful(tagged, n):
            sentence, tagging, name = self._pool[number]
            opened = tagging._replace(words=list(map(left_open, tagging.words)))
            block = formats.named(name).write(sentence, [opened], self._options).strip("\n\0")
            yield f"{block}\n\n".encode()

    def sentences(self, source: Source) -> Iterator[Sentence]:
        return formats.named(self.formats_of(source).reads).read(source, self._options)

    def formats_of(self, source: Source) -> Formats:
        if self._last_formats and self._last_formats[0] is source:
            return self._last_formats[1]
        reads = self.reads or ("csv" if self.text_column else "text" if source.is_terminal else "")
        reads = reads or formats.guess(source, may_be_whole=not self.markup)
        writes = self.writes or ("conllu" if reads in _WITHOUT_COLUMNS else reads)
        if reads == "vertical":
            is_guessed = not (self.reads or formats.named_by_suffix(source))
            losses.check_vertical(source, is_guessed, self.markup)
        if reads == writes == "conllu":
            losses.check_conllu(source)
        self._last_formats = source, Formats(reads, writes)
        return self._last_formats[1]

    def _tasks(self, source: Source) -> Iterator[Callable[[], bytes]]:
        reads, writes = self.formats_of(source)
        self._check(source, reads, writes)
        if not self.null_flush or reads == writes == "apertium":
            yield from self._tasks_of(source, reads, writes)
            return
        for part, closing in source.parts():
            yield from self._tasks_of(part, reads, writes)
            yield partial(b"".join, closing)

    def _tasks_of(self, source: Source, reads: str, writes: str) -> Iterator[Callable[[], bytes]]:
        mode = self._mode(reads)
        engine = self._engine(mode)
        if reads == formats.LATTICE:
            from wfst_tagger.tagging.word_lattices import read_lattices

            for number, graph in enumerate(read_lattices(source), 1):
                name = f"{source.name}: lattice {number}"
                yield partial(self._tag_lattice, engine, graph, name, writes)
            return
        if reads in formats.STREAMS:
            engine = self._engine(mode, after_hard_rules=True)
        plain = self._is_plain(engine)
        plain &= reads != "conllu" or not conllu_plus.Table.of(source)
        sentences: Iterator[Sentence]
        if plain and reads in ("conllu", "vertical") and writes in (reads, "jsonl"):
            step = CHUNK_BYTES // 8 if writes == "jsonl" else CHUNK_BYTES  # it is far longer
            for number, block in source.blocks(paragraphs=True, step=step):
                is_new = not self.confidence or b"Confidence=" not in block
                if is_new and (batch := columns.scan(block, reads == "conllu")) is not None:
                    yield partial(self._tag_block, engine, batch, writes)
                else:
                    parse = conllu.parse if reads == "conllu" else vertical.parse
                    sentences = parse(source, split_lines(number, block))
                    yield from self._sentence_tasks(engine, source, sentences, writes)
            return
        if reads in formats.STREAMS:
            batches = self._batches(source, reads, mode)
            if (self.keeps_rivals or self.marks_choices) and not plain:
                raise TaggerError("-f and -m need a model with no encoder, stack or guide")
            if plain and reads == writes:
                yield from (partial(self._tag_batch, engine, source, each) for each in batches)
                return
            sentences = chain.from_iterable(batch.sentences(source.name) for batch in batches)
        elif self._workers and reads == "text":
            passages = text.Passages(source.original(), _document_name(source))
            for written in self._workers.map(passages):
                if writes == "conllu":
                    written = list(map(conllu.numbered, written, self._numbers))
                yield "".join(written).encode
            sentences = text.read_chunks(
                passages.rest(), engine.split, source.name, passages.offset
            )
            sentences = text.in_document(sentences, passages.document, passages.is_at_start)
        else:
            sentences = formats.named(reads).read(source, self._options)
            if reads in _RAW:
                sentences = text.in_document(sentences, _document_name(source), True)
        if reads == "lookup" and mode == "first":
            sentences, engine = (
                map(partial(_narrowed, engine), sentences),
                self._engine(mode, after_hard_rules=True),
            )
        if reads in (*_RAW, "xml") or "csv" in (reads, writes):
            sentences = map(self._numbered, sentences)
        is_batched = plain and reads in _UNANALYSED and writes in WRITTEN
        yield from self._sentence_tasks(engine, source, sentences, writes, is_batched)

    def _sentence_tasks(
        self,
        engine: Engine,
        source: Source,
        sentences: Iterator[Sentence],
        writes: str,
        is_batched: bool = False,
    ) -> Iterator[Callable[[], bytes]]:
        size = max(SENTENCES_PER_TASK // (self.nbest or 1), 1)
        size = size if os.path.isfile(source.path) else 1  # a pipe may be waiting for its answer
        for task in in_lists(sentences, size):
            if writes == "csv":
                yield self._new_heading(source, task[0]).encode
            yield partial(self._tag_sentences, engine, task, writes, is_batched)

    def _new_heading(self, source: Source, sentence: Sentence) -> str:
        from wfst_tagger.formats.csv import heading

        before, self._heading = self._heading, heading(sentence, self.confidence)
        if before not in ("", self._heading):
            raise TaggerError(f"{source.name}: its columns are not those of the first file")
        return "" if before else self._heading

    def _is_plain(self, engine: Engine) -> bool:
        """Whether each word gets one whole tag, which the kernel can choose by itself."""
        has_more = self.nbest or self.keep or self.markup or self.doubtful or self.marks_unknown
        return engine.is_plain and self.tags and self.tag_column == "tag" and not has_more

    def _numbered(self, sentence: Sentence) -> Sentence:
        sentence.number = next(self._numbers) if sentence.forms else 0
        return sentence

    def _mode(self, reads: str) -> Mode:
        if not self.engine.additions.rules.grammars:
            return "joint"
        if self.chooses_rules:
            return "first" if reads in _ANALYSED else "joint"
        return self.engine.rules

    def _engine(self, mode: Mode, after_hard_rules: bool = False) -> Engine:
        if (mode, after_hard_rules) not in self._engines:
            engine = self.engine if mode == self.engine.rules else replace(self.engine, rules=mode)
            if after_hard_rules and mode == "first":
                engine = engine.after_hard_rules()
            elif self.chooses_rules and not after_hard_rules:
                engine.additions.rules.report(mode, self.strict)
            self._engines[mode, after_hard_rules] = engine
        return self._engines[mode, after_hard_rules]

    def _batches(self, source: Source, reads: str, mode: Mode) -> Iterator["StreamBatch"]:
        """A stream as its hard rules leave it. An empty grammar serves to recase lemmas."""
        from wfst_tagger.formats import streams
        from wfst_tagger.rules.grammar import Grammar

        rules, batches = self.engine.additions.rules, streams.read_batches(source, reads)
        grammars = rules.grammars if mode == "first" else []
        if self.surface_case and not grammars:
            grammars = [Grammar(GrammarTexts("", {"": 'DELIMITERS = "<.*>"r ;'}))]
        for number, grammar in enumerate(grammars):
            output = streams.new_stream(source, reads, for_tagging=True)
            recases = self.surface_case and grammar is grammars[-1]
            idle = rules.idle(number)
            batches = grammar.applied(batches, output, surface_case=recases, idle=idle)
        return batches

    def _tag_lattice(self, engine: Engine, graph: "Graph", name: str, writes: str) -> bytes:
        from wfst_tagger.tagging.word_lattices import best_taggings

        confidence = self.confidence or writes == "jsonl"
        taggings = best_taggings(engine, graph, self.nbest or 1, confidence, name)
        sentence = Sentence([word.form for word in taggings[0].words])
        return formats.named(writes).write(sentence, taggings, self._options).encode()

    def _tag_batch(self, engine: Engine, source: Source, batch: "StreamBatch") -> bytes:
        batch.check_limits(source.name)
        decoder = engine.decoder()
        decoder.tag_batch(batch)
        return batch.tagged(
            self.surface, decoder.builder.written_tags, self.keeps_rivals, self.marks_choices
        )

    def _check(self, source: Source, reads: str, writes: str) -> None:
        if not self.surface and writes != "apertium":
            raise TaggerError(f"{source.name}: --no-surface needs apertium, and this is {writes}")
        if self.surface_case and reads != "apertium":
            raise TaggerError(f"{source.name}: --surface-case needs apertium, and this is {reads}")
        if self.doubtful and reads == formats.LATTICE:
            raise TaggerError(f"{source.name}: --doubtful needs sentences, and these are lattices")
        if writes == "xml" and (reads != "xml" or self.null_flush):
            raise TaggerError(f"{source.name}: xml is written only in place, with --from xml")
        if self.text_column and reads != "csv":
            raise TaggerError(f"{source.name}: --text-column needs a table, and this is {reads}")
        if self.tag_column != "tag" and writes not in ("vertical", "horizontal"):
            raise TaggerError(f"--tags needs vertical or horizontal, and this is {writes}")
        if writes == "csv" and reads == formats.LATTICE:
            raise TaggerError(f"{source.name}: csv needs sentences, and these are lattices")
        if self.keep and reads != "conllu":
            raise TaggerError(f"{source.name}: --keep needs conllu, and this is {reads}")
        for flag, asked, able in (
            ("--nbest", self.nbest, _WITH_RANKS),
            ("--confidence", self.confidence, (*_WITH_CONFIDENCE, "csv")),
            ("--mark-unknown", self.marks_unknown, _WITH_CONFIDENCE),
            ("--doubtful", self.doubtful, (*_WITH_CONFIDENCE, *{reads} & {*_ANALYSED})),
        ):
            if asked and writes not in able:
                raise TaggerError(f"{writes} has no place for {flag}; use --to {' or '.join(able)}")

    def _tag_block(self, engine: Engine, batch: "Batch", name: str) -> bytes:
        return self._batch_tagger(engine, name).block(batch)

    def _batch_tagger(self, engine: Engine, name: str) -> BatchTagger:
        taggers: dict[str, BatchTagger] = vars(self._local)
        if (key := f"{name} {id(engine.decoder())}") not in taggers:
            taggers[key] = BatchTagger(engine, name, self._options, self.confidence)
        return taggers[key]

    def _tag_passage(self, passage: text.Passage) -> list[str]:
        """Each sentence, written with no number."""
        engine, name = self._engine(self._mode("text")), self.writes or "conllu"
        found = text.read_chunks([passage.text], engine.split, "", passage.offset)
        sentences = list(text.in_document(found, passage.document, passage.is_first))
        for sentence in sentences:
            sentence.number = conllu.UNNUMBERED
        if sentences and self._is_plain(engine) and name in WRITTEN:
            written = self._tag_sentences(engine, sentences, name, True).decode()
            return [f"{block}\n\n" for block in written.split("\n\n")[:-1]] or [written]
        return list(self._written(engine, sentences, name))

    def _tag_sentences(
        self, engine: Engine, sentences: list[Sentence], name: str, is_batched: bool
    ) -> bytes:
        if (
            is_batched
            and all(sentence.forms for sentence in sentences)
            and (written := self._batch_tagger(engine, name).sentences(sentences)) is not None
        ):
            return written
        engine.prepare(sentence.forms for sentence in sentences)
        if self.doubtful:
            self._pool += ((s, self._tag(engine, s, True)[0], name) for s in sentences)
            return b""
        encoding = sentences[0].layout.document.encoding if name == "xml" else "utf-8"
        return "".join(self._written(engine, sentences, name)).encode(encoding, "xmlcharrefreplace")

    def _written(self, engine: Engine, sentences: list[Sentence], name: str) -> Iterator[str]:
        write, confidence = formats.named(name).write, self.confidence or name == "jsonl"
        # Tagging them all before writing any keeps the model in the processor's cache.
        tagged = [(sentence, self._tag(engine, sentence, confidence)) for sentence in sentences]
        return (write(sentence, taggings, self._options) for sentence, taggings in tagged)

    def _tag(self, engine: Engine, sentence: Sentence, confidence: bool) -> list[Tagging]:
        if not sentence.forms:
            return [Tagging([], 0.0)]
        if not self.tags:
            annotation = zip_longest(sentence.forms, sentence.lemmas, sentence.tags)
            return [
                Tagging(
                    [Word(f, m or "", str(t or ""), *(t or Tag())) for f, m, t in annotation], 0
                )
            ]
        given: SentenceInput = sentence.readings
        if isinstance(sentence.layout, analysed.Layout):
            given = [readings or UNANALYSED for readings in sentence.readings]
        if self.keep:
            given = [FixedTag(tag) if any(tag) else None for tag in sentence.tags]
        try:
            found = engine.nbest(sentence.forms, self.nbest or 1, confidence, given)
        except TaggerError as fault:
            if not sentence.lines:
                raise
            raise error_at(sentence.file, sentence.lines[0], str(fault)) from None
        if self.marks_unknown:
            sentence.guessed = engine.decoder().builder.guessed_words()
        for tagging in found if self.keep else ():
            for at, lemma in enumerate(sentence.lemmas):
                if lemma:
                    tagging.words[at] = tagging.words[at]._replace(lemma=lemma)
        return found


def _document_name(source: Source) -> str:
    is_file = os.path.isfile(source.path)
    return os.fsencode(source.path).decode(errors="replace") if is_file else ""


def _narrowed(engine: Engine, sentence: Sentence) -> Sentence:
    """A sentence of `lookup`, with the readings that the hard rules leave."""
    from wfst_tagger.formats import lookup

    given = [readings or UNANALYSED for readings in sentence.readings]
    for at, word in enumerate(engine.narrow(sentence.forms, given)):
        if word.sources and isinstance(word.readings, tuple):
            readings = [reading for reading in word.readings if isinstance(reading, Reading)]
            lookup.replace_readings(sentence, at, readings, word.sources)
    return sentence
