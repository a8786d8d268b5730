"""With the smallest encoder that serves, on the sample."""

import json
import pickle
import shutil
import sys

import pytest

from tests.support import SAMPLE, cli, need_module, run, tags
from wfst_tagger import Notice, Tagger, TaggerError, train
from wfst_tagger.evaluation.accuracy import evaluate
from wfst_tagger.formats.corpus import read_corpus

NAME = "sentence-transformers/all-MiniLM-L6-v2"
WORDS = ["The", "committee", "postponed", "its", "verdict", "."]
WITHOUT_TORCH = """
import sys
from wfst_tagger.cli import main
sys.modules["torch"] = None
main()"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The encoder, and the sample as a corpus and a file to test on."""
    transformers, folder = need_module("transformers"), tmp_path_factory.mktemp("encoder")
    try:
        for kind in (transformers.AutoModel, transformers.AutoTokenizer):
            kind.from_pretrained(NAME).save_pretrained(folder / "encoder")
    except OSError:
        pytest.skip(f"{NAME} cannot be downloaded")
    blocks = [block + "\n\n" for block in SAMPLE.read_text().strip().split("\n\n")]
    (folder / "test.conllu").write_text("".join(blocks[::4]))
    (folder / "train.conllu").write_text("".join(b for n, b in enumerate(blocks) if n % 4))
    return folder


@pytest.fixture(scope="module")
def path(folder):
    train(folder / "train.conllu", encoder=folder / "encoder").save(folder / "model.wfst")
    return folder / "model.wfst"


@pytest.fixture(scope="module")
def encoded(path):
    return Tagger.load(path)


def test_it_gains_on_new_text_and_proposes_readings(encoded, path, folder):
    gold = read_corpus([folder / "test.conllu"])
    both, alone = (evaluate(t.engine, gold) for t in (encoded, Tagger.load(path, encoder=False)))
    assert both["tag"] > alone["tag"] + 1
    assert both["in_lattice"] >= alone["in_lattice"]


def test_without_it_the_model_is_the_plain_one(path, folder):
    plain, alone = train(folder / "train.conllu"), Tagger.load(path, encoder=False)
    assert alone.nbest(WORDS, 5) == plain.nbest(WORDS, 5)


def test_its_costs_serve_nbest_confidence_and_grammars(encoded, path, write):
    best, second = encoded.nbest(WORDS, 2, confidence=True)
    assert tags(best.words) == tags(encoded.tag(WORDS)) != tags(second.words)
    assert all(0 < word.confidence <= 1 for word in best.words)
    grammar = write("g.cg3", f'REMOVE ("<verdict>" {best.words[4].upos}) ;')
    assert Tagger.load(path, grammars=[grammar]).tag(WORDS)[4].upos != best.words[4].upos


def test_explain_shows_its_cost(path):
    assert "encoder" in cli("explain", "-m", path, " ".join(WORDS), "--readings", 3)[0]


def test_a_long_sentence_is_windowed_and_not_cut_off(encoded):
    found = tags(encoded.tag(WORDS * 300))
    assert len(found) == 1800
    assert found[-6:] == found[900:906] == found[6:12]


def test_a_word_with_no_pieces_gets_a_tag(encoded):
    assert all(tags(encoded.tag(["\u200b", "\ufffd", "x" * 5000])))


def test_batches_threads_and_pickles_give_the_same_tags(encoded, folder):
    sentences = [sentence.forms for sentence in read_corpus([folder / "test.conllu"])]
    expected = [tags(encoded.tag(words)) for words in sentences]
    copy = pickle.loads(pickle.dumps(encoded))
    assert list(map(tags, copy.tag_many(sentences, jobs=2))) == expected


def test_a_missing_extra_names_its_remedies(path):
    command = [sys.executable, "-c", WITHOUT_TORCH, "tag", "-m", path]
    error = run(*command, stdin="Hello", status=2)[1]
    assert '".[encoder]"' in error
    assert "--no-encoder" in error
    assert "Hello" in run(*command, "--no-encoder", stdin="Hello")[0]


def test_a_changed_or_missing_encoder_is_named(path, folder, tmp_path):
    weights = folder / "encoder" / "model.safetensors"
    from safetensors.numpy import load_file, save_file

    shutil.move(weights, tmp_path / "kept")
    try:
        with pytest.raises(TaggerError, match=r"cannot load this encoder.*--no-encoder"):
            Tagger.load(path)
        changed = {name: own * 2 for name, own in load_file(tmp_path / "kept").items()}
        save_file(changed, weights, {"format": "pt"})
        with pytest.raises(TaggerError, match="has changed since training"):
            Tagger.load(path)
    finally:
        shutil.move(tmp_path / "kept", weights)


def test_code_that_comes_with_an_encoder_is_not_run(folder, tmp_path):
    config = {"model_type": "own", "auto_map": {"AutoConfig": "own.Config"}}
    (tmp_path / "config.json").write_text(json.dumps(config))
    (tmp_path / "own.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    with pytest.raises(TaggerError, match="cannot load this encoder"):
        train(SAMPLE, encoder=tmp_path)
    assert not (tmp_path / "ran").exists()


def test_an_encoder_that_cannot_read_the_language_is_left_out(folder, write):
    unread = {letter: 0x10400 + letter for letter in range(33, 127)}
    rows = (
        "".join(f"{f.translate(unread)}\t{t}\n" for f, t in zip(s.forms, s.tags, strict=True))
        for s in read_corpus([SAMPLE])
    )
    with pytest.warns(Notice, match="does not help"):
        tagger = train(write("cipher.vert", "\n".join(rows)), encoder=folder / "encoder")
    assert tagger.engine.encoder is None


def test_a_tokeniser_that_is_changed_or_missing_is_named(path, folder, tmp_path):
    from wfst_tagger.scoring.encoder.vectors import Vectors

    copy = shutil.copytree(folder / "encoder", tmp_path / "copy")
    before = Vectors(str(copy)).fingerprint
    tokeniser = need_module("transformers").AutoTokenizer.from_pretrained(copy)
    tokeniser.add_tokens(["zorb"])
    tokeniser.save_pretrained(copy)
    assert Vectors(str(copy)).fingerprint != before
    for file in [*copy.glob("*token*"), *copy.glob("vocab*")]:
        file.unlink()
    with pytest.raises(TaggerError, match=r"no tokeniser|cannot load"):
        Vectors(str(copy))


def test_the_revision_of_a_hubs_encoder_is_kept(folder):
    from wfst_tagger.scoring.encoder.vectors import Vectors

    assert len(Vectors(NAME).revision) == 40


def test_an_encoder_with_no_limit_on_positions_gets_a_window(folder, tmp_path):
    from wfst_tagger.scoring.encoder.vectors import Vectors

    transformers = need_module("transformers")
    sizes = {"vocab_size": 31_000, "d_model": 8, "n_layer": 2, "n_head": 2, "d_inner": 8}
    transformers.set_seed(0)
    config = transformers.XLNetConfig(**sizes, initializer_range=0.3)  # larger weights saturate
    transformers.XLNetModel(config).save_pretrained(tmp_path)
    transformers.AutoTokenizer.from_pretrained(folder / "encoder").save_pretrained(tmp_path)
    rows = Vectors(str(tmp_path)).of([["the", "dog"], ["a", "dog"]])
    assert not rows[1].equal(rows[3])  # a word sees its neighbour
