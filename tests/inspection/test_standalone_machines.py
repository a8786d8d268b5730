"""A standalone export with a user's own machines, beside the tagger itself."""

import sys
import warnings

import pytest

from tests.support import ROOT, SAMPLE, cli, run
from wfst_tagger import Tagger, train
from wfst_tagger.inspection import plain_words
from wfst_tagger.inspection.standalone import export_standalone
from wfst_tagger.lexicon import analyser

EXAMPLE = ROOT / "examples/finite-state"
FLAGGED = """Multichar_Symbols +NOUN +NN +NNS @P.N.SG@ @D.N@
LEXICON Root
puffin Noun ;
@P.N.SG@gannet Noun ;
LEXICON Noun
+NOUN+NN:0 # ;
@D.N@ Plural ;
LEXICON Plural
+NOUN+NNS:s # ;
"""
LOOP = FLAGGED.replace("@D.N@ Plural ;", '@D.N@ Plural ;\nRoot "weight: 1" ;')
CONSTRAINTS = {
    "hard.regex": '~$["<glorped>" & VERB] ; ~$["council" & NOUN] ; ~$["<and>"] ;',
    "soft.regex": '[[\\DET]::0 | DET::60]* ; [\\"<Zorb>" | ["<Zorb>" & ADJ] | "<Zorb>"::40]* ;',
    "no-end.att": "0\t0\t*\t*\t0\n0\t1\tPUNCT\tPUNCT\t0\n1\t0\t*\t*\t0\n1\t1\tPUNCT\tPUNCT\t0\n0\n",
}


def exported(folder, sentences):
    words = "".join(sentence.replace(" ", "\n") + "\n\n" for sentence in sentences)
    out, _ = run(
        sys.executable, ROOT / "examples/tag_with_pynini.py", folder, "--lemmas", stdin=words
    )
    return [tuple(line.split("\t")) for line in out.splitlines() if line]


def own(tagger, sentences):
    return [
        (w.form, w.lemma, w.tag) for sentence in sentences for w in tagger.tag(sentence.split())
    ]


def tags_in(rows):
    return [tag for _, _, tag in rows]


def notices(tagger, folder):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        export_standalone(tagger.engine, folder)
    return " ".join(str(notice.message) for notice in caught)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A model that is quick to export."""
    folder = tmp_path_factory.mktemp("small")
    (folder / "a.conllu").write_text("\n\n".join(SAMPLE.read_text().split("\n\n")[:15]) + "\n\n")
    train(folder / "a.conllu", method="bigram").save(folder / "a.wfst")
    return folder / "a.wfst"


def test_the_manuals_example_keeps_its_lexc_file_and_its_constraint(tmp_path):
    model, folder = tmp_path / "birds.wfst", tmp_path / "machines"
    options = [
        "--design",
        EXAMPLE / "designs/birds.toml",
        "--analyser",
        EXAMPLE / "lexicons/birds.lexc",
    ]
    cli("train", SAMPLE, "-o", model, *options, "--grammar", EXAMPLE / "grammars/birds.regex")
    _, err = cli("export", "--standalone", "-m", model, "-o", folder)
    assert "analyser" not in err and "constraint" not in err
    tagger, sentences = Tagger.load(model, beam=None), ["The puffins preened", "Gannets", "PUFFINS"]
    assert exported(folder, sentences) == own(tagger, sentences)
    barred, free = ["preens"], Tagger.load(model, beam=None, grammars=[])
    assert tags_in(exported(folder, barred)) == tags_in(own(tagger, barred))
    assert own(tagger, barred) != own(free, barred)


def test_constraints_on_forms_and_lemmas_bite_and_may_be_breached(small, write, tmp_path):
    files = [write(name, text) for name, text in CONSTRAINTS.items()]
    options = [part for path in files for part in ("--grammar", path)]
    _, err = cli("export", "--standalone", "-m", small, "-o", tmp_path / "out", *options)
    assert "lemmas, such as 'council'" in err
    sentences = ["They glorped it", "The council voted", "We saw Zorb", "cats and the dogs ."]
    tagger, free = Tagger.load(small, beam=None, grammars=files), Tagger.load(small, beam=None)
    assert tags_in(exported(tmp_path / "out", sentences)) == tags_in(own(tagger, sentences))
    assert all(own(tagger, [text]) != own(free, [text]) for text in sentences[:3])
    assert tagger.nbest(sentences[3].split(), 1)[0].breaches


@pytest.mark.parametrize("role", ["analyser", "guesser"])
def test_flag_diacritics_are_obeyed(role, small, write, tmp_path):
    tagger = Tagger.load(small, beam=None, **{role: write("a.lexc", FLAGGED)})
    stale = write("listed.txt", "")
    assert not notices(tagger, tmp_path) and not stale.exists()
    lemmas = [lemma for _, lemma, _ in exported(tmp_path, ["puffins", "gannet", "gannets"])]
    assert lemmas == ["puffin", "gannet", "_"]


def test_an_endless_analyser_is_cut_with_a_notice(small, write, tmp_path, monkeypatch):
    monkeypatch.setattr(plain_words, "MOST_WORDS", 30)
    tagger = Tagger.load(small, beam=None, analyser=write("a.lexc", LOOP))
    said = notices(tagger, tmp_path)
    assert "not in listed.txt" in said and "30 likeliest" in said
    listed = (tmp_path / "listed.txt").read_text().split()
    assert "puffinpuffins" in listed and "puffin" * 20 not in listed
    assert exported(tmp_path, ["puffinpuffins"]) == own(tagger, ["puffinpuffins"])


@pytest.mark.parametrize("role", ["analyser", "guesser"])
def test_any_letter_cannot_be_listed(role, small, write, tmp_path):
    arcs = "0\t1\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\t0\n1\t2\t@0@\t+NOUN\t0\n2\n"
    assert f"the {role}'s readings" in notices(
        Tagger.load(small, **{role: write("a.att", arcs)}), tmp_path
    )


def test_an_analyser_that_gives_no_acceptor_in_time_is_named(small, write, tmp_path, monkeypatch):
    monkeypatch.setattr(analyser, "FORMS_SECONDS", 0)
    tagger = Tagger.load(small, analyser=write("a.lexc", FLAGGED))
    assert "None of its own could be listed" in notices(tagger, tmp_path)
