"""The lemmas of inflected English verbs that the model's corpus lacks, in text from elsewhere.

    python -m benchmarks.verbs MODEL TAGGED...

Each file is an Apertium corpus with one reading for each word. The model tags it by itself.
"""

import sys

from wfst_tagger import Tagger
from wfst_tagger.formats.corpus import read_corpus


def main(model: str, *corpora: str) -> None:
    tagger, right, asked = Tagger.load(model), 0, 0
    for sentence in read_corpus(list(corpora), "apertium"):
        words = tagger.tag(sentence.forms)
        for word, lemma, tag in zip(words, sentence.lemmas, sentence.tags, strict=True):
            form = word.form.lower()
            is_inflected = str(tag).startswith("vblex") and form.isalpha() and form != lemma.lower()
            if is_inflected and lemma.isalpha() and not tagger.engine.model.lexicon.count(form):
                asked += 1
                right += word.lemma.lower() == lemma.lower()
    print(f"{100 * right / asked:.1f} % of {asked:,} unseen inflected verbs")


if __name__ == "__main__":
    main(*sys.argv[1:])
