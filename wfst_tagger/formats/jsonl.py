"""JSON Lines: a sentence a line, as a list of words or as an object with `words`.

An object with `text` in their place comes back on one line, with its `sentences`.
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from wfst_tagger.errors import notify
from wfst_tagger.files import Json, Source
from wfst_tagger.formats import text
from wfst_tagger.formats.base import Options
from wfst_tagger.sentence import Sentence, Tag, Tagging, composed

_OWN_KEYS = ("words", "cost", "breaches", "nbest")
_FIELDS = ("form", "lemma", "tag", "upos", "xpos", "feats")
_WORD_KEYS = {*_FIELDS, "confidence", "start", "end", "unknown"}
_dumped = json.JSONEncoder(ensure_ascii=False).encode


class Layout(NamedTuple):
    others: Json  # the keys that pass through
    # Of a sentence from `text`: how many came before it on its line, and whether more follow.
    before: int | None = None
    goes_on: bool = False


def records(source: Source) -> Iterator[tuple[int, Any]]:
    """The value on each line that is not blank."""
    for number, line in source.lines():
        if line.strip():
            try:
                value = json.loads(line)
                if "\\ud" in line.lower():
                    json.dumps(value, ensure_ascii=False).encode()
            except (ValueError, RecursionError) as fault:
                raise source.error(number, f"this is not valid JSON ({fault})") from None
            yield number, value


def read(source: Source, options: Options) -> Iterator[Sentence]:
    for number, value in records(source):
        record = value if isinstance(value, dict) else {"words": value}
        if options.split and "words" not in record and isinstance(record.get("text"), str):
            found = list(text.read_chunks([record["text"]], options.split, source.name))
            record.pop("sentences", None)
            for at, sentence in enumerate(found or [Sentence()]):
                sentence.layout = Layout(record, at, at + 1 < len(found))
                yield sentence
            continue
        if not isinstance(record.get("words"), list):
            raise source.error(
                number, 'expected a list of words, or an object with "words" or "text"'
            )
        others = {key: item for key, item in record.items() if key not in _OWN_KEYS}
        sentence = Sentence(file=source.name, layout=Layout(others))
        for item in record["words"]:
            word = item if isinstance(item, dict) else {"form": item}
            texts = [word.get(name) or "" for name in _FIELDS]
            if not all(isinstance(t, str) and not set(t) & set("\t\r\n") for t in texts):
                raise source.error(number, "a word's fields are strings with no tab or line end")
            for key in word.keys() - _WORD_KEYS:
                notify(f"{source.name}: the words' key {key!r} is not kept")
            lemma, tag, *columns = map(composed, texts[1:])
            sentence.add(texts[0], number)
            sentence.lemmas.append(lemma)
            sentence.tags.append(Tag(*columns) if any(columns) else Tag(xpos=tag))
        yield sentence


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    if not sentence.forms and not isinstance(sentence.layout, Layout):
        return ""
    record = _described(sentence, taggings[0])
    if options.ranked:
        record["nbest"] = [_described(sentence, tagging) for tagging in taggings]
    return framed(sentence, _dumped(record)[1:-1])


def framed(sentence: Sentence, members: str) -> str:
    """A sentence's part of the output, given the members that describe its tagging."""
    layout = sentence.layout if isinstance(sentence.layout, Layout) else None
    others = layout.others if layout else _origin(sentence)
    if layout is None or layout.before is None:
        return f"{_dumped(others)[:-1]}, {members}}}\n" if others else f"{{{members}}}\n"
    opening = ", " if layout.before else f'{_dumped(others)[:-1]}, "sentences": ['
    return opening + f"{{{members}}}" * bool(sentence.forms) + "]}\n" * (not layout.goes_on)


def _origin(sentence: Sentence) -> Json:
    origin: Json = {"document": sentence.document} if sentence.document else {}
    if sentence.row:
        origin["row"] = sentence.row
    if sentence.offsets:
        origin["text"] = sentence.text()
    return origin


def _described(sentence: Sentence, tagging: Tagging) -> Json:
    words: list[Json] = [dict(zip(_FIELDS, word, strict=False)) for word in tagging.words]
    for described, word in zip(words, tagging.words, strict=True):
        if word.confidence is not None:
            described["confidence"] = round(word.confidence, 4)
    for described, (start, end) in zip(words, sentence.offsets, strict=False):
        described |= {"start": start, "end": end}
    if sentence.guessed is not None:
        for at, described in enumerate(words):
            described["unknown"] = at in sentence.guessed
    breaches = {"breaches": tagging.breaches} if tagging.breaches else {}
    return {"words": words, "cost": round(tagging.cost, 4)} | breaches
