"""Tags a stream: reads one format, and writes the same or another, as the input arrives."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, count, islice, zip_longest
from typing import TYPE_CHECKING

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError, error_at, notify
from wfst_tagger.files import Source
from wfst_tagger.files.reading import split_lines
from wfst_tagger.formats import analysed, columns, conllu, conllu_plus, lookup, text, vertical
from wfst_tagger.lexicon.sources import UNANALYSED, FixedTag
from wfst_tagger.rules.grammar import Grammar
from wfst_tagger.rules.ruleset import Mode
from wfst_tagger.rules.syntax.texts import GrammarTexts
from wfst_tagger.sentence import Reading, Sentence, Tag, Tagging, Word
from wfst_tagger.tagging.engine import Engine, SentenceInput
from wfst_tagger.tagging.threads import MOST_JOBS, SENTENCES_PER_TASK, ordered_map

if TYPE_CHECKING:
    from wfst_tagger.automata.graph import Graph
    from wfst_tagger.formats.streams.fields import StreamBatch
    from wfst_tagger.tagging.processes import Workers

_ANALYSED = ("cg", "apertium", "lookup")
_WITHOUT_COLUMNS = ("text", "horizontal", "lines", formats.LATTICE)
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
        )
        self._numbers = count(1)
        self._workers: Workers[text.Passage, list[str]] | None = None

    def run(self, sources: Iterable[Source]) -> Iterator[bytes]:
        """The output, in pieces. Each is ready as soon as its input has come."""
        first = list(islice(remaining := iter(sources), 1))
        tasks = chain.from_iterable(map(self._tasks, chain(first, remaining)))
        if self.doubtful:
            yield from self._most_doubtful(tasks, self.doubtful)
            return
        if first and self._can_fork(first[0]):
            from wfst_tagger.tagging.processes import Workers

            self._engine(self._mode("text"))  # so that its notices are given once
            self._workers = Workers(self._tag_passage, self.jobs)
        try:
            yield from ordered_map(lambda task: task(), tasks, self.jobs)
        finally:
            if self._workers:
                self._workers.close()

    def _can_fork(self, source: Source) -> bool:
        """Neither an analyser's process nor an encoder's threads would survive it."""
        if not 1 < self.jobs < MOST_JOBS or self.engine.encoder or self.engine.sources.has_child:
            return False
        return self._format_of(source) == "text"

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
        writes = self.writes or ("conllu" if reads in _WITHOUT_COLUMNS else reads)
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
        plain = not (self.nbest or self.confidence or self.keep or self.markup or self.doubtful)
        plain &= engine.is_plain and self.tags and not self.marks_unknown
        plain &= reads != "conllu" or not conllu_plus.Table.of(source)
        sentences: Iterator[Sentence]
        if plain and reads == writes in ("conllu", "vertical"):
            for number, block in source.blocks(paragraphs=True):
                yield partial(self._tag_block, engine, source, number, block, reads)
            return
        if reads in formats.STREAMS:
            batches = self._batches(source, reads, mode)
            if (self.keeps_rivals or self.marks_choices) and not plain:
                raise TaggerError("-f and -m need a model with no encoder, stack or guide")
            if plain and reads == writes:
                yield from (partial(self._tag_batch, engine, source, batch) for batch in batches)
                return
            sentences = chain.from_iterable(batch.sentences(source.name) for batch in batches)
        elif self._workers and reads == "text":
            passages = text.Passages(source.original())
            for written in self._workers.map(passages):
                if writes == "conllu":
                    written = list(map(conllu.numbered, written, self._numbers))
                yield "".join(written).encode
            sentences = text.read_chunks(
                passages.rest(), engine.split, source.name, passages.offset
            )
        else:
            sentences = formats.named(reads).read(source, self._options)
        if reads == "lookup" and mode == "first":
            sentences, engine = (
                map(partial(_narrowed, engine), sentences),
                self._engine(mode, after_hard_rules=True),
            )
        if reads in ("text", "lines"):
            sentences = map(self._numbered, sentences)
        size = max(SENTENCES_PER_TASK // (self.nbest or 1), 1)
        size = size if os.path.isfile(source.path) else 1  # a pipe may be waiting for its answer
        while task := list(islice(sentences, size)):
            yield partial(self._tag_sentences, engine, task, writes)

    def _numbered(self, sentence: Sentence) -> Sentence:
        sentence.number = next(self._numbers)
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
        if self.keep and reads != "conllu":
            raise TaggerError(f"{source.name}: --keep needs conllu, and this is {reads}")
        for flag, asked, able in (
            ("--nbest", self.nbest, _WITH_RANKS),
            ("--confidence", self.confidence, _WITH_CONFIDENCE),
            ("--mark-unknown", self.marks_unknown, _WITH_CONFIDENCE),
            ("--doubtful", self.doubtful, (*_WITH_CONFIDENCE, *{reads} & {*_ANALYSED})),
        ):
            if asked and writes not in able:
                raise TaggerError(f"{writes} has no place for {flag}; use --to {' or '.join(able)}")

    def _tag_block(
        self, engine: Engine, source: Source, number: int, block: bytes, name: str
    ) -> bytes:
        is_conllu = name == "conllu"
        batch = columns.scan(block, is_conllu)
        if batch is None:
            parse = conllu.parse if is_conllu else vertical.parse
            return self._tag_sentences(
                engine, list(parse(source, split_lines(number, block))), name
            )
        decoder = engine.decoder()
        decoder.tag_batch(batch)
        writer = vars(self._local).setdefault(f"{name} {id(decoder)}", columns.Writer())
        for tag in decoder.builder.written_tags[len(writer) :]:
            writer.add_tag(conllu.tag_columns(tag) if is_conllu else str(tag))
        return bytes(writer.write(batch, is_conllu, self._options.lemmas))

    def _tag_passage(self, passage: text.Passage) -> list[str]:
        """Each sentence, written with no number."""
        engine, name = self._engine(self._mode("text")), self.writes or "conllu"
        sentences = list(text.read_chunks([passage.text], engine.split, "", passage.offset))
        for sentence in sentences:
            sentence.number = conllu.UNNUMBERED
        return list(self._written(engine, sentences, name))

    def _tag_sentences(self, engine: Engine, sentences: list[Sentence], name: str) -> bytes:
        engine.prepare(sentence.forms for sentence in sentences)
        if self.doubtful:
            self._pool += ((s, self._tag(engine, s, True)[0], name) for s in sentences)
            return b""
        return "".join(self._written(engine, sentences, name)).encode()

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


def _narrowed(engine: Engine, sentence: Sentence) -> Sentence:
    """A sentence of `lookup`, with the readings that the hard rules leave."""
    given = [readings or UNANALYSED for readings in sentence.readings]
    for at, word in enumerate(engine.narrow(sentence.forms, given)):
        if word.sources and isinstance(word.readings, tuple):
            readings = [reading for reading in word.readings if isinstance(reading, Reading)]
            lookup.replace_readings(sentence, at, readings, word.sources)
    return sentence
