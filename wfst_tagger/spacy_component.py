"""The tagger in a spaCy pipeline: `nlp.add_pipe("wfst_tagger", config={"model": PATH})`."""

import tempfile
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from spacy.language import Language
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc, Token

from wfst_tagger.errors import TaggerError
from wfst_tagger.formats.text import batches_of
from wfst_tagger.tagger import Tagger

FILE = "model.wfst"
ASSIGNS = [
    "token.lemma",
    "token.pos",
    "token.tag",
    "token.morph",
    "token.is_sent_start",
    "doc.sents",
]


class Component:
    """Tags spaCy's own tokens, in its sentences if it has set any. If not, it sets the model's."""

    def __init__(self, model: str | None):
        self._model = model

    @cached_property
    def tagger(self) -> Tagger:
        """Opened on first use, since a saved pipeline has its own copy."""
        if self._model is None:
            raise TaggerError('the component needs a model: config={"model": PATH}')
        return Tagger.load(self._model)

    def __call__(self, doc: Doc) -> Doc:
        sentences = self._sentences(doc)
        if not _has_sentences(doc):
            starts = {0, *(tokens[0].i for tokens in sentences[1:])}
            for token in doc:
                token.is_sent_start = token.i in starts
        for tokens in sentences:
            for token, word in zip(tokens, self.tagger.tag([t.text for t in tokens]), strict=True):
                token.lemma_, token.tag_ = word.lemma or word.form, word.xpos or word.upos
                if word.upos in IDS:
                    token.pos_ = word.upos
                token.set_morph("|".join(f for f in word.feats.split("|") if f.count("=") == 1))
        for token in doc:
            if token.is_space:
                token.lemma_, token.tag_, token.pos_ = token.text, "_SP", "SPACE"
        return doc

    def _sentences(self, doc: Doc) -> list[list[Token]]:
        if _has_sentences(doc):
            starts = {span[0].idx for span in doc.sents if len(span)}
        else:
            starts = set()
            for batch in batches_of(doc.text, self.tagger.engine.cut):
                self.tagger.engine.cut(batch)
                starts.update(map(batch.offset, range(len(batch))))
        found: list[list[Token]] = [[]]
        for token in doc:
            found += [[]] if token.idx in starts else []
            found[-1] += [] if token.is_space else [token]
        return list(filter(None, found))

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        self.tagger.save(Path(path, FILE))

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "Component":
        self.tagger = Tagger.load(Path(path, FILE))
        return self

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            self.to_disk(folder)
            return Path(folder, FILE).read_bytes()

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "Component":
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, FILE).write_bytes(data)
            return self.from_disk(folder)


def _has_sentences(doc: Doc) -> bool:
    return bool(doc.has_annotation("SENT_START") or doc.has_annotation("DEP"))


def make_component(nlp: Language, name: str, model: str | Path | None) -> Component:
    return Component(None if model is None else str(model))


Language.factory(
    "wfst_tagger", default_config={"model": None}, assigns=ASSIGNS, func=make_component
)
