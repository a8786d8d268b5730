"""A grammar on input that goes on and on, or that waits for an answer."""

import pytest

from wfst_tagger import Grammar
from wfst_tagger.files import Source
from wfst_tagger.formats import streams
from wfst_tagger.rules.interpreter import drivers
from wfst_tagger.sentence import Level

MOST_BYTES = 20_000
NUMBERED = "".join(
    f'"<w{n}>"\n\t"w" N <{n}>\n\t"w{n}" V <{n}>\n' if n % 10 else f'"<.>"\n\t"." CLB <{n}>\n'
    for n in range(1, 20_001)
)
GRAMMARS = {
    "choosing": 'REMOVE (V) IF (-1 ("<.*7>"r)) ;',
    "across windows": 'REMOVE (V) IF (*-1W ("<.*77>"r)) ;',
    "writing": 'ADD (VSTR:seen$1) ("w(.+)"r) ;',
    "reshaping": 'REMCOHORT ("<.*3>"r) ; SETPARENT (N) TO (1 (N)) ;',
    "jumping": "JUMP (onward) (N) ; REMOVE (N) ; ANCHOR onward ;",
}


def fed(grammar):
    """The output for the numbered words, and the most that the driver held."""
    source = Source.of([NUMBERED.encode()], "numbered")
    output = streams.new_stream(source, "cg", for_tagging=False)
    driver, sizes = drivers.BatchDriver(grammar.tables, (), output, True, False), []
    for batch in streams.read_batches(source, "cg", for_tagging=False):
        driver.feed(batch)
        sizes.append(driver.size)
    driver.finish()
    return bytes(output.take()), max(sizes)


@pytest.mark.parametrize("rules", GRAMMARS.values(), ids=GRAMMARS)
def test_new_tags_are_forgotten_with_no_change_to_the_output(write, monkeypatch, rules):
    grammar = Grammar.load(write("g.cg3", f'DELIMITERS = "<.>" ;\n{rules}\n'), strict=True)
    expected, unbounded = fed(grammar)
    monkeypatch.setattr(drivers, "VOCABULARY_BYTES", 5 * MOST_BYTES)
    found, size = fed(grammar)
    assert size < 10 * MOST_BYTES < unbounded
    assert found == expected


def test_the_same_words_again_take_no_more_room(write):
    driver = drivers.SentenceDriver(Grammar.load(write("g.cg3", GRAMMARS["jumping"])).tables)
    sizes = set()
    for _ in range(10):
        driver.run(["a"], [[(Level("a", ("N",)),), (Level("a", ("V",)),)]])
        sizes.add(driver.size)
    assert len(sizes) == 1


def test_single_sentences_forget_their_tags_too(write, monkeypatch):
    monkeypatch.setattr(drivers, "VOCABULARY_BYTES", MOST_BYTES)
    driver = drivers.SentenceDriver(Grammar.load(write("g.cg3", "REMOVE (V) ;")).tables)
    for n in range(1_000):
        readings = [(Level("w", (tag, f"<{n}>")),) for tag in "NV"]
        (outcomes,) = driver.run([f"w{n}"], [readings])
        assert [(o.levels, o.removed_by) for o in outcomes] == [(readings[0], -1), (readings[1], 0)]
    assert driver.size < 2 * MOST_BYTES
