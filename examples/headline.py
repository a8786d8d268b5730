"""A scorer that knows what the model does not: a headline's second word is often its verb.

python examples/headline.py MODEL Time flies
"""

import sys

from wfst_tagger import Tagger


def verb_second(forms: list[str], candidates: list[list[str]]) -> list[list[float]]:
    """A cost, -log p, for each candidate tag of each word. Higher is less likely."""
    return [
        [20.0 if at == 1 and not tag.startswith("VERB") else 0.0 for tag in tags]
        for at, tags in enumerate(candidates)
    ]


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    for word in Tagger.load(sys.argv[1], scorers=[verb_second]).tag(sys.argv[2:]):
        print(word.form, word.tag, sep="\t")
