"""A served model's speller, and those that also know a caller's own words."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from wfst_tagger.automata.importing import toolkit_of
from wfst_tagger.dictionaries.counts import read_counts
from wfst_tagger.files import FilePath
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.spelling.lists import ListedDictionary, from_words
from wfst_tagger.spelling.opening import open_dictionary
from wfst_tagger.spelling.speller import Speller
from wfst_tagger.tagger import Tagger
from wfst_tagger.typography import plain

KEPT_SPELLERS = 4  # for callers' words, since an editor sends the same ones each time


class SpellingFiles(NamedTuple):
    """As the command `spell` takes them."""

    dictionaries: Sequence[FilePath] = ()
    errors: FilePath | None = None
    words: Sequence[FilePath] = ()
    counts: FilePath | None = None
    encoding: str | None = None


class Spellers:
    """They share their dictionaries. As in the command, the model's grammar plays no part."""

    def __init__(self, tagger: Tagger, files: SpellingFiles):
        additions = tagger.engine.additions.replace(rules=RuleSet(), acceptors=[], views=[])
        self._tagger, self._files = Tagger(tagger.engine.replace(additions=additions)), files
        self._words: list[Any] = [open_dictionary(path, files.encoding) for path in files.words]
        self._counts = read_counts(files.counts, files.encoding) if files.counts else None
        self._has_transducer = bool(files.errors and toolkit_of(files.errors))
        self._extended = lru_cache(KEPT_SPELLERS)(self._with_words)
        if files.dictionaries or files.errors:
            _ = self.usual  # a bad file is reported now

    @cached_property
    def usual(self) -> Speller:
        return self._speller(list(self._files.dictionaries), self._files.errors, self._words)

    def knowing(self, words: Iterable[str]) -> Speller:
        """These words are right and may be suggested, as those of `--words` are."""
        own = frozenset(filter(None, (plain(word).strip() for word in words)))
        return self._extended(own) if own else self.usual

    def _with_words(self, words: frozenset[str]) -> Speller:
        usual = self.usual
        own = ListedDictionary(from_words(dict.fromkeys(words, 1)))  # and never kept on disk
        errors = None if self._has_transducer else self._files.errors
        if usual.uses_corpus:
            speller = self._speller([], errors, [*self._words, own])
        else:
            speller = self._speller([usual.dictionary], errors, [own])
        if self._has_transducer:
            speller.dictionary.edit_transducer = usual.dictionary.edit_transducer
        return speller

    def _speller(
        self, dictionaries: list[Any], errors: FilePath | None, words: list[Any]
    ) -> Speller:
        encoding, counts = self._files.encoding, self._counts
        return Speller(
            self._tagger, dictionaries, errors, encoding=encoding, counts=counts, words=words
        )
