"""Input that brings its readings: what hard rules leave of them, before a worker chooses.

A grammar's windows and variables run on from one batch to the next, so it follows the reader.
"""

from collections.abc import Iterator

from wfst_tagger.files import Source
from wfst_tagger.formats import streams
from wfst_tagger.formats.lookup import LookupBatch
from wfst_tagger.formats.streams.fields import StreamBatch
from wfst_tagger.rules.grammar import Grammar
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.rules.syntax.texts import GrammarTexts
from wfst_tagger.sentence import Reading
from wfst_tagger.tagging.engine import Engine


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


def narrowed(engine: Engine, batch: LookupBatch) -> LookupBatch:
    for n in range(len(batch)):
        words = engine.worker.hard_rules.narrow(batch.forms(n), batch.given(n))
        for at, word in enumerate(words, batch.words_of(n).start):
            if word.sources and isinstance(word.readings, tuple):
                readings = [reading for reading in word.readings if isinstance(reading, Reading)]
                batch.replace_readings(at, readings, word.sources)
    return batch
