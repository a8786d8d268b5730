"""JSON Lines: a sentence a line, as a list of words or as an object with `words`.

An object with `text` in their place comes back on one line, with its `sentences`.
"""

import json
from collections.abc import Iterator
from typing import Any

from wfst_tagger.errors import notify
from wfst_tagger.files import Json, Source
from wfst_tagger.formats.base import Options, by_lines
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.json_words import described
from wfst_tagger.formats.text import add_cell
from wfst_tagger.sentence import Tag, composed

_OWN_KEYS = ("words", "cost", "breaches", "nbest")
_FIELDS = ("form", "lemma", "tag", "upos", "xpos", "feats")
_WORD_KEYS = {*_FIELDS, "confidence", "start", "end", "unknown"}
_dumped = json.JSONEncoder(ensure_ascii=False).encode


class JsonBatch(Batch):
    def __init__(self, file: str):
        super().__init__(file)
        self.others: list[Json] = []  # the keys that pass through, by origin


def records(source: Source) -> Iterator[tuple[int, Any]]:
    """The value on each line that is not blank."""
    return ((n, _value(source, n, line)) for n, line in source.lines() if line.strip())


def _value(source: Source, number: int, line: str) -> Any:
    try:
        value = json.loads(line)
        if "\\ud" in line.lower():
            json.dumps(value, ensure_ascii=False).encode()
    except (ValueError, RecursionError) as fault:
        raise source.error(number, f"this is not valid JSON ({fault})") from None
    return value


def read(source: Source, options: Options) -> Iterator[Batch]:
    def add(batch: JsonBatch, number: int, line: str) -> None:
        if not line.strip():
            return
        value, origin = _value(source, number, line), len(batch.others)
        record = value if isinstance(value, dict) else {"words": value}
        if options.cut and "words" not in record and isinstance(record.get("text"), str):
            batch.others.append({key: item for key, item in record.items() if key != "sentences"})
            add_cell(batch, record["text"], options.cut, origin)
        elif isinstance(record.get("words"), list):
            batch.others.append({key: item for key, item in record.items() if key not in _OWN_KEYS})
            words = [_word(source, number, item) for item in record["words"]]
            batch.add_sentence([form for form, _, _ in words], number, origin)
            batch.annotation.extend((lemma, tag) for _, lemma, tag in words if options.annotated)
        else:
            cause = 'expected a list of words, or an object with "words" or "text"'
            raise source.error(number, cause)

    return by_lines(source, JsonBatch, add)


def _word(source: Source, number: int, item: object) -> tuple[str, str, Tag]:
    word: Json = item if isinstance(item, dict) else {"form": item}
    texts = [word.get(name) or "" for name in _FIELDS]
    if not all(isinstance(t, str) and not set(t) & set("\t\r\n") for t in texts):
        raise source.error(number, "a word's fields are strings with no tab or line end")
    for key in word.keys() - _WORD_KEYS:
        notify(f"{source.name}: the words' key {key!r} is not kept")
    lemma, tag, *columns = map(composed, texts[1:])
    return texts[0], lemma, Tag(*columns) if any(columns) else Tag(xpos=tag)


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    pieces = []
    for n, members in zip(sentences, described(batch, sentences, options), strict=True):
        has_words = not members.startswith(b'"words": []')
        if not isinstance(batch, JsonBatch):
            pieces.append(b"%b%b}\n" % (_opening(_origin(batch, n)), members) * has_words)
        elif not batch.is_raw(n):
            pieces.append(b"%b%b}\n" % (_opening(batch.others[batch.origin(n)]), members))
        else:  # it is one of the sentences of a line
            origin = batch.origin(n)
            is_first = n - 1 not in sentences or batch.origin(n - 1) != origin
            is_last = n + 1 not in sentences or batch.origin(n + 1) != origin
            opening = _opening(batch.others[origin]) + b'"sentences": [' if is_first else b", "
            pieces.append(opening + b"{%b}" % members * has_words + b"]}\n" * is_last)
    return b"".join(pieces)


def _opening(others: Json) -> bytes:
    return f"{_dumped(others)[:-1]}, ".encode() if others else b"{"


def _origin(batch: Batch, sentence: int) -> Json:
    origin: Json = {"document": batch.document} if batch.document else {}
    if row := batch.row(sentence):
        origin["row"] = row
    if batch.is_raw(sentence):
        origin["text"] = batch.text_of(sentence)
    return origin
