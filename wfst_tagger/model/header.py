"""What a model holds beside its arrays. docs/model-file.md describes it as JSON."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple, get_args, get_origin

from wfst_tagger.files import Json
from wfst_tagger.lattices.builder import Estimate
from wfst_tagger.lexicon.mapping import LabelMap, Learned
from wfst_tagger.records import Record, field
from wfst_tagger.rules.joint.program import Program
from wfst_tagger.rules.syntax.texts import GrammarTexts
from wfst_tagger.scoring.encoder.info import EncoderInfo
from wfst_tagger.scoring.hints import Template
from wfst_tagger.sentence import Tag
from wfst_tagger.tokenising.multiwords import Multiwords

if TYPE_CHECKING:
    from wfst_tagger.tokenising.tokeniser import Cutting


class Options(NamedTuple):
    """How the model was trained."""

    method: str
    seed: Any  # earlier releases stored whatever they were given
    dev: bool
    learn_rules: bool


class Search(NamedTuple):
    """Which machines weigh a lattice, how many readings its words get, and the default beam."""

    machines: list[str]
    guesser: dict[str, float]
    beam: float


class AnalyserFile(NamedTuple):
    path: str  # empty if the model holds the transducer itself
    sha256: str


PAIR_POWER = 0.7
UNTRAINED = Search([], {}, 0)
_JSON_TYPES: dict[object, set[type]] = {str: {str}, int: {int}, float: {int, float}}
_JSON_TYPES |= {dict: {dict}, Mapping: {dict}, list: {list}, Sequence: {list}, tuple: {list, tuple}}


class Header(Record):
    options: Options
    analyser: AnalyserFile | None = None
    tag_map: LabelMap = field(default_factory=dict)
    tags: list[Tag] = field(default_factory=list)
    mapping: Learned | None = None
    hmm: Search = UNTRAINED
    tagging: Search = UNTRAINED
    temperature: float = 1.0
    epochs: int | None = None
    exponents: dict[str, float] | None = None
    multiwords: Multiwords | None = None
    cutting: "Cutting | None" = None
    grammar: Program | None = None
    grammar_texts: list[GrammarTexts] | None = None
    acceptors: list[str] = field(default_factory=list)
    passes: list[Json] | None = None  # the header of each first pass
    encoder: EncoderInfo | None = None
    guesser: AnalyserFile | None = None
    dictionary: str | None = None  # the name of the one that it holds
    design: str | None = None  # the text of a user's
    views: int = 0  # how many its design and its acceptors define
    templates: list[Template] | None = None  # its design's features
    plain_typography: bool = True  # words are looked up with plain quotation marks and dashes
    restores_case: bool = True  # and in running text's case, where a sentence is in capitals
    preferred_signs: list[str] | None = None  # and in one of their equal spellings, unless None
    accents: dict[str, str] | None = None  # those that each bare capital may have lost
    word_estimate: int = Estimate.LEMMAS.value
    pair_power: float = PAIR_POWER  # of the corpus's word bigram, in the cost of a sentence
    tagger_weight: float | None = None  # beside the word model that it holds

    @classmethod
    def from_json(cls, stored: Json) -> "Header":
        """Raises ValueError, LookupError or TypeError unless it has the right shape."""
        typed: Json = {
            "options": Options(**stored["options"]),
            "analyser": stored["analyser"] and AnalyserFile(**stored["analyser"]),
            "tags": [Tag(*map(str, tag)) for tag in stored["tags"]],
            "hmm": Search(**stored["hmm"]),
            "tagging": Search(**stored["tagging"]),
            "grammar": stored["grammar"] and Program.from_json(stored["grammar"]),
        }
        if guesser := stored.get("guesser"):
            typed["guesser"] = AnalyserFile(**guesser)
        if templates := stored.get("templates"):
            typed["templates"] = [Template(*template).checked() for template in templates]
        if encoder := stored.get("encoder"):
            typed["encoder"] = EncoderInfo(**encoder)
        if texts := stored.get("grammar_texts"):
            typed["grammar_texts"] = list(map(GrammarTexts.from_json, texts))
        header = cls(**stored | typed)
        check_types([header.fields()], cls, "header")
        for counts in header.mapping["tags"].values() if header.mapping else ():
            if not all(0 <= tag < len(header.tags) and 0 <= count < 1e30 for tag, count in counts):
                raise ValueError("a foreign tag's counts are out of range")
        if words := header.multiwords:
            splits = [*words["tokens"].values(), *words["endings"].values()]
            if not all(chain(splits, *words["rivals"].values(), words["clitics"])):
                raise ValueError("a contraction has no words")
        return header

    def to_json(self) -> Json:
        """Fields that only some methods fill are left out where they are empty."""
        stored: Json = {"analyser": None, "grammar": None}
        for name, value in self.fields().items():
            if value is not None:
                stored[name] = value._asdict() if hasattr(value, "_asdict") else value
        if self.grammar_texts:
            stored["grammar_texts"] = [texts.to_json() for texts in self.grammar_texts]
        return stored | {"grammar": self.grammar and self.grammar.to_json()}


def check_types(values: list[Any], annotation: Any, name: str) -> None:
    """Raises unless each value is what the annotation says, as far as JSON can be.

    All the values of one annotation are checked at once, since there may be many thousands.
    """
    kind, inner = get_origin(annotation) or annotation, get_args(annotation)
    is_record = not inner and bool(getattr(kind, "__annotations__", None))
    if type(None) in inner:
        check_types([value for value in values if value is not None], inner[0], name)
    elif is_record:
        records = [value._asdict() if hasattr(value, "_asdict") else value for value in values]
        records = [value.fields() if isinstance(value, Record) else value for value in records]
        for key, of_field in kind.__annotations__.items():
            check_types([record[key] for record in records], of_field, key)
    elif kind in _JSON_TYPES and not set(map(type, values)) <= _JSON_TYPES[kind]:
        raise TypeError(f"the field {name} has the wrong type")
    elif kind is str:
        "".join(values).encode()  # JSON can spell a lone surrogate
    elif kind in (dict, Mapping):
        check_types(list(chain(*values)), inner[0], name)
        check_types(list(chain(*map(dict.values, values))), inner[1], name)
    elif kind in (list, Sequence) or ... in inner:
        check_types(list(chain(*values)), inner[0], name)
    elif kind is tuple and values:
        for column, of_column in zip(zip(*values, strict=True), inner, strict=True):
            check_types(list(column), of_column, name)
