"""Fetches Universal Dependencies treebanks."""

import re
from collections.abc import Iterator
from http.client import HTTPException
from itertools import count, takewhile
from pathlib import Path
from string import ascii_lowercase
from urllib.error import HTTPError
from urllib.request import urlopen

from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import Source, replacing
from wfst_tagger.files.places import data_file

SECONDS = 60
# Some treebanks split their training file by letter; the Czech ones do so by genre.
_PARTS = [*ascii_lowercase, *(genre + kind for genre in "cflmsvw" for kind in "at")]


class Treebank:
    """One release of a treebank, such as `en_ewt`, on a server laid out as UD's is."""

    def __init__(self, name: str, release: str, server: str, repository: str | None = None):
        if not re.fullmatch(r"[a-z]+_[a-z0-9]+", name):
            raise TaggerError(f"{name!r} is not a treebank's name, such as en_ewt or hu_szeged")
        if not server.startswith(("https://", "http://")):
            raise TaggerError(f"the server is an http or https address, not {server!r}")
        self.name = name
        for candidate in [repository] if repository else _likely_repositories(name):
            self._base = f"{server.rstrip('/')}/{candidate}/r{release}"
            if (licence := self._get("LICENSE.txt")) is not None:
                self.licence, self.repository = licence.decode(errors="replace"), candidate
                return
        raise TaggerError(
            f"{name}: there is no such treebank in release {release}; "
            "if its repository has another name, give it with --repository UD_Language-Treebank"
        )

    def download(self, folder: Path) -> dict[str, int]:
        """Write each split that exists, and return how many files it came in.

        Nothing is written until all have arrived, and `train` is last, since make looks for it.
        """
        splits = {split: list(self._files(split)) for split in ("test", "dev", "train")}
        if not any(splits.values()):
            raise TaggerError(f"{self._base}: it has no files named {self.name}-ud-*.conllu")
        self._check(splits)
        with replacing(folder / "LICENSE.txt") as file:
            file.write(self.licence.encode())
        for split, parts in splits.items():
            if parts:
                with replacing(folder / f"{split}.conllu") as file:
                    file.writelines(part.rstrip(b"\n") + b"\n\n" for part in parts)
        return {split: len(parts) for split, parts in splits.items()}

    def _check(self, splits: dict[str, list[bytes]]) -> None:
        """The treebank's own statistics say how many sentences each split has."""
        statistics = self._get("stats.xml")
        if statistics is None:
            notify(f"{self.repository} has no stats.xml, so its size cannot be checked")
        for split, parts in splits.items():
            stated = re.search(rb"<%s>\s*<sentences>(\d+)" % split.encode(), statistics or b"")
            found = sum(len(re.findall(rb"^1\t", part, re.MULTILINE)) for part in parts)
            if stated and found != int(stated[1]):
                cause = f"{split} has {found:,} sentences, and stats.xml says {int(stated[1]):,}"
                if found < int(stated[1]):
                    raise TaggerError(f"{self._base}: {cause}; a file is missing or cut short")
                notify(f"{self._base}: {cause}")

    def _files(self, split: str) -> Iterator[bytes]:
        if whole := self._corpus(split):
            yield whole
            return
        for part in _PARTS if split == "train" else ():
            if found := self._corpus(f"train-{part}"):
                yield found
            else:
                stem, first = (part + "-", 1) if len(part) == 1 else (part, 0)
                numbered = (self._corpus(f"train-{stem}{number}") for number in count(first))
                yield from takewhile(bool, numbered)

    def _corpus(self, split: str) -> bytes:
        name = f"{self.name}-ud-{split}.conllu"
        data = self._get(name) or b""
        if data and not re.search(rb"^1\t", data, re.MULTILINE):
            raise TaggerError(f"{self._base}/{name}: the server sent something other than CoNLL-U")
        if data and not data.replace(b"\r", b"").endswith(b"\n\n"):
            raise TaggerError(f"{self._base}/{name}: its last sentence is cut short")
        return data

    def _get(self, name: str) -> bytes | None:
        address = f"{self._base}/{name}"
        try:
            with urlopen(address, timeout=SECONDS) as reply:
                return bytes(reply.read())
        except (OSError, HTTPException, ValueError) as fault:
            if isinstance(fault, HTTPError) and fault.code == 404:
                return None
            cause = getattr(fault, "reason", fault)
            raise TaggerError(f"{address}: cannot download: {cause}") from None


def _likely_repositories(name: str) -> list[str]:
    """Those that UD has released under this name; or guesses, for a treebank that is newer."""
    code, treebank = name.split("_")
    rows = [line.split("\t") for line in Source(data_file("treebanks.tsv")).text().splitlines()]
    known = [repository for listed, repository in rows if listed == name]
    languages = [row[1].partition("-")[0] for row in rows if row[0].startswith(f"{code}_")]
    spellings = dict.fromkeys([treebank.upper(), treebank.capitalize()])
    return known or [f"{start}-{spelling}" for start in languages[:1] for spelling in spellings]
