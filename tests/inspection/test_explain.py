import json
from xml.etree import ElementTree

import pytest

from tests.support import cli, tags
from wfst_tagger import Tagger
from wfst_tagger.inspection.explain import Explainer

FORMS = ["Time", "flies", "like", "the", "zorbs", "."]
GRAMMAR = "REMOVE:costly (DET) OR (NOUN) ; # weight=0.25\nREMOVE:never (VERB) IF (-1 (NOUN)) ;\n"


def total(explanation):
    costs = [word.options[0].costs for word in explanation.words] + [explanation.end]
    return sum(sum(charges.values()) for charges in costs)


@pytest.mark.parametrize("method", ["hmm", "contextual", "bigram", "crf"])
@pytest.mark.parametrize("grammar", [None, GRAMMAR])
def test_the_costs_add_up_to_the_paths(model, write, method, grammar):
    tagger = Tagger.load(model(method), grammars=grammar and [write("g.cg3", grammar)], beam=None)
    explainer, (best, second) = Explainer(tagger.engine, FORMS), tagger.nbest(FORMS, 2)
    explanation = explainer.explain()
    assert [word.options[0].tag for word in explanation.words] == tags(best.words)
    assert total(explanation) == pytest.approx(best.cost, abs=1e-3) == explanation.cost
    rivals = [option for word in explanation.words for option in word.options[1:]]
    margin = min(option.margin for option in rivals if not option.breaches)
    assert margin == pytest.approx(second.cost - best.cost, abs=1e-3)
    rival = explainer.why_not(1, "VERB")
    assert rival.words[1].options[0].tag.startswith("VERB")
    assert total(rival) == pytest.approx(rival.cost, abs=1e-3)


def test_machines_rules_and_features_are_named(model, write):
    flags = ["--grammar", write("g.cg3", GRAMMAR), "--why-not", "2=VERB", "--readings", 30]
    output = cli("explain", "-m", model("crf"), *FORMS, *flags)[0]
    for name in ("lexicon", "guesser", "bigram even", "bigram odd", "features", "with 2=VERB"):
        assert name in output
    assert "REMOVE:costly (g.cg3:1) +0.250" in output


def test_words_stay_text_in_the_picture(model, tmp_path):
    forms = ["<b>", "R&D", '"x"', "]]>"]
    output = cli("explain", "-m", model(), *forms, "--draw", tmp_path / "l.svg", "--json")[0]
    assert [word["form"] for word in json.loads(output)["words"]] == forms
    assert set(forms) <= set(ElementTree.parse(tmp_path / "l.svg").getroot().itertext())
