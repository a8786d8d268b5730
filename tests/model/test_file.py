import json
import lzma
import re
import sys
from array import array
from random import Random

import pytest
from safetensors import safe_open

from tests.support import ROOT, SAMPLE, run
from wfst_tagger import Speller, Tagger, TaggerError, train
from wfst_tagger.model import Model, file
from wfst_tagger.model.packing import unpack
from wfst_tagger.tagging.engine import Engine


def test_the_safetensors_library_reads_it(model):
    with safe_open(model("crf"), "numpy") as opened:
        header = json.loads(opened.metadata()["wfst-tagger"])
        stored = opened.get_tensor("lexicon.counts").tobytes()
    assert header["packed"]["lexicon.counts"][0] == "F32"
    assert sum(unpack(stored, "f", header["packed"]["lexicon.counts"][1])) > 2900
    assert (header["format"], header["options"]["method"]) == (file.VERSION, "crf")


@pytest.mark.parametrize(
    ("version", "ending", "cost", "score"),
    [
        (1, "NN worke/VBD mornings/VBN ,/, blorfing/CC zorbs/RB ./.", 0.881, 133.405),
        (2, "NN worke/VBD Mornings/NNP ,/, blorfing/JJ zorb/NN ./.", -0.720, 137.310),
        (3, "NN worke/VBD Mornings/NNP ,/, blorfing/JJ zorb/NN ./.", -0.720, 137.310),
        (4, "NNS worke/VBD mornings/VBN ,/, blorfing/JJ zorb/NN ./.", 2.630, 137.310),
        (5, "NNS worke/VBD Mornings/. ,/, blorfing/CD zorb/NNS ./.", 1.967, 136.880),
        (6, "NN worke/VBD Mornings/NNP ,/, blorf/VBG zorb/NNS ./.", -3.172, 119.360),
    ],
)
def test_a_stored_model_opens_with_the_results_that_it_had(write, version, ending, cost, score):
    """Each is a `crf` of a dozen sentences or so, with a lexicon and a grammar."""
    stored = lzma.decompress((ROOT / f"tests/model/format-{version}.wfst.xz").read_bytes())
    tagger = Tagger.load(write("old.wfst", stored))
    words = tagger.tag_text("The geese worked Mornings, blorfing zorbs.")[0]
    found = " ".join(f"{word.lemma}/{word.xpos}" for word in words)
    assert found == f"the/DT goose/{ending}"
    forms = [word.form for word in words]
    assert tagger.nbest(forms, 1)[0].cost == pytest.approx(cost, abs=2e-3)
    assert tagger.score(forms) == pytest.approx(score, abs=2e-3)


def test_a_stored_model_keeps_what_it_has_learned_of_its_script(write):
    """A `crf` of made-up words, with a change at the front, marks inside words and a ligature."""
    stored = lzma.decompress((ROOT / "tests/model/format-4-scripts.wfst.xz").read_bytes())
    tagger = Tagger.load(write("old.wfst", stored))
    first, second = tagger.tag_text("ι άλολος եւ ΓΌΜΟΣ ι ώμπος ի՞նչ. ι 'έλος'.")
    lemmas = " ".join(word.lemma for word in first + second)
    assert lemmas == "ι γάλολος և γόμος ι γώμπος ինչ ՞ . ι ' γέλος ' ."
    assert tagger.nbest([word.form for word in first], 1)[0].cost == pytest.approx(-1.156, abs=2e-3)


def test_a_stored_model_keeps_its_accents_inflections_and_cuts(write):
    stored = lzma.decompress((ROOT / "tests/model/format-5.wfst.xz").read_bytes())
    found = Tagger.load(write("old.wfst", stored)).tag_text("It hummed.[3] Eclairs, viz. Cakes.")
    lemmas = [" ".join(word.lemma for word in words) for words in found]
    assert lemmas == ["it hum . [ 3 ]", "éclair , viz. Cakes ."]


def test_a_model_of_format_1_can_be_updated(write):
    old = write(
        "old.wfst", lzma.decompress((ROOT / "tests/model/format-1-hmm.wfst.xz").read_bytes())
    )
    words = Tagger.load(old).engine.model.lexicon.words
    more = write("more.conllu", "1\tzorbs\tzorb\tNOUN\tNNS\tNumber=Plur\t_\t_\t_\t_\n")
    train(more, update=old).save(old)
    updated = Tagger.load(old)
    assert updated.engine.model.lexicon.words == words + 1
    assert [word.lemma for word in updated.tag(["The", "zorbs"])] == ["the", "zorb"]


@pytest.mark.parametrize("size", [0, 100_000])
def test_a_model_that_is_overwritten_does_not_disturb_a_running_tagger(model, write, size):
    path = write("model.wfst", model("crf").read_bytes())
    running, fresh = Tagger.load(path), Tagger.load(model("crf"))
    path.write_bytes(bytes(size))
    assert running.tag_text("The geese blorfed.") == fresh.tag_text("The geese blorfed.")
    assert running.score(["Time", "flies"]) == fresh.score(["Time", "flies"])


def test_loading_and_saving_changes_no_byte(model, tmp_path):
    Tagger.load(model("crf")).save(tmp_path / "copy")
    assert (tmp_path / "copy").read_bytes() == model("crf").read_bytes()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: b"", "empty"),
        (lambda data: data[:5], "cut short"),
        (lambda data: data[:50], "cut short"),
        (lambda data: data[:2000], "cut short"),
        (lambda data: data[:-1], "cut short"),
        (lambda data: data + b"\0", "damaged"),
        (lambda data: SAMPLE.read_bytes(), "a corpus"),
        (lambda data: b"\x1f\x8b" + data, "compressed"),
        (lambda data: re.sub(rb'(format\\":)\d', rb"\g<1>9", data), "newer version"),
    ],
)
def test_a_load_error_says_what_the_file_is(model, write, change, cause):
    with pytest.raises(TaggerError, match=f"bad.wfst: .*{cause}.*;"):
        Tagger.load(write("bad.wfst", change(model().read_bytes())))


def test_any_changed_byte_is_noticed(model):
    data, random = model().read_bytes(), Random(0)
    for at in [*range(120), *random.sample(range(len(data)), 200)]:
        with pytest.raises(TaggerError):
            Model.from_bytes(data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :], "changed")


def test_no_index_is_trusted_even_under_a_right_checksum():
    model, random, refused = (
        train(SAMPLE, grammars=["en"], lexicons=["en"]).engine.model,
        Random(0),
        0,
    )
    for name, values in model.arrays.items():
        view = memoryview(values)
        for bad in (
            (-7, 30_000) if view.format == "h" else (-7, 2**31 - 2) if view.format == "i" else ()
        ):
            changed = array(view.format, view.tobytes())
            for at in random.sample(range(len(changed)), min(len(changed), 20)):
                changed[at] = bad
            try:
                tagger = Tagger(
                    Engine.of(
                        Model.from_bytes(
                            bytes(
                                file.encode(model.header.to_json(), {**model.arrays, name: changed})
                            ),
                            "forged",
                        )
                    )
                )
                assert tagger.tag_text("The geese blorfed Quickly, didn't they?", confidence=True)
                assert tagger.score(["Time", "flies"]) > 0
                Speller(tagger).rank(["teh"], 0, ["the"])
            except TaggerError:
                refused += 1
    assert refused > 100


def test_a_save_that_is_killed_leaves_the_old_model_whole(model, write):
    old = write("old.wfst", model().read_bytes())
    script = f"""
import resource, signal
from wfst_tagger import Tagger
tagger = Tagger.load({str(model("crf"))!r})
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
tagger.save({str(old)!r})"""
    run(sys.executable, "-c", script, status=-25)
    assert old.read_bytes() == model().read_bytes()
