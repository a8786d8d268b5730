"""A sentence a line, with spaces between words. A corpus, and the output, have word/TAG."""

import re
from collections.abc import Iterator, Sequence

from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options
from wfst_tagger.sentence import Sentence, Tagging, plain_tag


def read(source: Source, options: Options) -> Iterator[Sentence]:
    for number, line in source.lines():
        sentence = Sentence(file=source.name)
        for form in re.findall(r"[^ \t]+", line):
            if options.tagged:
                word, _, tag = form.replace("\xa0", " ").rpartition("/")
                form, tag = (word, tag) if word else (form, "")
                sentence.lemmas.append("")
                sentence.tags.append(plain_tag("" if tag == "_" else tag))
            sentence.add(form, number)
        if sentence.forms:
            yield sentence


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    return "".join(
        " ".join(
            f"{word.form}/{getattr(word, options.tag_column) or '_'}".replace(" ", "\xa0")
            for word in tagging.words
        )
        + f"\t{rank}\t{tagging.cost:.4f}" * options.ranked
        + "\n"
        for rank, tagging in enumerate(taggings, 1)
        if tagging.words
    )
