"""What a user asks of a stream: its formats, and what to write of each sentence."""

from typing import NamedTuple

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats import losses
from wfst_tagger.records import Record

ANALYSED = ("cg", "apertium", "lookup")
_WITHOUT_COLUMNS = ("text", "horizontal", "lines")
_WITH_RANKS = ("conllu", "vertical", "horizontal", "purepos", "jsonl")
_WITH_CONFIDENCE = ("conllu", "vertical", "jsonl")
_TABLES = ("csv", "cwb")


class Formats(NamedTuple):
    reads: str
    writes: str


class Request(Record):
    reads: str | None = None  # None: guess for each source
    writes: str | None = None  # None: as it was read, or `conllu` for text with no columns
    nbest: int | None = None
    confidence: bool = False
    keep: bool = False
    markup: bool = False
    jobs: int = 1
    chooses_rules: bool = False  # by each source's format, whatever the engine says
    strict: bool = False
    surface: bool = True
    surface_case: bool = False
    null_flush: bool = False
    ranges: bool = False
    multiwords: bool = True
    tags: bool = True  # if not, words keep the annotation that they came with
    doubtful: int | None = None  # write only so many sentences, with their doubts left open
    marks_unknown: bool = False
    keeps_rivals: bool = False  # in `apertium`, after the chosen reading
    marks_choices: bool = False  # likewise, with = where there was a choice
    text_column: str | None = None
    tag_column: str = "tag"
    wraps_sentences: bool = False
    guards_formulas: bool = True
    lattice_scale: float = 1.0
    distinct: bool = False  # a lattice's n best have different words
    posteriors: bool = False  # a confidence is that of a lattice's word, whatever its tag
    writes_openfst: bool = False  # a rescored lattice is not AT&T text

    def options(self, has_lemmas: bool) -> formats.Options:
        shared = {name: v for name, v in self.fields().items() if name in formats.Options._fields}
        annotated, ranked = self.keep or not self.tags, self.nbest is not None
        return formats.Options(annotated=annotated, ranked=ranked, lemmas=has_lemmas, **shared)

    def guessed(self, source: Source) -> str:
        """The format that it is read in, as far as the source itself can say."""
        if self.reads:
            return formats.checked_input(self.reads)
        if self.text_column or source.is_terminal:
            return "csv" if self.text_column else "text"
        return formats.guess(source, may_be_whole=not self.markup)

    def written_for(self, reads: str) -> str:
        if self.writes and self.writes not in (*formats.NAMES, formats.LATTICE):
            known = ", ".join(formats.NAMES)
            raise TaggerError(f"there is no format {self.writes!r}; the formats are {known}")
        has_columns = reads in formats.NAMES and reads not in _WITHOUT_COLUMNS
        return self.writes or (reads if has_columns else "conllu")

    def formats_of(self, source: Source, reads: str | None = None) -> Formats:
        """Refuses a source that would lose text."""
        writes = self.written_for(reads := reads or self.guessed(source))
        if reads == "vertical":
            is_guessed = not (self.reads or formats.named_by_suffix(source))
            losses.check_vertical(source, is_guessed, self.markup)
        if reads == writes == "conllu":
            losses.check_conllu(source, self.confidence or self.marks_unknown)
        return Formats(reads, writes)

    def check(self, source: Source, reads: str, writes: str, is_beside_xml: bool = False) -> None:
        if not self.surface and writes != "apertium":
            raise TaggerError(f"{source.name}: --no-surface needs apertium, and this is {writes}")
        if self.surface_case and reads != "apertium":
            raise TaggerError(f"{source.name}: --surface-case needs apertium, and this is {reads}")
        if self.doubtful and reads == formats.LATTICE:
            raise TaggerError(f"{source.name}: --doubtful needs sentences, and these are lattices")
        if writes == "xml" and (reads != "xml" or self.null_flush):
            raise TaggerError(f"{source.name}: xml is written only in place, with --from xml")
        if self.text_column and reads != "csv":
            raise TaggerError(f"{source.name}: --text-column needs a table, and this is {reads}")
        if self.tag_column != "tag" and writes not in ("vertical", "horizontal"):
            raise TaggerError(f"--tags needs vertical or horizontal, and this is {writes}")
        if self.wraps_sentences and writes != "xml" and not is_beside_xml:
            cause = f"--wrap-sentences needs xml, and this is written as {writes}"
            raise TaggerError(f"{source.name}: {cause}")
        if not self.guards_formulas and writes != "csv":
            raise TaggerError(f"{source.name}: --no-formula-guard needs csv, and this is {writes}")
        if writes == "csv" and reads == formats.LATTICE:
            raise TaggerError(f"{source.name}: csv needs sentences, and these are lattices")
        for flag, is_given in (
            ("--to fst", writes == formats.LATTICE),
            ("--lattice-scale", self.lattice_scale != 1),
            ("--distinct", self.distinct),
            ("--posteriors", self.posteriors),
        ):
            if is_given and reads != formats.LATTICE:
                raise TaggerError(f"{source.name}: {flag} needs a lattice, and this is {reads}")
        if self.distinct and not self.nbest:
            raise TaggerError("--distinct needs --nbest, to say how many")
        if self.keep and reads != "conllu":
            raise TaggerError(f"{source.name}: --keep needs conllu, and this is {reads}")
        tables = ("cwb",) if reads == formats.LATTICE else _TABLES
        for flag, asked, able in (
            ("--nbest", self.nbest, _WITH_RANKS),
            ("--posteriors", self.posteriors, (*_WITH_CONFIDENCE, *tables)),
            ("--confidence", self.confidence, (*_WITH_CONFIDENCE, *tables)),
            ("--mark-unknown", self.marks_unknown, (*_WITH_CONFIDENCE, *tables)),
            ("--doubtful", self.doubtful, (*_WITH_CONFIDENCE, *{reads} & {*ANALYSED})),
        ):
            if asked and writes not in able:
                raise TaggerError(f"{writes} has no place for {flag}; use --to {' or '.join(able)}")
