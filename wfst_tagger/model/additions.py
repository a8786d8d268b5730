"""The analyser, lexicons and constraints that a tagger uses: the model's own, or those given."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, TypeAlias

from wfst_tagger.arguments import checked_weight, listed
from wfst_tagger.automata.bridge import Fst
from wfst_tagger.automata.machine import Machine
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath, Source
from wfst_tagger.formats.layouts import Columns
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lattices.views import LabelView
from wfst_tagger.lexicon.listed import ListedTags
from wfst_tagger.lexicon.mapping import LabelMap, TagMapping, read_label_map
from wfst_tagger.lexicon.sources import Origin, ReadingSource, Sources
from wfst_tagger.lexicon.wordlist import WordList, read_lexicon, unified
from wfst_tagger.model import file
from wfst_tagger.model.header import AnalyserFile
from wfst_tagger.model.model import Model
from wfst_tagger.records import Record, field
from wfst_tagger.rules.ruleset import Mode, RuleSet
from wfst_tagger.rules.syntax.texts import GrammarTexts

if TYPE_CHECKING:
    from wfst_tagger.lexicon.analyser import Analyser
    from wfst_tagger.rules.grammar import Grammar
    from wfst_tagger.rules.joint.checker import Checker
    from wfst_tagger.word_models.table import NgramTable

GrammarSource: TypeAlias = FilePath | Fst  # CG-3, a regular expression or an acceptor
Transducer: TypeAlias = FilePath | Fst
LanguageModel: TypeAlias = FilePath | Literal[False] | None  # an ARPA file; none; the usual


class Additions(Record):
    """All of it pickles, and only a transducer may refer to a file."""

    word_list: WordList | None = None
    analyser: str | bytes | None = None  # a file, or AT&T text
    label_map: LabelMap = field(default_factory=dict)
    rules: RuleSet = field(default_factory=RuleSet)
    acceptors: list[Machine] = field(default_factory=list)
    views: list[LabelView] = field(default_factory=list)  # that those read, after the model's
    guesser: str | bytes | None = None
    word_model: "NgramTable | Literal[False] | None" = None  # in place of the model's own
    tagger_weight: float | None = None  # beside the word model

    @classmethod
    def of(
        cls,
        model: Model,
        grammars: Iterable[GrammarSource] | None = None,
        lexicons: Iterable[FilePath] = (),
        analyser: Transducer | None = None,
        tag_map: FilePath | None = None,
        encoding: str | None = None,
        columns: Columns = None,
        guesser: Transducer | None = None,
        language_model: LanguageModel = None,
        tagger_weight: float | None = None,
    ) -> "Additions":
        label_map = read_label_map(tag_map, encoding) if tag_map else model.header.tag_map
        additions = cls(None, _portable(analyser, "analyser"), label_map)
        additions.guesser = _portable(guesser, "guesser")
        additions.word_model = open_word_model(language_model, encoding)
        if tagger_weight is not None:
            additions.tagger_weight = checked_weight(tagger_weight, "the tagger's weight")
            if not 0 <= additions.tagger_weight <= 1:
                raise TaggerError(f"the tagger's weight is from 0 to 1, not {tagger_weight}")
            if additions.word_model is False or not (additions.word_model or model.word_model):
                raise TaggerError(
                    "the tagger's weight is beside a language model, and there is none"
                )
        if grammars is None:
            stored = _grammars(model.header.grammar_texts or [])
            additions.rules = RuleSet(stored, model.header.grammar)
            additions.acceptors = model.acceptors()
        else:
            additions.rules = open_rules(given := listed(grammars), encoding)
            for constraint in filter(is_acceptor, given):
                additions._constrain(constraint, model, encoding)
        mapping, entries = TagMapping(model.tagset, model.header.mapping, label_map), []
        for path in listed(lexicons):
            entries += (found := read_lexicon(path, model.tagset.numbers, encoding, columns))
            if unknown := mapping.unknown(tags := {entry.reading.tag for entry in found}):
                cause = f"the model knows few of its tags, such as {unknown[0]}"
                notify(f"{path}: {cause}; see --tag-map")
            else:
                mapping.report_novelties(os.fspath(path), tags)
        additions.word_list = WordList.of(unified(entries, model.equivalents)) if entries else None
        return additions

    @property
    def has_rules(self) -> bool:
        """CG rules, or regular constraints."""
        return bool(self.rules or self.acceptors)

    def _constrain(self, constraint: GrammarSource, model: Model, encoding: str | None) -> None:
        from wfst_tagger.rules.joint.acceptor import compile_constraint

        free_view = model.view_count + len(self.views)
        machine, view = compile_constraint(constraint, model.tagset, free_view, encoding)
        self.acceptors.append(machine)
        if view is not None:
            self.views.append(view)

    def sources(self, model: Model) -> Sources:
        lists = zip([model.word_list, model.obeyed_list, self.word_list], Origin, strict=True)
        sources: list[tuple[ReadingSource, Origin]] = [(words, of) for words, of in lists if words]
        for role, given in (("analyser", self.analyser), ("guesser", self.guesser)):
            if transducer := open_transducer(role, given, model):
                origin = Origin.TRAINED if getattr(model.header, role) else Origin.ADDED
                sources.append((transducer, origin))
        mapping = TagMapping(model.tagset, model.header.mapping, self.label_map)
        listed = ListedTags(mapping, model.lexicon)
        return Sources(
            mapping, sources, model.dictionary, model.raw_words, listed, model.equivalents
        )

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


def is_acceptor(grammar: GrammarSource) -> bool:
    """Whether a grammar is a machine or a regular expression, not CG-3."""
    if not isinstance(grammar, str | os.PathLike):
        return True
    if (suffix := Source(grammar).suffix) == ".cg3" or not os.path.isfile(grammar):
        return False
    from wfst_tagger.automata.importing import toolkit_of

    return suffix in (".regex", ".xfst") or toolkit_of(grammar) is not None


def open_word_model(
    given: LanguageModel, encoding: str | None
) -> "NgramTable | Literal[False] | None":
    if given is None or given is False:
        return given
    if not isinstance(given, str | os.PathLike):
        raise TaggerError(f"a language model is an ARPA file, not {type(given).__name__}")
    from wfst_tagger.word_models.arpa import open_arpa

    return open_arpa(given, encoding)


def open_rules(grammars: Iterable[GrammarSource], encoding: str | None) -> RuleSet:
    """The CG-3 files among these grammars."""
    files = (grammar for grammar in grammars if not is_acceptor(grammar))
    return RuleSet(_grammars([GrammarTexts.open(path, encoding) for path in files]))


def _grammars(texts: list[GrammarTexts]) -> list["Grammar"]:
    if not texts:
        return []
    from wfst_tagger.rules.grammar import Grammar  # slow to import

    return list(map(Grammar, texts))


def _portable(transducer: Transducer | None, role: str) -> str | bytes | None:
    if transducer is None or (isinstance(transducer, str) and not transducer):
        return None
    from wfst_tagger.lexicon.transducers import portable

    return portable(transducer, role)


def open_transducer(
    role: str, given: Transducer | bytes | None, model: Model | None
) -> "Analyser | None":
    """The transducer that is given; or the model's own: in it, where it was, or beside it."""
    source = given if isinstance(given, bytes) else _portable(given, role)
    stored: AnalyserFile | None = getattr(model.header, role) if model else None
    if model and stored and source is None:
        beside = os.path.join(os.path.dirname(model.name), os.path.basename(stored.path))
        if not stored.path:
            with file.checking(model.name):
                source = bytes(model.arrays[f"{role}.att"])
        elif not (source := next(filter(os.path.exists, [stored.path, beside]), None)):
            raise TaggerError(
                f"{model.name}: its {role} {stored.path} is missing; "
                f"put it back or beside the model, or name it with --{role}"
            )
    if source is None:
        return None
    from wfst_tagger.lexicon.analyser import Analyser

    opened = Analyser(source, role)
    if model and stored and opened.checksum != stored.sha256:
        notify(f"{opened.name}: the {role} has changed since {model.name} was trained with it")
    return opened
