"""What a tagger meets in a long-lived program: odd arguments, new tags, forks, and no memory."""

import os
import resource
import signal
import subprocess
import sys
import time
from collections import UserString
from enum import Enum
from functools import partial
from math import inf, nan
from pathlib import Path
from types import ModuleType

import numpy
import pytest

from tests.support import COMMAND, SAMPLE, run
from wfst_tagger import (
    Grammar,
    Reading,
    Speller,
    Tagger,
    TaggerError,
    segment,
    suggest_rules,
    train,
)
from wfst_tagger.files import Source
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda t: t.tag(["a"], readings=[[Reading("a", "DET", nan)]]), "finite number, not nan"),
        (lambda t: t.tag(["a"], readings=[[Reading("a", "DET", inf)]]), "finite number"),
        (lambda t: t.nbest(["a"], 2, readings=[[Reading("a", "DET", -inf)]]), "finite number"),
        (lambda t: t.tag(["a"], readings=[[Reading("a", "DET", "1")]]), "finite number"),
        (lambda t: t.tag(["a"], readings=[[Reading(b"a", "DET")]]), "lemma must be a string"),
        (lambda t: t.tag(["a"], readings=[[Reading("a", "\ud800")]]), "lone surrogate"),
        (lambda t: t.tag(["a"], readings=[Reading("a", "DET")]), "a list of `Reading`s"),
        (lambda t: t.tag(["a"], readings={0: [Reading("a", "DET")]}), "not a mapping"),
        (lambda t: t.tag(["a"], readings=[1]), "a list of `Reading`s"),
        (lambda t: t.tag([b"dog"]), "not bytes; decode it"),
        (lambda t: t.tag(b"dog"), "not bytes"),
        (lambda t: t.tag(["dog", None]), "not NoneType"),
        (lambda t: t.score([b"dog"]), "not bytes"),
        (lambda t: t.lemmatise("dogs", b"NOUN"), "not bytes"),
        (lambda t: t.lattice(["\udc80"]), "lone surrogate"),
        (lambda t: t.tag_text(b"A dog."), "not bytes"),
        (lambda t: t.tag_text("A \udc80."), "lone surrogate"),
        (lambda t: list(t.tag_many([["a"], [b"b"]], jobs=2)), "not bytes"),
        (lambda t: t.tag_many([["a"]], jobs=-1), "jobs goes from 1"),
        (lambda t: t.nbest(["a"], -1), "goes from 1"),
        (lambda t: t.nbest(["a"], 1.5), "whole number"),
        (lambda t: t.doubtful([["a"]], -1), "goes from 0"),
        (lambda t: Speller(t).suggest([b"dgo"], 0), "not bytes"),
        (lambda t: Speller(t).suggest(["dgo"], 0, -1), "goes from 0"),
        (lambda t: Speller(t).suggest(["dgo"], 0.5), "whole number"),
        (lambda t: Speller(t).knows(b"dog"), "not bytes"),
        (lambda t: Speller(t).correction(["d\udc80g"], 0), "lone surrogate"),
        (lambda t: Speller(t).rank(["dgo"], 0, [b"dog"]), "not bytes"),
        (lambda t: Speller(t).rank(["dgo"], 0, ["dog"], ["1"]), "finite number"),
        (lambda t: Speller(t).better(["dog"], 1), "index 1"),
        (lambda t: Speller(t, counts={"dog": -1}), "count"),
        (lambda t: Speller(t, counts={"dog": nan}), "finite number"),
        (lambda t: Grammar.load("en").run(b'"<a>"'), "not bytes"),
        (lambda t: Grammar.load("en").run('"<\udc80>"'), "lone surrogate"),
        (lambda t: segment([b"abc"]), "not bytes"),
        (lambda t: suggest_rules(t, SAMPLE, -1), "goes from 0"),
        (lambda t: train(bytes(SAMPLE)), "not bytes"),
        (lambda t: train([[(b"a", "DET")]]), "sentence 1"),
        (lambda t: train([[("\udc80", "DET")]]), "surrogate"),
        (lambda t: train(SAMPLE, seed=1.5), "whole number"),
    ],
)
def test_a_bad_argument_is_refused_at_the_door(tagger, call, message):
    with pytest.raises(TaggerError, match=message):
        call(tagger)
    assert tagger.tag(["dogs"])[0].lemma == "dog"


def test_numpy_s_strings_and_numbers_are_taken(model):
    words = ["The", "bark"]
    given = [None, [Reading("bark", "VERB", 0.5), Reading("bark", "NOUN", 9.0)]]
    theirs = [None, [Reading(*numpy.array(r[:2]), numpy.float32(r.weight)) for r in given[1]]]
    ours, tagger = Tagger.load(model(), beam=5), Tagger.load(model(), beam=numpy.float32(5))
    found = tagger.nbest(numpy.array(words), numpy.int64(2), readings=theirs)
    assert found == ours.nbest(words, 2, readings=given)
    assert tagger.tag_text(numpy.str_("A dog.")) == ours.tag_text("A dog.")
    assert tagger.score(numpy.array(words)) == ours.score(words)


def test_counts_of_a_narrow_type_do_not_overflow(tagger):
    counts = {"dog": 30_000, "dig": 30_000, "dug": 30_000}
    narrow = {word: numpy.int16(count) for word, count in counts.items()}
    ours, theirs = (Speller(tagger, counts=c).suggest(["dgo"], 0) for c in (counts, narrow))
    assert theirs == ours != []


def test_a_source_of_sentences_may_use_one_list_for_all(tagger):
    def source(words):
        for form in "abc":
            words[:] = [form]
            yield words

    assert [word.form for [word] in tagger.tag_many(source([]), jobs=2)] == ["a", "b", "c"]


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    ("last", "fault"),
    [(lambda: [""], TaggerError), (lambda: [b"a"], TaggerError), ([].pop, IndexError)],
)
def test_the_sentences_before_a_fault_are_given_out(tagger, jobs, last, fault):
    source, tagged = (["a"] if n < 300 else last() for n in range(400)), []
    with pytest.raises(fault):
        tagged.extend(tagger.tag_many(source, jobs=jobs))
    assert tagged == [tagger.tag(["a"])] * 300


def test_a_fault_in_a_source_of_words_is_not_taken_for_a_bad_word(tagger):
    with pytest.raises(TypeError):
        tagger.tag(form + "" for form in ["a", None, "dog"])


def test_tagging_goes_on_while_another_thread_is_importing_pynini(tagger, monkeypatch):
    monkeypatch.setitem(sys.modules, "pynini", ModuleType("pynini"))
    assert tagger.tag(["dogs"])[0].lemma == "dog"


def test_a_path_is_taken_wherever_a_file_s_name_is(model, tmp_path):
    (words := tmp_path / "words.txt").write_text("zorb\n")
    (lexicon := tmp_path / "lexicon.tsv").write_text("zorbs\tzorb\tNOUN\n")
    tagger = Tagger.load(Path(model()), lexicons=lexicon)
    assert tagger.tag(["zorbs"])[0].lemma == "zorb"
    assert Speller(tagger, words=words).knows("zorb")
    assert Speller(None, words).suggest(numpy.array(["zrob"]), numpy.int64(0))[0].form == "zorb"


def test_numpy_s_seed_and_sentences_train_the_same_model(tmp_path):
    corpus = [[("a", "DET"), ("dog", "NOUN")], [("dogs", "NOUN"), ("bark", "VERB")]] * 6
    train(corpus, seed=-3).save(tmp_path / "ours")
    theirs = [list(map(tuple, numpy.array(sentence))) for sentence in corpus]
    train(theirs, seed=numpy.int64(-3)).save(tmp_path / "theirs")
    assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()


def test_a_numpy_string_may_name_a_file():
    assert train(numpy.array([str(SAMPLE)]), method="hmm").tag(["dogs"])[0].lemma == "dog"


def test_what_stands_for_a_string_a_count_or_a_weight_is_taken(tagger):
    Text = Enum("Text", {"DOG": "dog", "NOUN": "NOUN", "CG": "cg"}, type=str)
    assert tagger.tag(["the", Text.DOG]) == tagger.tag(["the", "dog"])
    assert tagger.tag([UserString("dog")]) == tagger.tag(["dog"])
    assert tagger.tag_text(Text.DOG) == tagger.tag_text("dog")
    assert tagger.lemmatise("dogs", Text.NOUN) == "dog"
    assert Grammar.load("en").run('"<a>"', Text.CG) == Grammar.load("en").run('"<a>"')
    assert tagger.nbest(["dogs", "bark"], 4 / 2) == tagger.nbest(["dogs", "bark"], 2)
    assert len(tagger.doubtful([["a"], ["b"]], inf)) == 2
    for weight in (sys.float_info.max, 10**400):
        given = [False, [Reading("bark", "NOUN", weight), Reading("bark", "VERB")]]
        assert tagger.tag(["The", "bark"], readings=given)[1].choice == 1
    trained = train([zip(["a", "dog"], ["DET", Text.NOUN], strict=True)], method="hmm", seed=None)
    assert trained.tag(["a", "dog"])[1].tag == "NOUN"


def test_a_word_s_form_is_the_caller_s_own_object(tagger):
    words = [type("Token", (str,), {})("dogs"), "bark"]
    tagged = tagger.tag(words), tagger.nbest(words, 2)[1].words, *tagger.tag_many([iter(words)])
    assert [found[0].form is words[0] for found in tagged] == [True] * 3
    assert tagged[0] == tagged[2] == tagger.tag(["dogs", "bark"])


def test_an_infinite_weight_rules_a_reading_out_if_another_is_left(tagger):
    given = [None, [Reading("bark", "NOUN", inf), Reading("bark", "VERB", 9)]]
    assert tagger.tag(["The", "bark"], readings=given)[1].choice == 1


def test_enums_and_numpy_s_values_may_be_the_options_of_training(tmp_path):
    Name = Enum("Name", {"CRF": "crf", "CONLLU": "conllu"}, type=str)
    stack, learn_rules = numpy.array(["hmm"]), numpy.False_
    theirs = train(
        SAMPLE, method=Name.CRF, format=Name.CONLLU, stack=stack, learn_rules=learn_rules
    )
    assert theirs.tag(["dogs"])[0].lemma == "dog"
    theirs.save(tmp_path / "theirs")
    train(SAMPLE, stack="hmm").save(tmp_path / "ours")
    assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()


@pytest.mark.parametrize("seed", [None, 1.0, True])
def test_a_model_opens_whatever_its_seed_was(tagger, tmp_path, seed):
    model = tagger.engine.model
    options = model.header.options._replace(seed=seed)
    model.changed(model.header.replace(options=options)).save(tmp_path / "model")
    assert Tagger.load(tmp_path / "model").tag(["dogs"]) == tagger.tag(["dogs"])


def numbered(first, count):
    return [
        [Reading("a", f"{t}|ID{n}") for t in ("NOUN", "DET")] for n in range(first, first + count)
    ]


def test_ever_new_tags_do_not_pile_up_in_a_worker(model):
    tagger, workers = Tagger.load(model(), grammars=["en"]), []
    expected = tagger.tag(["a"] * 100, readings=numbered(0, 100))
    for first in range(0, 25_000, 100):
        assert tagger.tag(["a"] * 100, readings=numbered(first, 100)) == expected
        workers += [tagger.engine.worker] * (tagger.engine.worker not in workers)
    assert len(workers) == 3  # each has gone at 20,000 tags


def test_nor_do_those_of_a_stream(model):
    engine, cohort = Tagger.load(model()).engine, '"<a>"\n\t"a" DET ID{0}\n\t"a" X ID{0}\n\n'
    first = engine.worker
    chunks = (cohort.format(number).encode() * 2 for number in range(15_000))
    output = b"".join(Pipeline(engine, Request("cg")).run([Source.of([b"".join(chunks)], "x")]))
    assert output.count(b"DET") == 30_000
    assert engine.worker is not first


def test_a_scorer_may_call_its_own_tagger(model):
    def scorer(forms, candidates):
        if len(forms) > 1:
            tagger.tag(["x"])
        return [[0] * len(tags) for tags in candidates]

    tagger = Tagger.load(model(), scorers=[scorer])
    assert tagger.tag_text("The dog barks.") == Tagger.load(model()).tag_text("The dog barks.")


FORKING = """
import os, signal, sys, threading, time
from wfst_tagger import Tagger

class Slow:
    def find_spec(self, name, path, target):
        if threading.current_thread() is first and name.startswith("wfst_tagger"):
            importing.release()
            time.sleep(0.05)

tagger = Tagger.load(sys.argv[1], grammars=["en"], rules=sys.argv[2])
importing = threading.Semaphore(0)
first = threading.Thread(target=tagger.tag_text, args=["I'd go."])
sys.meta_path.insert(0, Slow())
first.start()
children = []
while first.is_alive():
    if importing.acquire(timeout=0.01):
        children.append(os.fork())
        if not children[-1]:
            signal.alarm(20)
            os._exit(len(tagger.tag_text("I'd go.")) != 1)
print(len(children) > 0, {os.waitpid(child, 0)[1] for child in children})
"""


@pytest.mark.parametrize("rules", ["joint", "first"])
def test_a_fork_during_another_thread_s_first_text_does_not_hang(model, rules):
    assert run(sys.executable, "-W", "ignore", "-c", FORKING, model(), rules)[0] == "True {0}\n"


ENDING = """
import sys, threading
from wfst_tagger import Tagger

tagger, started = Tagger.load(sys.argv[1]), threading.Semaphore(0)

def work():
    while tagger.tag(["The", "dog", "barks"] * 9):
        started.release()

for _ in range(4):
    threading.Thread(target=work, daemon=True).start()
for _ in range(100):
    started.acquire()
"""


def test_a_program_may_end_while_its_daemon_threads_are_tagging(model):
    for _ in range(5):
        assert run(sys.executable, "-c", ENDING, model()) == ("", "")


STARVED = """
import resource, sys
from wfst_tagger import Tagger

tagger, words = Tagger.load(sys.argv[1], beam=None), [f"zorb{n}" for n in range(50_000)]
expected = tagger.tag(words[:9], confidence=True)
with open("/proc/self/statm") as sizes:
    used = int(sizes.read().split()[0]) * resource.getpagesize()
for spare in (1, 4, 16, 64):
    resource.setrlimit(resource.RLIMIT_AS, (used + (spare << 20), -1))
    try:
        tagger.tag(words, confidence=True)
    except MemoryError:
        resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
        print(tagger.tag(words[:9], confidence=True) == expected)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_running_out_of_memory_is_an_error_that_a_tagger_survives(model):
    assert run(sys.executable, "-c", STARVED, model()) == ("True\n" * 4, "")


@pytest.mark.skipif(sys.platform != "linux", reason="others do not keep to the limit")
@pytest.mark.parametrize("megabytes", range(44, 92, 6))
def test_a_command_that_fills_memory_with_small_objects_says_so(model, write, megabytes):
    path = write("large.md", "A *dog*.\n\n" * 300_000)
    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
    said = run(
        "timeout", "-sKILL", 30, *COMMAND, "tag", "-m", model(), path, status=2, preexec_fn=cap
    )[1]
    assert said == "error: out of memory\n"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_two_jobs_on_a_folder_stop_when_told_and_leave_no_part_of_a_file(model, tmp_path, number):
    (tmp_path / "in").mkdir()
    for name in "ab":  # each would take minutes
        (tmp_path / "in" / f"{name}.txt").write_text("The zorb glarks a flim flam.\n\n" * 500_000)
    command = [*COMMAND, "tag", "-m", model(), tmp_path / "in", "-o", f"{tmp_path}/out/"]
    heeding = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        [*command, "--jobs", "2", "--nbest", "5"], preexec_fn=heeding, stderr=subprocess.PIPE
    ) as tag:
        while not list(tmp_path.glob("out/.*")) and tag.poll() is None:
            time.sleep(0.02)
        tag.send_signal(number)
        assert (tag.communicate(timeout=60)[1], tag.returncode) == (b"", 128 + number)
    assert os.listdir(tmp_path / "out") == []


def test_a_folder_s_files_before_a_bad_one_are_whole(model, tmp_path):
    (tmp_path / "in").mkdir()
    for name, content in {"a.txt": b"A dog ran.", "b.conllu": SAMPLE.read_bytes()}.items():
        (tmp_path / "in" / name).write_bytes(content)
    (tmp_path / "in" / "c.txt").write_bytes(b"A caf\xe9 opened.")
    command = [*COMMAND, "tag", "-m", model(), tmp_path / "in", "-o", f"{tmp_path}/out/"]
    assert "c.txt:1: byte 0xe9" in run(*command, "--jobs", "2", status=2)[1]
    assert sorted(os.listdir(tmp_path / "out")) == ["a.conllu", "b.conllu"]
