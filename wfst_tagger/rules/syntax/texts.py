"""The text of a grammar and of its includes: from files, or as a model has stored them."""

import os
from binascii import a2b_base64, b2a_base64

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Json, Source
from wfst_tagger.files.places import or_shipped
from wfst_tagger.sentence import composed

_BINARY = b"CG3B"
_ENCODED = "\0"  # starts the text of a compiled grammar, which is its bytes in base 64


class GrammarTexts:
    """Files are read when they are first asked for, and only if `on_disk`."""

    def __init__(
        self,
        main: str,
        texts: dict[str, str],
        includes: dict[str, str] | None = None,
        on_disk: bool = False,
        encoding: str | None = None,
    ):
        self.main, self.texts, self.on_disk, self.encoding = main, texts, on_disk, encoding
        self.is_draft = False  # it is being edited, so it is not worth a place in the cache
        self.includes = includes or {}  # by the including file's name, a line end, and the path

    @classmethod
    def open(cls, path: FilePath, encoding: str | None = None) -> "GrammarTexts":
        found = cls(os.fspath(or_shipped(path, "grammars", ".cg3")), {}, {}, True, encoding)
        found.text(found.main)
        return found

    @classmethod
    def from_json(cls, stored: Json) -> "GrammarTexts":
        texts = {str(name): str(text) for name, text in stored["texts"].items()}
        return cls(next(iter(texts), ""), texts or {"": ""}, dict(stored["includes"]))

    def to_json(self) -> Json:
        """Files are named without their folders, which say nothing about the model."""
        short: dict[str, str] = {}
        for name in self.texts:
            base = os.path.basename(name)
            short[name] = f"{len(short)}/{base}" if base in short.values() else base
        includes = ((key.split("\n"), name) for key, name in self.includes.items())
        return {
            "texts": {short[name]: text for name, text in self.texts.items()},
            "includes": {f"{short[by]}\n{path}": short[name] for (by, path), name in includes},
        }

    def edited(self, text: str) -> "GrammarTexts":
        """With another main text, which may include only what this one has already read."""
        draft = GrammarTexts(self.main, self.texts | {self.main: composed(text)}, {**self.includes})
        draft.is_draft = True
        return draft

    def text(self, name: str) -> str:
        if name not in self.texts:
            if data := _bytes_if_compiled(name):
                self.texts[name] = _ENCODED + b2a_base64(data).decode()
            else:
                self.texts[name] = composed(Source.beside_input(name, self.encoding).text())
        return self.texts[name]

    def compiled(self, name: str) -> bytes:
        """The bytes of a file that cg-comp wrote; none for a text."""
        text = self.text(name)
        try:
            return a2b_base64(text[1:]) if text.startswith(_ENCODED) else b""
        except ValueError:
            raise TaggerError(f"{name}: the compiled grammar is damaged") from None

    def revision(self) -> int:
        """That of the format in which the grammar is compiled; 0 for a text."""
        return int.from_bytes(self.compiled(self.main)[len(_BINARY) :][:4], "big")

    def included(self, by: str, path: str) -> str:
        """The name of the file that `by` includes as `path`. Raises FileNotFoundError."""
        key = f"{by}\n{path}"
        if key not in self.includes:
            if not self.on_disk:
                raise FileNotFoundError(f"{path}: this grammar may not read files")
            expanded = os.path.expandvars(os.path.expanduser(path))
            beside = os.path.join(os.path.dirname(by), expanded)
            if not (name := next(filter(os.path.isfile, [beside, expanded]), None)):
                raise FileNotFoundError(f"{beside}: no such file")
            known = (n for n in self.texts if os.path.realpath(n) == os.path.realpath(name))
            self.includes[key] = next(known, name)
        return self.includes[key]


def _bytes_if_compiled(name: str) -> bytes:
    if not os.path.isfile(name):
        return b""
    try:
        with open(name, "rb") as file:
            return _BINARY + file.read() if file.read(len(_BINARY)) == _BINARY else b""
    except OSError:
        return b""  # reading it as text names the cause
