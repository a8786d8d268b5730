"""The vertical text that CWB and Sketch Engine load: a word a line, in `<text>`, `<p>` and `<s>`.

Its columns are word, pos, lemma, xpos and feats.
"""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import count

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.escaping import xml_text, xml_value
from wfst_tagger.formats.text import name_of

_CLOSING = b"</p>\n</text>\n"


def read(source: Source, options: Options) -> Iterator[Batch]:
    raise TaggerError(f"{source.name}: cwb is only written; read it with --from vertical --markup")


def in_texts(
    contents: Iterable[Batch | bytes], source: Source, ids: set[str], options: Options
) -> Iterator[bytes]:
    """A source's batches, and what passes between them. Each document or row is a text, with an
    id that is not among the `ids` so far.
    """
    current: tuple[str, dict[str, str] | None] | None = None
    for batch in contents:
        if isinstance(batch, bytes):
            yield (_CLOSING if current else b"") + batch
            current = None
            continue
        pieces = []
        for sentence in range(len(batch)):
            if not (rows := write(batch, range(sentence, sentence + 1), options)):
                continue
            name, row = batch.document or name_of(source), batch.row(sentence)
            if not current or current[0] != name or current[1] is not row:
                pieces += [_CLOSING if current else b"", _opening(name, row or {}, ids)]
            elif batch.opens_paragraph(sentence):
                pieces.append(b"</p>\n<p>\n")
            pieces.append(rows)
            current = name, row
        yield b"".join(pieces)
    yield _CLOSING if current else b""


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    lines = []
    for sentence in filter(batch.forms, sentences):
        lines.append("<s>")
        words = batch.taggings_of(sentence)[0].words
        for word, is_guessed in zip(words, batch.guessed(sentence), strict=True):
            cells = [word.form, word.upos or word.xpos, word.lemma, word.xpos, word.feats]
            cells += [] if word.confidence is None else [f"{word.confidence:.4f}"]
            cells += ["*" if is_guessed else "_"] if options.marks_unknown else []
            lines.append("\t".join([xml_text(cell).strip() or "_" for cell in cells]))
        lines.append("</s>")
    return "".join(line + "\n" for line in lines).encode()


def _opening(name: str, row: dict[str, str], ids: set[str]) -> bytes:
    """CQPweb takes only ASCII letters, digits and `_` in an id; CWB only small ones in a name."""
    file, _, part = os.path.basename(name).partition("#")
    stem = _handle(f"{file.partition('.')[0]}_{part}") or "text"
    numbers = count(len(ids) + 1)
    unique = (
        next(f"{stem}_{n}" for n in numbers if f"{stem}_{n}" not in ids)
        if stem in ids or row
        else stem
    )
    ids.add(unique)
    attributes = {"id": unique} | ({"file": name} if name else {})
    for number, (column, cell) in enumerate(row.items(), 1):
        key = f"row_{_handle(column).lower()}"
        attributes[f"{key}{number}" if key in attributes or key == "row_" else key] = cell
    listed = "".join(f' {key}="{xml_value(value)}"' for key, value in attributes.items())
    return f"<text{listed}>\n<p>\n".encode()


def _handle(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")
