import sys

import pytest

from tests.support import ROOT, cli, run


def test_dask_tags_a_folder_and_can_be_restarted(model, tmp_path):
    (texts := tmp_path / "texts").mkdir()
    for name in "abc":
        (texts / name).write_text("The dogs barked.")
    command = [sys.executable, ROOT / "examples/tag_folder.py", model(), texts, tmp_path / "tagged"]
    assert len(run(*command)[0].splitlines()) == 3
    (tmp_path / "tagged/b.tsv").unlink()
    assert run(*command)[0] == f"{tmp_path}/tagged/b.tsv\n"
    assert "dogs\tdog\tNOUN|NNS|Number=Plur\n" in (tmp_path / "tagged/b.tsv").read_text()


@pytest.mark.parametrize("count", [0, 1, 2])
def test_an_acceptor_counts_finite_verbs(model, tmp_path, count):
    run(sys.executable, ROOT / "examples/count_verbs.py", count, tmp_path / "count.fst")
    output = cli("tag", "-m", model(), "--grammar", tmp_path / "count.fst", stdin="Zorbs blorfs.")[
        0
    ]
    assert output.count("VerbForm=Fin") == count


def test_a_scorer_makes_a_headlines_second_word_a_verb(model):
    output = run(sys.executable, ROOT / "examples/headline.py", model(), "The", "flies")[0]
    assert "flies\tVERB" in output
