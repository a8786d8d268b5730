"""A grammar on input that goes on and on, or that waits for an answer."""

import os
import select
import subprocess

import pytest

from tests.support import COMMAND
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


FLIES = b'"<the>"\n\t"the" DET\n"<flies>"\n\t"fly" NOUN\n\t"fly" VERB\n\n'
ANSWER = b'"<the>"\n\t"the" DET\n"<flies>"\n\t"fly" VERB\n\n'


@pytest.mark.parametrize(
    "grammars",
    [
        ["REMOVE (NOUN) ;"],
        ["REMOVE (NOUN) IF (*-1W (DET)) ;"],
        ["REMOVE (ADJ) ;", "REMOVE (NOUN) ;"],
    ],
)
def test_a_sentence_and_a_blank_line_get_their_answer(model, write, grammars):
    flags = [f"--grammar={write(f'{n}.cg3', rules)}" for n, rules in enumerate(grammars)]
    command = [*COMMAND, "tag", "-m", model(), "--from", "cg", *flags]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, 0, **pipes) as process:
        for _ in range(2):
            process.stdin.write(FLIES)
            answer = b""
            while len(answer) < len(ANSWER):
                assert select.select([process.stdout], [], [], 30)[0], "no answer has come"
                answer += process.stdout.read(len(ANSWER)) or b"(the end)"
            assert answer == ANSWER
        assert process.communicate()[1].count(b"no rule sees across that") == 1


def test_a_window_goes_on_past_a_blank_line_while_more_input_is_at_hand(write):
    grammar = Grammar.load(write("g.cg3", "REMOVE (NOUN) IF (1 (DET)) ;"))
    reading, writing = os.pipe()
    os.write(writing, FLIES)
    source = Source(f"/dev/fd/{reading}")
    output = streams.new_stream(source, "cg", for_tagging=True)
    pieces = map(bytes, grammar.applied(streams.read_batches(source, "cg"), output))
    found = next(pieces)  # that read ended at the blank line
    os.write(writing, FLIES)
    os.close(writing)
    assert found + b"".join(pieces) == ANSWER + FLIES
    os.close(reading)
