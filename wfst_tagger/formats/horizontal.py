"""A sentence a line, with spaces between words. A corpus, and the output, have word/TAG."""

import re
from collections.abc import Iterator

from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options, by_lines, each_tagging
from wfst_tagger.formats.batch import Batch
from wfst_tagger.sentence import Tagging, plain_tag


def read(source: Source, options: Options) -> Iterator[Batch]:
    def add(batch: Batch, number: int, line: str) -> None:
        forms = re.findall(r"[^ \t]+", line)
        for at, form in enumerate(forms if options.is_corpus else ()):
            word, _, tag = form.replace("\xa0", " ").rpartition("/")
            forms[at] = word or form
            batch.annotation.append(("", plain_tag(tag if word and tag != "_" else "")))
        if forms:
            batch.add_sentence(forms, number)

    return by_lines(source, Batch, add)


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    def line(tagging: Tagging, rank: int) -> str:
        words = (f"{w.form}/{getattr(w, options.tag_column) or '_'}" for w in tagging.words)
        ranking = f"\t{rank}\t{tagging.cost:.4f}" * options.ranked
        return " ".join(word.replace(" ", "\xa0") for word in words) + ranking + "\n"

    return each_tagging(batch, sentences, line)
