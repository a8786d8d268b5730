import math
from collections import Counter, defaultdict

import pytest

from tests.word_models.models import contents, sentences_of
from wfst_tagger.errors import TaggerError
from wfst_tagger.training.ngrams.kneser_ney import kneser_ney

DEGENERATE = [[], [[]], [["a"]], [["a"] * 50], [["a", "b"]] * 9, [["<unk>", "", "a b"], ["<s>"]]]


def textbook(sentences, order):
    """p(word | history), straight from the formulas of Heafield and others (2013)."""
    counts = Counter(
        words[start : start + n]
        for words in [("<s>", *words, "</s>") for words in sentences]
        for n in range(1, order + 1)
        for start in range(len(words) - n + 1)
    )
    del counts["<s>",]
    before, followers = Counter(gram[1:] for gram in counts), defaultdict(dict)
    for gram, count in counts.items():
        followers[gram[:-1]][gram[-1]] = before[gram] or count
    having = Counter((len(h), count) for h in followers for count in followers[h].values())

    def discount(length, count):
        n, k = [having[length, count] for count in range(5)], min(count, 3)
        return k and k - (k + 1) * n[1] / (n[1] + 2 * n[2]) * n[k + 1] / n[k]

    def probability(history, word):
        shorter = probability(history[1:], word) if history else 1 / (len(followers[()]) + 1)
        if not (seen := followers.get(history)):
            return shorter
        own = seen.get(word, 0) - discount(len(history), seen.get(word, 0))
        freed = sum(discount(len(history), k) * n for k, n in Counter(seen.values()).items())
        return (own + freed * shorter) / sum(seen.values())

    return probability


def assert_normalised(table, most_states=60):
    count = len(table.arrays["backoffs"])
    for state in range(0, count, 1 + count // most_states):
        costs = [table.step(state, word)[1] for word in range(len(table.words))]
        assert sum(math.exp(-cost) for cost in costs) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_the_estimate_follows_the_formulas(order):
    sentences = sentences_of()
    table, probability = kneser_ney(sentences[10:], order), textbook(sentences[10:], order)
    for words in sentences[:20]:
        text = ("<s>", *words, "</s>")
        histories = [text[max(at - order + 1, 0) : at] for at in range(1, len(text))]
        expected = -sum(map(math.log, map(probability, histories, text[1:])))
        assert table.sentence_cost(words) == pytest.approx(expected)


@pytest.mark.parametrize("order", [1, 2, 3, 7])
@pytest.mark.parametrize("sentences", DEGENERATE)
def test_degenerate_text_gives_a_sound_model(sentences, order):
    table = kneser_ney(sentences, order)
    assert_normalised(table)
    assert table.order == order
    assert table.sentence_cost(["a", "never", "seen"]) < 40


@pytest.mark.parametrize("most", [0, 1000, 2000, 10**6])
def test_pruning_keeps_to_the_limit_and_stays_normalised(most):
    sentences = sentences_of()[:150]
    whole, table = kneser_ney(sentences, 4), kneser_ney(sentences, 4, most)
    size = min(max(most, len(whole.words)), len(whole.arrays["labels"]))
    assert len(table.arrays["labels"]) == size
    assert_normalised(table)


def test_the_rarest_ngrams_are_pruned_first():
    table = kneser_ney([["c", "d"]] + [["a", "b"]] * 5, 2, most_ngrams=10)
    after = {word: table.step(0, table.words.index(word))[0] for word in "abcd"}
    assert after["a"] and after["b"]
    assert after["c"] == after["d"] == 0


def test_literal_sentence_marks_are_passed_over():
    marked = kneser_ney(iter([["<s>", "a", "<s>", "b", "</s>"], ["b", "</s>", "<UNK>"]]))
    assert contents(marked) == contents(kneser_ney([["a", "b"], ["b", "<unk>"]]))


def test_an_order_below_one_is_refused():
    with pytest.raises(TaggerError, match="order"):
        kneser_ney([["a"]], 0)
