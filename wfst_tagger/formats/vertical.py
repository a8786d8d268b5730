"""HunPos's format: a word a line, and a blank line after each sentence."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from wfst_tagger.files import Source
from wfst_tagger.formats import layouts
from wfst_tagger.formats.base import Options
from wfst_tagger.sentence import Sentence, Tagging, plain_tag

MARKUP = re.compile(r"<(/?[^\W\d][\w:.-]*(\s[^<>]*)?/?|[!?].*)>")
_INLINE = re.compile(r"<([^\W\d][\w:.-]*)[^<>]*>.*</\1>")


class Layout(NamedTuple):
    markup: dict[int, list[str]]  # the lines before the word with each index
    columns: list[int]  # how many each word's line has
    closed: list[bool]  # holds True if markup, and not a blank line, ended the sentence


def read(source: Source, options: Options) -> Iterator[Sentence]:
    return parse(source, source.lines(), options.markup, options.columns)


def parse(
    source: Source,
    lines: Iterable[tuple[int, str]],
    markup: bool = False,
    names: Sequence[str] = (),
) -> Iterator[Sentence]:
    def opened() -> Sentence:
        return Sentence(file=source.name, layout=Layout({}, [], []))

    sentence = opened()
    for number, line in lines:
        text = line.rstrip(" \t")
        if markup and MARKUP.fullmatch(text.strip()):
            sentence.layout.markup.setdefault(len(sentence.forms), []).append(line)
            if not sentence.forms or text.strip() == "</s>":
                sentence.layout.closed.append(True)
                yield sentence
                sentence = opened()
        elif markup and _INLINE.search(text):
            raise source.error(number, "markup and text share this line; use --from xml")
        elif text and names:
            fields = [field.strip(" ") for field in text.split("\t")]
            if len(fields) <= names.index("form"):
                cause = f"--columns has the form in column {names.index('form') + 1}"
                raise source.error(number, f"{cause}, and this line has {len(fields)}")
            form, lemma, tag = layouts.annotation(names, fields)
            sentence.add(form, number)
            sentence.lemmas.append(lemma)
            sentence.tags.append(tag)
        elif text:
            form, *annotation = (field.strip(" ") for field in text.split("\t"))
            sentence.add(form, number)
            sentence.lemmas.append(annotation[0] if len(annotation) > 1 else "")
            sentence.tags.append(plain_tag(annotation[-1] if annotation else ""))
            sentence.layout.columns.append(1 + len(annotation))
        elif sentence.forms:
            yield sentence
            sentence = opened()
    if sentence.forms:
        yield sentence


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    layout = sentence.layout if isinstance(sentence.layout, Layout) else Layout({}, [], [])
    lines = []
    for rank, tagging in enumerate(taggings, 1):
        for at, word in enumerate(tagging.words):
            fields = (
                [
                    word.form,
                    *[word.lemma or "_"] * options.lemmas,
                    getattr(word, options.tag_column) or "_",
                ]
                if word.tag
                else [word.form]
            )
            fields += [f"{word.confidence:.4f}"] if word.confidence is not None else []
            fields += [] if sentence.guessed is None else ["*" if at in sentence.guessed else "_"]
            fields += [str(rank), f"{tagging.cost:.4f}"] * options.ranked
            lines += [*layout.markup.get(at, ()), "\t".join(fields)]
        lines += layout.markup.get(len(tagging.words), ())
        if tagging.words and not layout.closed:
            lines.append("")
    return "".join(line + "\n" for line in lines)
