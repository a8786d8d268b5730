"""What goes wrong with a corpus's layout, as noticed from its data. Each names its remedy."""

import csv
import re
from collections import Counter
from collections.abc import Sequence

from wfst_tagger.errors import TaggerError, excerpt, notify
from wfst_tagger.files import Source
from wfst_tagger.files.rows import HEADINGS
from wfst_tagger.formats import layouts, vertical
from wfst_tagger.sentence import Sentence

SAMPLE_WORDS = 20_000
_FIELD_WITH_QUOTE = re.compile(r'(?<![^\t\n])[^\t\n"]*+"[^\t\n]*+')
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')


def unquoted(source: Source) -> Source:
    """Without the quotation marks that a spreadsheet puts round fields, if it has."""
    text, fields = source.text(), list[str]()
    for found in _FIELD_WITH_QUOTE.finditer(text if "\t" in text else ""):
        if not _QUOTED.fullmatch(found[0]):
            fields.clear()
            break
        fields.append(found[0])
    are_needed = any(re.search('""|[,;]', field[1:-1]) for field in fields)
    if are_needed or 2 * len(fields) > text.count("\n") > 0:
        notify(f"{source.name}: its fields are quoted, as by a spreadsheet; they are read unquoted")
        text = _FIELD_WITH_QUOTE.sub(lambda found: found[0][1:-1].replace('""', '"'), text)
    return Source.of([text.encode()], source.path)


def with_tabs(source: Source) -> Source:
    """A corpus that has commas or semicolons between its columns, with tabs there instead."""
    lines = (text := source.text()).split("\n")
    filled = [line for line in lines if line.strip()]
    for mark in ",;" if "\t" not in text and filled and " " not in filled[0] else "":
        if all(mark in line for line in filled):
            try:
                rows = [next(csv.reader([line], delimiter=mark), []) for line in lines]
            except csv.Error as fault:
                raise TaggerError(f"{source.name}: cannot split its rows ({fault})") from None
            text = "\n".join("\t".join(row) for row in rows)
            break
    return Source.of([text.encode()], source.path)


def without_heading(source: Source) -> tuple[Source, tuple[str, ...]]:
    """If its first row names its columns: the rest, and those names."""
    first, _, rest = (text := source.text()).lstrip("\n").partition("\n")
    known = {heading: name for name, headings in HEADINGS.items() for heading in headings}
    known |= {name: name for name in layouts.NAMES}
    names = [known.get(heading.strip().lower(), "_") for heading in first.split("\t")]
    used = [name for name in names if name != "_"]
    if "form" not in used or not {*used} - {"form", "lemma"} or len({*used}) < len(used):
        return Source.of([text.encode()], source.path), ()
    if (
        "\t" + first.rstrip().rpartition("\t")[2] + "\n" in rest
    ):  # it is a word with its tag after all
        return Source.of([text.encode()], source.path), ()
    blank = "\n" * (text.count("\n") - rest.count("\n"))
    return Source.of([(blank + rest).encode()], source.path), tuple(names)


def check_rows(source: Source, sentences: Sequence[Sentence], widths: Sequence[int]) -> None:
    """Of a `vertical` corpus whose columns have not been named. `widths` counts each word's."""
    expected = None
    words = (word for s in sentences for word in zip(s.forms, s.lines, strict=True))
    for (form, line), columns in zip(words, widths, strict=True):
        if columns == 1 and vertical.MARKUP.fullmatch(form):
            raise source.error(line, f"{excerpt(form)} has no tag; for markup, use --markup")
        if columns == 1 and " " in form:
            if all("/" in word for word in form.split()):
                raise source.error(line, "this looks like word/TAG; use --from horizontal")
            raise source.error(line, "there are no tags here, or spaces where tabs are needed")
        if columns > 3 or (columns > 1 and columns != (expected := expected or columns)):
            shape = "form and tag, or form, lemma and tag, alike on every line"
            advice = "--columns names any others, as in --columns _,form,lemma,tag"
            cause = f"this line has {columns} columns; a corpus has {shape}"
            raise source.error(line, f"{cause}; {advice}")
    if len(sentences) == 1 and len(sentences[0].forms) > 1000:
        notify(f"{source.name}: it is one sentence; are the blank lines between sentences missing?")


def check_forms(source: Source, sentences: Sequence[Sentence]) -> None:
    if len(sentences) > 1 and all(form == "_" for s in sentences for form in s.forms):
        advice = "its treebank's README says how to merge the text in"
        cause = "every word is `_`, so there is no text"
        raise source.error(sentences[0].lines[0], f"{cause}; {advice}")


def check_columns(source: Source, sentences: Sequence[Sentence], is_conllu: bool) -> None:
    """Refuse a corpus whose tags look like words, lemmas or the numbers of sentences."""
    sample, words = list[Sentence](), 0
    for sentence in sentences:
        if (words := words + len(sentence.forms)) > SAMPLE_WORDS and sample:
            break
        sample.append(sentence)
    names = ["form", "lemma", "upos", "xpos", "feats"]
    rows = [[(f, m, *t) for f, m, t in zip(s.forms, s.lemmas, s.tags, strict=True)] for s in sample]
    columns = dict(
        zip(names, zip(*(row for block in rows for row in block), strict=True), strict=True)
    )
    kinds, size = {name: len(set(column)) for name, column in columns.items()}, len(columns["form"])
    if not is_conllu:
        names = ["form", *["lemma"] * any(columns["lemma"]), "xpos"]

    def refuse(cause: str, changes: dict[str, str]) -> None:
        order = ",".join(["_"] * is_conllu + [changes.get(name, name) for name in names])
        order = order if is_conllu else order.replace("xpos", "tag")
        raise source.error(sentences[0].lines[0], f"{cause}; name the columns: --columns {order}")

    numbered = sum(str(n) == row[0] for block in rows for n, row in enumerate(block, 1))
    if numbered > max(0.9 * size, 5):
        refuse("its words are their own numbers", {"form": "_", "lemma": "form"})
    longer = [block for block in rows if len(block) > 2]
    for at, name in enumerate(("upos", "xpos", "feats"), 2):
        alike = Counter(block[0][at] for block in longer if len({row[at] for row in block}) == 1)
        if len(alike) > max(0.6 * len(longer), 4):
            others = {name: "_"} if is_conllu else {name: "_", "lemma": "xpos"}
            refuse(f"its tags, such as {excerpt(longer[0][0][at])}, are ids of sentences", others)
        pairs = zip(columns["form"], columns[name], strict=True)
        spelt = sum(len(f) > 2 and f[:3].lower() == tag[:3].lower() for f, tag in pairs)
        if size >= 20 and spelt > 0.4 * size and 1 < kinds["lemma"] < kinds[name]:
            refuse("its lemmas and tags look swapped", {"lemma": name, name: "lemma"})
        if size >= 50 and kinds[name] > 2 * kinds["form"] and kinds[name] > 0.2 * size:
            refuse("its words and tags look swapped", {"form": name, name: "form"})
        if size >= 1000 and kinds[name] > 0.2 * size and kinds[name] > 0.7 * kinds["form"]:
            refuse(f"it has {kinds[name]:,} tags in {size:,} words", {name: "_"})
