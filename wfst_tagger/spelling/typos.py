"""Files of misspellings: pairs to learn from, and sentences to measure on."""

from typing import NamedTuple

from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.files import FilePath, Source
from wfst_tagger.files.rows import read_rows
from wfst_tagger.sentence import composed


class Typo(NamedTuple):
    words: list[str]
    at: int
    right: str


def read_typos(path: FilePath, encoding: str | None = None) -> list[Typo]:
    """Rows of wrong and right; or of a 1-based index, wrong, right and the sentence."""
    source, typos = Source(path, encoding), []
    for line, fields in read_rows(source):
        row = [composed(field) for field in fields]
        if [field.lower() for field in row if field.lower() != "index"][:2] == ["wrong", "right"]:
            continue
        if len(row) == 2 and all(row):
            typos.append(Typo([row[0]], 0, row[1]))
        elif len(row) == 4 and row[0].isdecimal() and all(row):
            words, at = row[3].split(), int(row[0]) - 1
            if at < 0 or words[at : at + 1] != [row[1]]:
                raise source.error(line, f"word {row[0]} of the sentence is not {excerpt(row[1])}")
            typos.append(Typo(words, at, row[2]))
        else:
            columns = "wrong and right, or index, wrong, right and sentence"
            raise source.error(line, f"expected {columns}, with tabs between")
    if not typos:
        raise TaggerError(f"{path}: it lists no misspellings")
    return typos


def read_pairs(path: FilePath, encoding: str | None = None) -> list[tuple[str, str]]:
    return [(typo.words[typo.at], typo.right) for typo in read_typos(path, encoding)]
