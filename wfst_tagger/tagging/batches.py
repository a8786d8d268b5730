"""Tags and writes many sentences at once, with no Python object for a word and without the lock."""

import json
from collections.abc import Sequence

from wfst_tagger.formats import columns, conllu, jsonl
from wfst_tagger.formats.base import Options
from wfst_tagger.formats.batch import Batch
from wfst_tagger.sentence import Sentence, Tag
from wfst_tagger.tagging.engine import Engine

WRITTEN = ("conllu", "vertical", "jsonl")


class BatchTagger:
    """For one thread, one of the `WRITTEN` formats, and an engine that `is_plain`."""

    def __init__(self, engine: Engine, name: str, options: Options, confidence: bool):
        self._decoder, self._writer = engine.decoder(), columns.Writer()
        self._name, self._options = name, options
        self._temperature = engine.temperature if confidence or name == "jsonl" else 0.0

    def block(self, batch: Batch) -> bytes:
        """Of a batch that was scanned in the format to write; or in any, for `jsonl`."""
        self._tag(batch)
        if self._name == "jsonl":
            return b"".join(b"{%b}\n" % members for members in self._writer.members(batch, []))
        return self._writer.write(batch, self._name == "conllu", self._options.lemmas)

    def sentences(self, sentences: Sequence[Sentence]) -> bytes | None:
        """Of sentences that have words and no readings; None if one is out of the ordinary."""
        if self._name == "conllu":
            text = "".join([conllu.untagged(sentence, self._options) for sentence in sentences])
        else:
            text = "".join(["\n".join(sentence.forms) + "\n\n" for sentence in sentences])
        if (batch := columns.scan(text.encode(), self._name == "conllu")) is None:
            return None
        if self._name != "jsonl":
            return self.block(batch)
        self._tag(batch)
        described = self._writer.members(batch, [sentence.offsets for sentence in sentences])
        return "".join(map(jsonl.framed, sentences, map(bytes.decode, described))).encode()

    def _tag(self, batch: Batch) -> None:
        self._decoder.tag_batch(batch, self._temperature)
        for tag in self._decoder.builder.written_tags[len(self._writer) :]:
            self._writer.add_tag(self._written(tag))

    def _written(self, tag: Tag) -> str:
        if self._name == "jsonl":
            return json.dumps({"tag": str(tag), **tag._asdict()}, ensure_ascii=False)[1:-1]
        return conllu.tag_columns(tag) if self._name == "conllu" else str(tag)
