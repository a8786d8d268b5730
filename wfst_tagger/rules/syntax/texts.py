"""The text of a grammar and of its includes: from files, or as a model has stored them."""

import os

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Json, Source
from wfst_tagger.files.places import or_shipped
from wfst_tagger.sentence import composed

_BINARY = b"CG3B"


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
            if os.path.isfile(name) and _start_of(name) == _BINARY:
                command = f"vislcg3 --grammar {name} --grammar-only --grammar-out grammar.cg3"
                raise TaggerError(f"{name}: this is a binary grammar; `{command}` gives its text")
            self.texts[name] = composed(Source.beside_input(name, self.encoding).text())
        return self.texts[name]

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


def _start_of(name: str) -> bytes:
    try:
        with open(name, "rb") as file:
            return file.read(len(_BINARY))
    except OSError:
        return b""  # reading it as text names the cause
