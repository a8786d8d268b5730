"""Input that brings its readings: what hard rules leave of them, and the model's choice."""

from collections.abc import Iterator

from wfst_tagger.files import Source
from wfst_tagger.formats import lookup, streams
from wfst_tagger.formats.streams.fields import StreamBatch
from wfst_tagger.lexicon.sources import UNANALYSED
from wfst_tagger.rules.grammar import Grammar
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.rules.syntax.texts import GrammarTexts
from wfst_tagger.sentence import Reading, Sentence
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.request import Request


def ruled_batches(
    source: Source, name: str, rules: RuleSet | None, surface_case: bool
) -> Iterator[StreamBatch]:
    """A stream as its hard rules leave it. An empty grammar serves to recase lemmas."""
    batches, grammars = streams.read_batches(source, name), rules.grammars if rules else []
    if surface_case and not grammars:
        grammars = [Grammar(GrammarTexts("", {"": 'DELIMITERS = "<.*>"r ;'}))]
    for number, grammar in enumerate(grammars):
        output = streams.new_stream(source, name, for_tagging=True)
        recases = surface_case and grammar is grammars[-1]
        idle = rules.idle(number) if rules else []
        batches = grammar.applied(batches, output, surface_case=recases, idle=idle)
    return batches


def tagged(engine: Engine, request: Request, source: Source, batch: StreamBatch) -> bytes:
    batch.check_limits(source.name)
    decoder = engine.decoder()
    decoder.tag_batch(batch)
    tags = decoder.builder.written_tags
    return batch.tagged(request.surface, tags, request.keeps_rivals, request.marks_choices)


def narrowed(engine: Engine, sentence: Sentence) -> Sentence:
    """A sentence of `lookup`, with the readings that the hard rules leave."""
    given = [readings or UNANALYSED for readings in sentence.readings]
    for at, word in enumerate(engine.narrow(sentence.forms, given)):
        if word.sources and isinstance(word.readings, tuple):
            readings = [reading for reading in word.readings if isinstance(reading, Reading)]
            lookup.replace_readings(sentence, at, readings, word.sources)
    return sentence
