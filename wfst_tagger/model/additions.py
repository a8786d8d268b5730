"""The analyser, lexicons and constraints that a tagger uses: the model's own, or those given."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias, TypeVar, cast

from wfst_tagger.automata.bridge import Fst
from wfst_tagger.automata.machine import Machine
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath
from wfst_tagger.formats.layouts import Columns
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lexicon.mapping import LabelMap, TagMapping, read_label_map
from wfst_tagger.lexicon.sources import ReadingSource, Sources
from wfst_tagger.lexicon.wordlist import WordList, read_lexicon
from wfst_tagger.model import file
from wfst_tagger.model.model import Model
from wfst_tagger.rules.grammar import Grammar
from wfst_tagger.rules.joint.acceptor import acceptor_machine, is_acceptor
from wfst_tagger.rules.ruleset import Mode, RuleSet
from wfst_tagger.rules.syntax.texts import GrammarTexts

if TYPE_CHECKING:
    from wfst_tagger.lexicon.analyser import Analyser
    from wfst_tagger.rules.joint.checker import Checker

T = TypeVar("T")
GrammarSource: TypeAlias = FilePath | Fst  # a CG-3 file, an OpenFst file or a pynini acceptor


def listed(items: Iterable[T] | FilePath) -> list[T]:
    """A list of files, acceptors or scorers, from several or from one."""
    is_one = isinstance(items, str | os.PathLike) or not isinstance(items, Iterable)
    return [cast(T, items)] if is_one else list(cast(Iterable[T], items))


@dataclass
class Additions:
    """All of it pickles, and only the analyser refers to a file."""

    word_list: WordList | None = None
    analyser: str | None = None
    label_map: LabelMap = field(default_factory=dict)
    rules: RuleSet = field(default_factory=RuleSet)
    acceptors: list[Machine] = field(default_factory=list)

    @classmethod
    def of(
        cls,
        model: Model,
        grammars: Iterable[GrammarSource] | None = None,
        lexicons: Iterable[FilePath] = (),
        analyser: FilePath | None = None,
        tag_map: FilePath | None = None,
        encoding: str | None = None,
        columns: Columns = None,
    ) -> "Additions":
        label_map = read_label_map(tag_map, encoding) if tag_map else model.header.tag_map
        additions = cls(None, os.path.abspath(analyser) if analyser else None, label_map)
        if grammars is None:
            stored = list(map(Grammar, model.header.grammar_texts or ()))
            additions.rules = RuleSet(stored, model.header.grammar)
            additions.acceptors = model.acceptors()
        else:
            additions.rules = open_rules(given := listed(grammars), encoding)
            additions.acceptors = [
                acceptor_machine(g, model.tagset) for g in given if is_acceptor(g)
            ]
        mapping, entries = TagMapping(model.tagset, model.header.mapping, label_map), []
        for path in listed(lexicons):
            entries += (found := read_lexicon(path, model.tagset.numbers, encoding, columns))
            tags = {entry.reading.tag for entry in found}
            unknown = sorted(tag for tag in tags if not mapping.targets(tag, True))
            if 2 * len(unknown) > len(tags):
                cause = f"the model knows few of its tags, such as {unknown[0]}"
                notify(f"{path}: {cause}; see --tag-map")
        additions.word_list = WordList.of(entries) if entries else None
        return additions

    def sources(self, model: Model) -> Sources:
        trained: list[ReadingSource] = [model.word_list] if len(model.word_list) else []
        added: list[ReadingSource] = [self.word_list] if self.word_list else []
        if analyser := open_analyser(model, self.analyser):
            (trained if model.header.analyser else added).append(analyser)
        mapping = TagMapping(model.tagset, model.header.mapping, self.label_map)
        return Sources(mapping, trained, added)

    def checker(
        self, model: Model, builder: LatticeBuilder, mode: Mode = "joint"
    ) -> "Checker | None":
        """For the rules that join the search: all of them, or those that are soft."""
        program = self.rules.program if mode == "joint" else self.rules.soft
        if not program.rules:
            return None
        from wfst_tagger.rules.joint.checker import Checker

        with file.checking(model.name):
            return Checker(program, self.label_map, builder)


def open_rules(grammars: Iterable[GrammarSource], encoding: str | None) -> RuleSet:
    """The CG-3 files among these grammars."""
    files = (grammar for grammar in grammars if not is_acceptor(grammar))
    return RuleSet([Grammar(GrammarTexts.open(path, encoding)) for path in files])


def open_analyser(model: Model, path: FilePath | None) -> "Analyser | None":
    """The analyser at `path`; or the model's own, where it was or else beside the model."""
    stored = model.header.analyser
    if stored and not path:
        beside = os.path.join(os.path.dirname(model.name), os.path.basename(stored.path))
        path = next(filter(os.path.exists, [stored.path, beside]), None)
        if not path:
            raise TaggerError(
                f"{model.name}: its analyser {stored.path} is missing; "
                "put it back or beside the model, or name it with --analyser"
            )
    if not path:
        return None
    from wfst_tagger.lexicon.analyser import Analyser

    analyser = Analyser(path)
    if stored and analyser.checksum != stored.sha256:
        notify(f"{path}: the analyser has changed since {model.name} was trained with it")
    return analyser
