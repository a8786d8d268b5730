"""Small models, and the definition of backing off, against which the table is checked."""

import math
from functools import cache
from random import Random

from tests.support import SAMPLE

LN10 = math.log(10)
TINY = """\\data\\
ngram 1=6
ngram 2=4
ngram 3=1

\\1-grams:
-2.0\t<unk>
-99\t<s>\t-0.5
-0.8\t</s>
-0.6\tthe\t-0.3
-1.2\tcafé\t0.1
-1.5\t10\u00a0000

\\2-grams:
-0.2\t<s> the\t-0.25
-0.4\tthe café
-0.9\tthe 10\u00a0000
-0.3\tcafé </s>

\\3-grams:
-0.1\t<s> the café

\\end\\
"""


@cache
def sentences_of(path=SAMPLE):
    blocks = path.read_text("utf-8").strip().split("\n\n")
    rows = ([line.split("\t") for line in block.split("\n")] for block in blocks)
    return [[row[1].replace(" ", "_") for row in block if row[0].isdigit()] for block in rows]


def arpa_text(model, order):
    """`model` maps each n-gram to its log probability and backoff."""
    sections = [[gram for gram in model if len(gram) == n] for n in range(1, order + 1)]
    lines = ["\\data\\", *(f"ngram {n}={len(grams)}" for n, grams in enumerate(sections, 1))]
    for n, grams in enumerate(sections, 1):
        lines += ["", f"\\{n}-grams:"]
        for gram in grams:
            probability, backoff = model[gram]
            lines.append(f"{probability}\t{' '.join(gram)}" + (f"\t{backoff}" if backoff else ""))
    return "\n".join([*lines, "", "\\end\\", ""])


def random_model(sentences, order, seed, gaps=0.0, keeps_prefixes=True, has_unknown=True):
    """The sentences' n-grams, shuffled, with random weights. A share of the longer is left out."""
    random = Random(seed)
    padded = [("<s>", *words, "</s>") for words in sentences]
    grams = {
        words[start : start + n]
        for words in [*padded, *[("<unk>", "</s>")] * has_unknown]
        for n in range(1, order + 1)
        for start in range(len(words) - n + 1)
    }
    kept = {gram for gram in sorted(grams) if len(gram) == 1 or random.random() >= gaps}
    if keeps_prefixes:
        kept = {gram[:end] for gram in kept for end in range(1, len(gram) + 1)}
    model = {}
    for gram in random.sample(sorted(kept), len(kept)):
        backoff = random.choice([0, round(random.uniform(-1, 0.2), 4)]) if len(gram) < order else 0
        model[gram] = round(random.uniform(-4, -1), 4), backoff
    return model


def defined_cost(model, order, words):
    def logarithm(history, word):
        if (*history, word) in model:
            return model[*history, word][0]
        return model.get(history, (0, 0))[1] + logarithm(history[1:], word) if history else -100

    text = ("<s>", *(word if (word,) in model else "<unk>" for word in [*words, "</s>"]))
    places = range(1, len(text))
    return -LN10 * sum(logarithm(text[max(at - order + 1, 0) : at], text[at]) for at in places)


def kenlm_cost(oracle, words):
    """`score` adds in single precision, which by itself drifts on a long sentence."""
    return -LN10 * sum(score for score, _, _ in oracle.full_scores(" ".join(words)))


def contents(table):
    return {name: memoryview(values).tobytes() for name, values in table.arrays.items()}
