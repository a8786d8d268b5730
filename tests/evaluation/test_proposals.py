"""Rules that are proposed from a model's errors."""

import re
from random import Random

import pytest

from tests.support import cli, corpus, need, run
from wfst_tagger import Tagger, suggest_rules, train


@pytest.fixture
def hidden_rule(write):
    """A model and a gold file in which "x" is P two words after "a", where no bigram sees it."""

    def written(name, seed):
        random, rows = Random(seed), []
        for _ in range(200):
            first = random.choice("ab")
            rows.append(f"{first}\tW\nand\tC\nx\t{'P' if first == 'a' else 'Q'}\n.\tS\n\n")
        return write(name, "".join(rows))

    train(written("train.vert", 0), method="bigram").save(path := write("model.wfst", ""))
    return path, written("gold.vert", 1)


def test_a_context_that_the_model_cannot_see_is_found(hidden_rule, write):
    path, gold = hidden_rule
    proposals = suggest_rules(Tagger.load(path), gold)
    assert sum(own.gain for own in proposals) > proposals[0].words / 12
    grammar = write("g.cg3", "\n".join(own.rule for own in proposals))
    tagger = Tagger.load(path, grammars=[grammar], strict=True)
    assert [tagger.tag([first, "and", "x", "."])[2].tag for first in "ab"] == ["P", "Q"]
    assert suggest_rules(Tagger.load(path), gold, 1) == proposals[:1]


def test_vislcg3_accepts_what_is_suggested_from_a_real_corpus(model, write):
    need("vislcg3")
    text = cli("grammar", "suggest", corpus("hu_szeged", "dev"), "-m", model("hmm", "hu_szeged"))[0]
    assert 3 <= len(re.findall(r"^(SELECT|REMOVE)", text, re.MULTILINE)) <= 20
    run("vislcg3", "-g", write("g.cg3", text), "--grammar-only")
