"""A test that lacks its corpus must not pass unseen where the corpora are expected."""

import pytest

from tests import support


@pytest.mark.parametrize(
    ("required", "has_folder", "outcome"),
    [
        ("NOTHING", True, pytest.skip),
        ("PROGRAMS", False, pytest.skip),
        ("PROGRAMS", True, pytest.fail),
        ("CORPORA", False, pytest.fail),
    ],
)
def test_a_missing_corpus_skips_or_fails(monkeypatch, tmp_path, required, has_folder, outcome):
    for name in ("PROGRAMS", "CORPORA"):
        monkeypatch.setenv(f"WFST_TAGGER_REQUIRE_{name}", "1" * (name == required))
    monkeypatch.setattr(support, "CORPORA", tmp_path if has_folder else tmp_path / "none")
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception)) as raised:
        support.corpus("xx", "train")
    assert raised.type is outcome.Exception
