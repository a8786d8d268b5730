"""Tables. One column of CSV or TSV is read as raw text; CSV is written with a row for each word."""

import csv
import io
import re
from collections.abc import Iterator

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError, excerpt, notify
from wfst_tagger.files import Source
from wfst_tagger.files.rows import parse_number
from wfst_tagger.formats.base import BATCH_BYTES, Options
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.text import add_cell

WORD_COLUMNS = ("sentence", "word", "form", "lemma", "upos", "xpos", "feats")
SAMPLE_LETTERS = 1 << 14
_NONE = "\uffff"  # as a separator
_FORMULA = re.compile(r"\s*[-+=@]")


def read(source: Source, options: Options) -> Iterator[Batch]:
    """A row with no text is a sentence with no words, so that its other columns are kept."""
    rows = _rows(source, options.text_column or "")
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
                hint = "; R needs row.names = FALSE" if cells[0] == "1" and line == 2 else ""
                raise source.error(line, cause + hint)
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


def _rows(source: Source, column: str) -> Iterator[tuple[int, list[str]]]:
    """Each with its first line. A quoted cell may have line ends. A blank row counts only in a
    table of one column, where it is an empty cell.
    """
    content = source.text()
    if '\\"' in content and _is_as_r_writes(content):
        content = content.replace('\\"', '""')
    declared = re.match(r'"?sep=(.)"?\n', content)
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))
    separator = declared[1] if declared else _separator(content, column, source.suffix)
    is_quoted = _are_quotes_markup(source, content, separator)
    quoting = csv.QUOTE_MINIMAL if is_quoted else csv.QUOTE_NONE
    lines = io.StringIO(content.rstrip("\n") + "\n")
    reader = csv.reader(lines, delimiter=separator or _NONE, quoting=quoting, strict=True)  # type: ignore[arg-type]
    line, has_heading = 1, False
    try:
        for cells in reader:
            is_row = "".join(cells).strip() or (has_heading and not separator)
            if is_row and not (declared and line == 1):
                has_heading = True
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as fault:
        raise source.error(line, f"a quotation mark is astray or not closed ({fault})") from None


def _is_as_r_writes(content: str) -> bool:
    """`write.table` puts a backslash before a quotation mark, where others put a second one."""

    def fits(escape: str) -> bool:
        return '"' not in re.sub(rf'(?<![^\t,;\n])"(?:{escape}"|[^"])*+"(?![^\t,;\n])', "", content)

    return fits(r"\\") and not fits('"')


def _separator(content: str, column: str, suffix: str) -> str:
    """The one that gives the heading the column, and its rows as many cells. A table of one
    column has none.
    """

    def fitness(separator: str) -> tuple[bool, int, int]:
        sample = io.StringIO(content[:SAMPLE_LETTERS])
        rows = [
            cells for cells in csv.reader(sample, delimiter=separator) if "".join(cells).strip()
        ]
        names = [name.strip().casefold() for name in rows[0]] if rows else []
        fitting = sum(len(cells) == len(names) for cells in rows) if len(names) > 1 else 0
        return column.casefold() in names, fitting, len(names)

    candidates = "\t" if suffix == ".tsv" and "\t" in content[:SAMPLE_LETTERS] else "\t,;"
    best = max(candidates, key=fitness)
    return best if fitness(best)[1] else ""


def _are_quotes_markup(source: Source, content: str, separator: str) -> bool:
    """Between tabs, or in one column, they are text unless a spreadsheet would write them so.
    It would hardly write a cell whose every line has all the tabs of a row.
    """
    if separator not in ("\t", ""):
        return True
    cell = re.compile(rf'(?<![^{separator}\n])"(?:[^"]|"")*+"(?![^{separator}\n])')
    if '"' in cell.sub("", content):
        return False
    tabs = content.lstrip().partition("\n")[0].count("\t")
    for found in cell.finditer(content) if separator else ():
        start, end = content.rfind("\n", 0, found.start()) + 1, content.find("\n", found.end())
        lines = content[start : end if end > 0 else None].split("\n") if "\n" in found[0] else []
        if lines and all(line.count("\t") >= tabs for line in lines if line):
            cause = "this quotation mark would make one cell of several rows, so it is read as text"
            notify(str(source.error(content.count("\n", 0, start) + 1, cause)))
            return False
    return True


def heading(batch: Batch, options: Options) -> str:
    """A column of the input that has a name of ours gets `row_` before it."""
    ours = [
        *WORD_COLUMNS,
        *["confidence"] * options.confidence,
        *["unknown"] * options.marks_unknown,
    ]
    theirs = [f"row_{name}" if name in ours else name for name in _others(batch, 0)]
    return _written([[*map(_as_text if options.guards_formulas else str, theirs), *ours]])


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    rows, as_text = [], _as_text if options.guards_formulas else str
    for n in sentences:
        others = [
            cell if parse_number(cell) is not None else as_text(cell)
            for cell in _others(batch, n).values()
        ]
        words = batch.taggings_of(n)[0].words
        if batch.rows and not words:
            added = options.confidence + options.marks_unknown
            rows.append(others + [""] * (len(WORD_COLUMNS) + added))
        for number, (word, is_guessed) in enumerate(zip(words, batch.guessed(n), strict=True), 1):
            cells = list(map(as_text, (word.form, word.lemma, word.upos, word.xpos, word.feats)))
            cells += [f"{word.confidence:.4f}"] if word.confidence is not None else []
            cells += ["1" if is_guessed else "0"] if options.marks_unknown else []
            rows.append([*others, str(batch.number(n)), str(number), *cells])
    return _written(rows).encode()


def _others(batch: Batch, sentence: int) -> dict[str, str]:
    return {"document": batch.document} if batch.document else batch.row(sentence) or {}


def _as_text(cell: str) -> str:
    """An apostrophe tells a spreadsheet that what follows is no formula."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def _written(rows: list[list[str]]) -> str:
    csv.writer(out := io.StringIO(), lineterminator="\n").writerows(rows)
    return out.getvalue()
