import math
import pickle

import pytest

from tests.support import same_paths
from wfst_tagger import Reading, Tagger, TaggerError
from wfst_tagger.inspection.explain import Explainer

FLIES = ["The", "flies", "are", "here"]


def against_nouns(forms, candidates):
    return [[30 * tag.startswith("NOUN") for tag in tags] for tags in candidates]


@pytest.mark.parametrize("method", ["hmm", "crf"])
def test_a_scorer_decides_on_both_engines(model, method):
    assert Tagger.load(model(method)).tag(FLIES)[1].upos == "NOUN"
    kernel, openfst = (
        Tagger.load(model(method), scorers=[against_nouns], engine=engine, beam=None)
        for engine in ("kernel", "openfst")
    )
    assert kernel.tag(FLIES)[1].upos != "NOUN"
    same_paths(openfst.nbest(FLIES, 5), kernel.nbest(FLIES, 5))


def test_costs_add_up_and_do_not_stay_with_the_word(model, tagger):
    def level(forms, candidates):
        return ((-0.5 for _ in tags) for tags in candidates)

    scored = Tagger.load(model(), scorers=[level, level])
    for _ in range(2):
        assert scored.nbest(FLIES, 1)[0].cost == pytest.approx(tagger.nbest(FLIES, 1)[0].cost - 4)
    assert scored.score(FLIES) == tagger.score(FLIES)


def test_a_scorer_sees_what_a_beam_would_prune(model):
    seen = []

    def last(forms, candidates):
        seen[:] = [tags[-1] for tags in candidates]
        return [[math.inf] * (len(tags) - 1) + [0] for tags in candidates]

    words = Tagger.load(model("crf"), scorers=[last], beam=0.01).tag(FLIES, confidence=True)
    assert [(word.tag, word.confidence) for word in words] == [(t, pytest.approx(1)) for t in seen]


def test_a_hard_rule_outranks_a_scorer(model, write):
    grammar = write("g.cg3", '"<flies>" SELECT (NOUN) ;')
    tagger = Tagger.load(model(), scorers=[against_nouns], grammars=[grammar])
    assert tagger.tag(FLIES)[1].upos == "NOUN"


def test_a_scorer_weighs_given_readings_pickles_and_is_explained(model):
    tagger = pickle.loads(pickle.dumps(Tagger.load(model(), scorers=[against_nouns])))
    readings = [None, [Reading("fly", "NOUN"), Reading("fly", "VERB")]]
    assert tagger.tag(FLIES[:2], readings=readings)[1].choice == 1
    options = Explainer(tagger.engine, FLIES).explain().words[1].options
    assert {o.costs["against_nouns"] for o in options if o.tag.startswith("NOUN")} == {30}


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda tags: None, "NoneType"),
        (lambda tags: tags[1:], "3 words"),
        (lambda tags: [[0] * (len(t) + 1) for t in tags], "costs for the . tags of 'The'"),
        (lambda tags: [[math.nan] * len(t) for t in tags], "NaN for 'The'"),
        (lambda tags: tags, "no list of numbers"),
    ],
)
def test_a_wrong_answer_names_the_scorer(model, answer, cause):
    def faulty(forms, candidates):
        return answer(candidates)

    with pytest.raises(TaggerError, match=f"the scorer faulty .*{cause}"):
        Tagger.load(model(), scorers=[faulty]).tag(FLIES)


def test_a_scorer_s_stop_iteration_does_not_pass_for_the_end_of_the_input(model):
    tagger = Tagger.load(model(), scorers=[lambda forms, candidates: next(iter(()))])
    for tagged in (tagger.tag_many([["dogs"]]), tagger.tag_texts(["dogs"])):
        with pytest.raises(TaggerError, match="StopIteration"):
            list(tagged)
