"""Tables. One column of CSV or TSV is read as raw text; CSV is written with a row for each word."""

import csv
import io
import re
from collections.abc import Iterator

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.files import Source
from wfst_tagger.files.rows import parse_number
from wfst_tagger.formats.base import BATCH_BYTES, Options
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.text import add_cell

WORD_COLUMNS = ("sentence", "word", "form", "lemma", "upos", "xpos", "feats")
_FORMULA = re.compile(r"\s*[-+=@]")


def read(source: Source, options: Options) -> Iterator[Batch]:
    """A row with no text is a sentence with no words, so that its other columns are kept."""
    rows = _rows(source)
    line, names = next(rows, (1, []))
    if not names:
        return
    names = [name.strip() or f"column {at}" for at, name in enumerate(names, 1)]
    asked = (options.text_column or "").casefold()
    alike = (name for name in names if name.casefold() == asked)
    column = options.text_column if options.text_column in names else next(alike, None)
    if options.cut is None or column is None:
        listed = ", ".join(map(excerpt, names))
        raise source.error(line, f"name the column of text with --text-column; there are {listed}")
    if twice := [name for name in names if names.count(name) > 1]:
        raise source.error(line, f"two columns are called {excerpt(twice[0])}")
    batch = Batch(source.name)
    try:
        for line, cells in rows:
            if any(cells[len(names) :]):
                cause = f"the row has {len(cells)} cells, and the heading {len(names)}"
                raise source.error(line, cause)
            row = dict.fromkeys(names, "") | dict(zip(names, cells, strict=False))
            add_cell(batch, row.pop(column), options.cut, len(batch.rows))
            batch.rows.append(row)
            if batch.size > BATCH_BYTES:
                yield batch
                batch = Batch(source.name)
    except TaggerError:
        yield batch
        raise
    yield batch


def _rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    """Those that are not blank, each with its first line. A quoted cell may have line ends."""
    content = source.text()
    declared = re.match(r'"?sep=(.)"?\n', content)
    heading = re.sub(r'"[^"]*"', "", content.lstrip().partition("\n")[0])
    usual = "\t" if "\t" in heading or source.suffix == ".tsv" else max(",;", key=heading.count)
    separator = declared[1] if declared else usual
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))
    # Between tabs, quotes are text unless all of them are as a spreadsheet would write them.
    is_quoted = separator != "\t" or _is_well_quoted(content)
    quoting = csv.QUOTE_MINIMAL if is_quoted else csv.QUOTE_NONE
    reader = csv.reader(io.StringIO(content), delimiter=separator, quoting=quoting, strict=True)  # type: ignore[arg-type]
    line = 1
    try:
        for cells in reader:
            if "".join(cells).strip() and not (declared and line == 1):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as fault:
        raise source.error(line, f"a quotation mark is astray or not closed ({fault})") from None


def _is_well_quoted(content: str) -> bool:
    return '"' not in re.sub(r'(?<![^\t\n])"(?:[^"]|"")*+"(?![^\t\n])', "", content)


def heading(batch: Batch, has_confidence: bool) -> str:
    """A column of the input that has a name of ours gets `row_` before it."""
    ours = [*WORD_COLUMNS, *["confidence"] * has_confidence]
    theirs = [f"row_{name}" if name in ours else name for name in _others(batch, 0)]
    return _written([[*map(_as_text, theirs), *ours]])


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    rows = []
    for n in sentences:
        others = [
            cell if parse_number(cell) is not None else _as_text(cell)
            for cell in _others(batch, n).values()
        ]
        words = batch.taggings_of(n)[0].words
        if batch.rows and not words:
            rows.append(others + [""] * len(WORD_COLUMNS))
        for number, word in enumerate(words, 1):
            cells = map(_as_text, (word.form, word.lemma, word.upos, word.xpos, word.feats))
            confidence = [] if word.confidence is None else [f"{word.confidence:.4f}"]
            rows.append([*others, str(batch.number(n)), str(number), *cells, *confidence])
    return _written(rows).encode()


def _others(batch: Batch, sentence: int) -> dict[str, str]:
    return {"document": batch.document} if batch.document else batch.row(sentence) or {}


def _as_text(cell: str) -> str:
    """An apostrophe tells a spreadsheet that what follows is no formula."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def _written(rows: list[list[str]]) -> str:
    csv.writer(out := io.StringIO(), lineterminator="\n").writerows(rows)
    return out.getvalue()
