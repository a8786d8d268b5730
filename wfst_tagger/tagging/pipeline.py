"""The one route from bytes to bytes: a reader fills a batch, a worker tags it, a writer empties it.

Readers and writers take their turns in order. Workers may be several, on threads or processes.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

from wfst_tagger import formats
from wfst_tagger.decoding.decoder import Wanted
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import Source
from wfst_tagger.formats.base import BATCH_BYTES
from wfst_tagger.formats.batch import Batch
from wfst_tagger.rules.ruleset import Mode
from wfst_tagger.sentence import Tag, Tagging, Word
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.request import ANALYSED, Formats, Request
from wfst_tagger.tagging.threads import MOST_JOBS, ordered_map

if TYPE_CHECKING:
    from wfst_tagger.formats.lookup import LookupBatch
    from wfst_tagger.formats.marked_up import DocumentBatch
    from wfst_tagger.tagging.processes import Processes
    from wfst_tagger.tagging.word_lattices import LatticeBatch

Columns: TypeAlias = tuple[object, ...]  # a batch, on its way to another process or back
# For a lattice whose best path has none, so that the lines after it keep their places.
_NO_WORDS = {"jsonl": b'{"words": []}\n'} | dict.fromkeys(("text", "lines", "horizontal"), b"\n")


class Piece(NamedTuple):
    """A batch of a source; or else bytes that pass through, which are empty at its end. Where
    each source has an output of its own, a piece may say why it was refused.
    """

    source: Source
    formats: Formats
    content: Batch | bytes
    refusal: TaggerError | None = None


class Output(NamedTuple):
    source: Source
    formats: Formats
    pieces: Iterator[bytes]  # to be taken, if at all, before the next output is


class Pipeline:
    def __init__(self, engine: Engine, request: Request, guesses: Mapping[str, str] | None = None):
        """`guesses` are the formats of files that were looked at together, by their paths."""
        self.engine, self.request, self._guesses = engine, request, guesses or {}
        self._has_xml = not request.writes and "xml" in self._guesses.values()
        self._options = request.options(engine.model.has_lemmas)._replace(cut=engine.cut)
        self._engines: dict[tuple[Mode, bool], Engine] = {}
        self._processes: Processes[list[tuple[Formats, Columns]], list[Columns]] | None = None
        self._number, self._heading = 1, ""  # of the next sentence; of the table being written

    def run(self, sources: Iterable[Source]) -> Iterator[bytes]:
        """The output, in pieces. Each is ready as soon as its input has come."""
        if not self.request.doubtful:
            for output in self.outputs(sources, apart=False):
                yield from output.pieces
            return
        from wfst_tagger.tagging.doubt import written_in_doubt

        pieces = self._tagged(sources, apart=False)
        batches = ((b, formats.named(f.writes)) for _, f, b, _ in pieces if isinstance(b, Batch))
        yield from written_in_doubt(batches, self.request.doubtful, self._options)

    def outputs(self, sources: Iterable[Source], apart: bool = True) -> Iterator[Output]:
        """That of each source. If they are `apart`, each has its own numbers and heading."""
        self._heading, texts = "", set[str]()
        for first in (pieces := self._tagged(sources, apart)):
            self._heading = "" if apart else self._heading
            own = _up_to_end(chain([first], pieces))
            if first.formats.writes == "cwb":
                from wfst_tagger.formats.cwb import in_texts

                written = in_texts((p.content for p in own), first.source, texts, self._options)
            else:
                written = map(self._written, own)
            yield Output(first.source, first.formats, written)
            deque(own, 0)  # if it was not taken

    def cut(self, source: Source) -> Iterator[Batch]:
        """A source's words, untagged."""
        reads = self.request.formats_of(source, self._guesses.get(source.path)).reads
        for batch in formats.named(reads).read(source, self._options):
            self.engine.cut(batch)
            if formats.is_document(reads):
                cast("DocumentBatch", batch).settle(needs_offsets=False)
            yield batch

    # Readers.

    def _pieces(self, source: Source) -> Iterator[Piece]:
        names = self.request.formats_of(source, self._guesses.get(source.path))
        self.request.check(source, *names, is_beside_xml=self._has_xml)
        self._engine(names.reads)  # so that its notices come in their turn, and once
        parts: Iterable[tuple[Source, list[bytes]]] = [(source, [])]
        if self.request.null_flush and not names.reads == names.writes == "apertium":
            parts = source.parts()
        for part, closing in parts:
            yield from (Piece(source, names, b) for b in self._batches(part, *names) if len(b))
            yield from (Piece(source, names, nul) for nul in closing)
        yield Piece(source, names, b"")

    def _pieces_apart(self, source: Source) -> Iterator[Piece]:
        try:
            yield from self._pieces(source)
        except TaggerError as fault:
            yield Piece(source, Formats("text", "conllu"), b"", fault)

    def _batches(self, source: Source, reads: str, writes: str) -> Iterator[Batch]:
        if reads == formats.LATTICE:
            from wfst_tagger.automata.lattice_files import read_lattices
            from wfst_tagger.tagging.word_lattices import LatticeBatch

            lattices = enumerate(read_lattices(source, self.request.lattice_scale), 1)
            return (LatticeBatch(source.name, lattice, number) for number, lattice in lattices)
        if self.engine.additions.word_model:
            notify("a language model chooses among words, so it changes nothing but in lattices")
        if reads not in ANALYSED:
            options = self._options._replace(is_in_place=writes == "xml")
            return formats.named(reads).read(source, options)
        from wfst_tagger.formats.streams import with_words
        from wfst_tagger.tagging import analysed

        rules = self.engine.additions.rules if self._mode(reads) == "first" else None
        if reads in formats.STREAMS:
            ruled = analysed.ruled_batches(source, reads, rules, self.request.surface_case)
            return with_words(ruled, self._options)
        batches = cast("Iterator[LookupBatch]", formats.named(reads).read(source, self._options))
        return (analysed.narrowed(self._in_mode("first"), b) for b in batches) if rules else batches

    def _tasks(self, sources: Iterable[Source], apart: bool) -> Iterator[list[Piece]]:
        """Small files go to a worker together. Nothing waits with a pipe for its next input."""
        task, size = list[Piece](), 0
        try:
            for source in sources:
                most = BATCH_BYTES // 4 if source.is_file else 0
                if task and not most:
                    yield task
                    task, size = [], 0
                for piece in self._pieces_apart(source) if apart else self._pieces(source):
                    task.append(piece)
                    size += piece.content.size if isinstance(piece.content, Batch) else 1
                    if size >= most or piece.formats.reads == formats.LATTICE:
                        yield task
                        task, size = [], 0
        except TaggerError:
            yield task  # what came before the fault
            raise
        yield task

    # Workers.

    def _tagged(self, sources: Iterable[Source], apart: bool) -> Iterator[Piece]:
        """In order, and numbered."""
        tasks, jobs, document, self._number = self._tasks(sources, apart), self.request.jobs, "", 1
        self._processes = None
        if self._can_fork():
            first = list(islice(tasks, 1))
            tasks = chain(first, tasks)
            if any(_is_raw(f.reads) and not s.is_terminal for s, f, _, _ in chain(*first)):
                from wfst_tagger.tagging.processes import Processes

                self._processes, jobs = Processes(self._work_apart, jobs), jobs + 1
        try:
            for piece in chain.from_iterable(ordered_map(self._work, tasks, jobs)):
                if isinstance(batch := piece.content, Batch):
                    self._finish(batch, *piece.formats)
                    batch.opens_document = batch.document not in ("", document)
                    document = batch.document if len(batch) else document
                else:
                    document, self._number = "", 1 if apart and not batch else self._number
                yield piece
        finally:
            if self._processes:
                self._processes.close()

    def _finish(self, batch: Batch, reads: str, writes: str) -> None:
        """Sentences that we have cut get numbers."""
        if formats.is_document(reads):
            shows_offsets = writes == "jsonl" or (self.request.ranges and writes == "conllu")
            cast("DocumentBatch", batch).settle(shows_offsets)
        if (_is_raw(reads) and reads != "jsonl") or writes == "csv":
            self._number = batch.number_from(self._number)

    def _can_fork(self) -> bool:
        """Neither an analyser's process nor an encoder's threads would survive it."""
        is_alone = self.engine.encoder or self.engine.sources.has_child
        return 1 < self.request.jobs < MOST_JOBS and not is_alone

    def _work(self, task: list[Piece]) -> list[Piece]:
        batches = [(names, batch) for _, names, batch, _ in task if isinstance(batch, Batch)]
        can_travel = (_is_raw(names.reads) and not batch.annotation for names, batch in batches)
        if (processes := self._processes) and all(can_travel):
            tagged = processes([(names, batch.columns()) for names, batch in batches])
            for (_, batch), columns in zip(batches, tagged, strict=True):
                batch.set_columns(columns)
        else:
            for names, batch in batches:
                self._tag(batch, names)
        return task

    def _work_apart(self, task: list[tuple[Formats, Columns]]) -> list[Columns]:
        tagged = []
        for names, columns in task:
            (batch := Batch()).set_columns(columns)
            self._tag(batch, names)
            tagged.append(batch.columns())
        return tagged

    def _tag(self, batch: Batch, names: Formats) -> None:
        engine, request, is_json = self._engine(names.reads), self.request, names.writes == "jsonl"
        wanted = Wanted(
            nbest=1 if request.doubtful else request.nbest or 1,
            temperature=engine.temperature
            * bool(request.confidence or request.doubtful or is_json),
            costs=is_json or request.nbest is not None,
            guessed=request.marks_unknown,
            keeps_annotation=request.keep
            or (names.writes == "xml" and _has_known_tags(batch, engine)),
            describes_given=names.reads != names.writes or bool(request.doubtful or request.markup),
        )
        if names.writes == formats.LATTICE:
            cast("LatticeBatch", batch).rescore(engine, request.writes_openfst)
        elif names.reads == formats.LATTICE:
            from wfst_tagger.tagging.word_lattices import Asked

            asked = Asked(
                wanted.nbest, request.distinct, wanted.temperature > 0, request.posteriors
            )
            cast("LatticeBatch", batch).choose(engine, asked, wanted.guessed)
        elif request.tags:
            engine.run(batch, wanted)
        else:
            engine.cut(batch)
            _keep_annotation(batch)

    def _mode(self, reads: str) -> Mode:
        if not self.engine.additions.rules.grammars:
            return "joint"
        if self.request.chooses_rules:
            return "first" if reads in ANALYSED else "joint"
        return self.engine.rules

    def _in_mode(self, mode: Mode) -> Engine:
        if (mode, False) not in self._engines:
            engine = self.engine if mode == self.engine.rules else self.engine.replace(rules=mode)
            if self.request.chooses_rules:
                engine.additions.rules.report(mode, self.request.strict)
            self._engines[mode, False] = engine
        return self._engines[mode, False]

    def _engine(self, reads: str) -> Engine:
        """Where the input brings its readings, hard rules that run first have had their say."""
        engine = self._in_mode(mode := self._mode(reads))
        if mode == "first" and reads in ANALYSED:
            if (mode, True) not in self._engines:
                self._engines[mode, True] = engine.after_hard_rules()
            return self._engines[mode, True]
        return engine

    # Writers.

    def _written(self, piece: Piece) -> bytes:
        source, (_, writes), batch, _ = piece
        if not isinstance(batch, Batch):
            return batch
        if writes == formats.LATTICE:
            return cast("LatticeBatch", batch).rescored
        written = formats.named(writes).write(batch, range(len(batch)), self._options)
        if piece.formats.reads == formats.LATTICE and not written:
            return _NO_WORDS.get(writes, b"")
        if writes != "csv" or not len(batch):
            return written
        from wfst_tagger.formats.csv import heading

        before, self._heading = self._heading, heading(batch, self._options)
        if before not in ("", self._heading):
            raise TaggerError(f"{source.name}: its columns are not those of the first file")
        return written if before else self._heading.encode() + written


def _up_to_end(pieces: Iterator[Piece]) -> Iterator[Piece]:
    for piece in pieces:
        if piece.refusal:
            raise piece.refusal
        if piece.content == b"":
            return
        yield piece


def _is_raw(reads: str) -> bool:
    return reads in ("text", "lines", "csv", "jsonl") or formats.is_document(reads)


def _has_known_tags(batch: Batch, engine: Engine) -> bool:
    """A part of speech that XML gives narrows the word's tag, if it is one of the model's."""
    known = {tag.upos for tag in engine.model.tagset.tags} if batch.annotation else ()
    batch.annotation[:] = [("", tag if tag.upos in known else Tag()) for _, tag in batch.annotation]
    return any(tag.upos for _, tag in batch.annotation)


def _keep_annotation(batch: Batch) -> None:
    for n in range(len(batch)):
        forms = batch.forms(n)
        own = batch.annotation[batch.words_of(n)] or [("", Tag())] * len(forms)
        words = [Word(f, lemma, str(t), *t) for f, (lemma, t) in zip(forms, own, strict=True)]
        batch.set_taggings(n, [Tagging(words, 0)])
