"""Tags a stream: reads one format, and writes the same or another, as the input arrives."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, count, islice
from typing import TYPE_CHECKING, TypeAlias

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.files.reading import split_lines
from wfst_tagger.formats import columns, conllu, conllu_plus, text, vertical
from wfst_tagger.rules.ruleset import Mode
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.batches import WRITTEN
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.request import ANALYSED, Formats, Request
from wfst_tagger.tagging.sentences import SentenceTagger
from wfst_tagger.tagging.threads import MOST_JOBS, SENTENCES_PER_TASK, in_lists, ordered_map

if TYPE_CHECKING:
    from wfst_tagger.tagging.processes import Workers

Task: TypeAlias = Callable[[], bytes]  # gives a piece of the output, on any thread

BLOCK_BYTES = 1 << 15  # of input, tagged at one go; the output may be thirty times as long
_RAW = ("text", "lines")
_UNANALYSED = (*_RAW, "horizontal", "jsonl", "csv")


class Pipeline:
    """Cuts each source into tasks, and gives their results in order."""

    def __init__(self, engine: Engine, request: Request):
        self.engine, self.request = engine, request
        self._options = formats.Options(
            markup=request.markup,
            split=engine.split,
            ranked=request.nbest is not None,
            lemmas=engine.model.has_lemmas,
            surface=request.surface,
            ranges=request.ranges,
            multiwords=request.multiwords,
            text_column=request.text_column,
            tag_column=request.tag_column,
        )
        self._tagger = SentenceTagger(request, self._options)
        self._engines: dict[tuple[Mode, bool], Engine] = {}
        self._numbers = count(1)
        self._heading = ""  # of the table that is being written
        self._last_formats: tuple[Source, Formats] | None = None
        self._workers: Workers[text.Passage, list[str]] | None = None

    def run(self, sources: Iterable[Source]) -> Iterator[bytes]:
        """The output, in pieces. Each is ready as soon as its input has come."""
        self._numbers, self._heading, self._workers = count(1), "", None
        first = list(islice(remaining := iter(sources), 1))
        tasks = chain.from_iterable(map(self._tasks, chain(first, remaining)))
        if self.request.doubtful:
            for task in tasks:
                task()
            yield from self._tagger.most_doubtful(self.request.doubtful)
            return
        if first and self.can_fork and self._goes_to_workers(first[0]):
            from wfst_tagger.tagging.processes import Workers

            self._engine(self._mode("text"))  # so that its notices are given once
            self._workers = Workers(self._tag_passage, self.request.jobs)
        try:
            yield from ordered_map(lambda task: task(), tasks, self.request.jobs)
        finally:
            if self._workers:
                self._workers.close()

    @property
    def can_fork(self) -> bool:
        """Neither an analyser's process nor an encoder's threads would survive it."""
        return 1 < self.request.jobs < MOST_JOBS and not (
            self.engine.encoder or self.engine.sources.has_child
        )

    def _goes_to_workers(self, source: Source) -> bool:
        reads, writes = self.formats_of(source)
        return reads == "text" and writes != "csv" and not source.is_terminal

    def sentences(self, source: Source) -> Iterator[Sentence]:
        return formats.named(self.formats_of(source).reads).read(source, self._options)

    def formats_of(self, source: Source) -> Formats:
        """They are found once for a source, so that its notices are given once."""
        if not self._last_formats or self._last_formats[0] is not source:
            self._last_formats = source, self.request.formats_of(source)
        return self._last_formats[1]

    def _tasks(self, source: Source) -> Iterator[Task]:
        reads, writes = self.formats_of(source)
        self.request.check(source, reads, writes)
        if not self.request.null_flush or reads == writes == "apertium":
            yield from self._tasks_of(source, reads, writes)
            return
        for part, closing in source.parts():
            yield from self._tasks_of(part, reads, writes)
            yield partial(b"".join, closing)

    def _tasks_of(self, source: Source, reads: str, writes: str) -> Iterator[Task]:
        engine = self._engine(self._mode(reads))
        if reads == formats.LATTICE:
            return self._lattice_tasks(engine, source, writes)
        if reads in ANALYSED:
            return self._analysed_tasks(source, reads, writes)
        is_plain = self._is_plain(engine) and not (
            reads == "conllu" and conllu_plus.Table.of(source)
        )
        if is_plain and reads in ("conllu", "vertical") and writes in (reads, "jsonl"):
            return self._block_tasks(engine, source, reads, writes)
        if self._workers and reads == "text":
            return self._passage_tasks(engine, self._workers, source, writes)
        sentences = formats.named(reads).read(source, self._options)
        if reads in _RAW:
            sentences = text.in_document(sentences, _document_name(source), True)
        return self._sentence_tasks(engine, source, sentences, Formats(reads, writes))

    def _lattice_tasks(self, engine: Engine, source: Source, writes: str) -> Iterator[Task]:
        from wfst_tagger.tagging.word_lattices import read_lattices

        for number, graph in enumerate(read_lattices(source), 1):
            place = f"{source.name}: lattice {number}"
            yield partial(self._tagger.lattice, engine, graph, place, writes)

    def _analysed_tasks(self, source: Source, reads: str, writes: str) -> Iterator[Task]:
        """Hard rules that run first have their say, and the model tags what they leave."""
        from wfst_tagger.tagging import analysed

        mode, request = self._mode(reads), self.request
        engine = self._engine(mode, after_hard_rules=True)
        if reads == "lookup":
            sentences = formats.named(reads).read(source, self._options)
            if mode == "first":
                sentences = map(partial(analysed.narrowed, self._engine(mode)), sentences)
        else:
            rules = self.engine.additions.rules if mode == "first" else None
            batches = analysed.ruled_batches(source, reads, rules, request.surface_case)
            if (request.keeps_rivals or request.marks_choices) and not self._is_plain(engine):
                raise TaggerError("-f and -m need a model with no encoder, stack or guide")
            if self._is_plain(engine) and reads == writes:
                return (partial(analysed.tagged, engine, request, source, b) for b in batches)
            sentences = chain.from_iterable(batch.sentences(source.name) for batch in batches)
        return self._sentence_tasks(engine, source, sentences, Formats(reads, writes))

    def _block_tasks(
        self, engine: Engine, source: Source, reads: str, writes: str
    ) -> Iterator[Task]:
        """A block that is out of the ordinary goes by way of its format's own reader."""
        for number, block in source.blocks(paragraphs=True, step=BLOCK_BYTES):
            is_new = not self.request.confidence or b"Confidence=" not in block
            if is_new and (batch := columns.scan(block, reads == "conllu")) is not None:
                yield partial(self._tagger.block, engine, batch, writes)
            else:
                parse = conllu.parse if reads == "conllu" else vertical.parse
                sentences = parse(source, split_lines(number, block))
                yield from self._sentence_tasks(engine, source, sentences, Formats(reads, writes))

    def _passage_tasks(
        self,
        engine: Engine,
        workers: "Workers[text.Passage, list[str]]",
        source: Source,
        writes: str,
    ) -> Iterator[Task]:
        """Other processes cut and tag the text, as far as its first long paragraph."""
        passages = text.Passages(source.original(), _document_name(source))
        for written in workers.map(passages):
            if writes == "conllu":
                written = list(map(conllu.numbered, written, self._numbers))
            yield "".join(written).encode
        rest = text.read_chunks(passages.rest(), engine.split, source.name, passages.offset)
        rest = text.in_document(rest, passages.document, passages.is_at_start)
        yield from self._sentence_tasks(engine, source, rest, Formats("text", writes))

    def _sentence_tasks(
        self, engine: Engine, source: Source, sentences: Iterator[Sentence], names: Formats
    ) -> Iterator[Task]:
        reads, writes = names
        if reads in (*_RAW, "xml") or "csv" in names:
            sentences = map(self._numbered, sentences)
        is_batched = self._is_plain(engine) and reads in _UNANALYSED and writes in WRITTEN
        size = max(SENTENCES_PER_TASK // (self.request.nbest or 1), 1)
        size = size if os.path.isfile(source.path) else 1  # a pipe may be waiting for its answer
        for task in in_lists(sentences, size):
            if writes == "csv":
                yield self._new_heading(source, task[0]).encode
            yield partial(self._tagger.sentences, engine, task, writes, is_batched)

    def _new_heading(self, source: Source, sentence: Sentence) -> str:
        from wfst_tagger.formats.csv import heading

        before, self._heading = self._heading, heading(sentence, self.request.confidence)
        if before not in ("", self._heading):
            raise TaggerError(f"{source.name}: its columns are not those of the first file")
        return "" if before else self._heading

    def _is_plain(self, engine: Engine) -> bool:
        """Whether the kernel can tag whole batches by itself."""
        return engine.is_plain and self.request.is_plain

    def _numbered(self, sentence: Sentence) -> Sentence:
        sentence.number = next(self._numbers) if sentence.forms else 0
        return sentence

    def _mode(self, reads: str) -> Mode:
        if not self.engine.additions.rules.grammars:
            return "joint"
        if self.request.chooses_rules:
            return "first" if reads in ANALYSED else "joint"
        return self.engine.rules

    def _engine(self, mode: Mode, after_hard_rules: bool = False) -> Engine:
        if (mode, after_hard_rules) not in self._engines:
            engine = self.engine if mode == self.engine.rules else self.engine.replace(rules=mode)
            if after_hard_rules and mode == "first":
                engine = engine.after_hard_rules()
            elif self.request.chooses_rules and not after_hard_rules:
                engine.additions.rules.report(mode, self.request.strict)
            self._engines[mode, after_hard_rules] = engine
        return self._engines[mode, after_hard_rules]

    def _tag_passage(self, passage: text.Passage) -> list[str]:
        """Each sentence, written with no number."""
        engine, name = self._engine(self._mode("text")), self.request.writes or "conllu"
        found = text.read_chunks([passage.text], engine.split, "", passage.offset)
        sentences = list(text.in_document(found, passage.document, passage.is_first))
        for sentence in sentences:
            sentence.number = conllu.UNNUMBERED
        if sentences and self._is_plain(engine) and name in WRITTEN:
            written = self._tagger.sentences(engine, sentences, name, True).decode()
            return [f"{block}\n\n" for block in written.split("\n\n")[:-1]] or [written]
        return list(self._tagger.each(engine, sentences, name))


def _document_name(source: Source) -> str:
    is_file = os.path.isfile(source.path)
    return os.fsencode(source.path).decode(errors="replace") if is_file else ""
