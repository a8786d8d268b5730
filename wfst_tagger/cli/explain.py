import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, cast

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Argument, Value
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Json

if TYPE_CHECKING:
    from wfst_tagger.inspection.explain import Costs, Explanation


def command(
    sentence: Annotated[list[str], Argument("SENTENCE", "Raw text, or one argument a word.")],
    model: common.ModelFile = None,
    why_not: Annotated[
        str | None, Value("N=TAG", "Compare the best path where word N has TAG.")
    ] = None,
    draw: Annotated[str | None, Value("FILE", "Draw the lattice as SVG.")] = None,
    readings: Annotated[int, Value("N", "How many to show for each word.", min=1)] = 4,
    as_json: common.Json = False,
    reads: common.SentenceFrom = "text",
    grammar: common.Grammars = None,
    no_grammar: common.NoGrammar = False,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    encoding: common.Encoding = None,
    guesser: common.Guesser = None,
) -> None:
    """Show why each word of a sentence gets its tag."""
    from wfst_tagger.inspection import drawing
    from wfst_tagger.inspection.explain import Explainer

    common.spare(draw, common.model_path(model), grammar, lexicon, analyser, tag_map)
    tagger = common.load_engine(
        model, grammar, no_grammar, lexicon, analyser=analyser, tag_map=tag_map, encoding=encoding,
        guesser=guesser,
    )  # fmt: skip
    explainer = Explainer(tagger, common.words_of(tagger, sentence, reads))
    best, rival = explainer.explain(readings), None
    if why_not is not None:
        if not (asked := re.fullmatch(r"(\d{1,9})=(.+)", why_not)):
            raise TaggerError(f"--why-not is a word's number and a tag (2=VERB), not {why_not!r}")
        rival = explainer.why_not(int(asked[1]) - 1, asked[2])
    if draw:
        common.write([drawing.draw(best).encode()], draw)
    if as_json:
        common.write_json(_fields(best) | ({"why_not": _plain(rival)} if rival else {}))
    else:
        common.write_lines([*_described(best), *(_compared(best, rival, why_not) if rival else ())])


def _fields(record: "Explanation") -> Json:
    return {name: _plain(item) for name, item in record._asdict().items()}


def _plain(value: object) -> object:
    if hasattr(value, "_asdict"):
        return _fields(cast("Explanation", value))
    return list(map(_plain, value)) if isinstance(value, list) else value


def _costs(costs: "Costs", broken: list[str]) -> str:
    charges = [f"{name} {cost:+.3f}" for name, cost in costs.items()]
    return ", ".join(charges + [f"breaches {rule}" for rule in broken])


def _total(explanation: "Explanation") -> str:
    breaches = f", breaches {explanation.breaches}" if explanation.breaches else ""
    return f"cost {explanation.cost:.3f}{breaches}"


def _described(best: "Explanation") -> Iterator[str]:
    for number, word in enumerate(best.words, 1):
        yield f"{number} {word.form}"
        for rank, option in enumerate(word.options):
            margin = "breach" if option.breaches > 0 else f"{option.margin:+.3f}"
            yield f"  {margin if rank else 'chosen':>8}  {option.tag}  {option.lemma}".rstrip()
            yield f"{'':12}{_costs(option.costs, option.broken)}"
        if word.features:
            yield f"  {'features':>8}  for (+) and against the choice"
            yield from (f"{'':12}{gain:+.3f}  {name}" for name, gain in word.features)
    yield f"end{'':9}{_costs(best.end, [])}"
    yield _total(best)


def _compared(best: "Explanation", rival: "Explanation", asked: str | None) -> Iterator[str]:
    yield f"\nwith {asked}: {_total(rival)} ({rival.cost - best.cost:+.3f})"
    for number, (word, other) in enumerate(zip(best.words, rival.words, strict=True), 1):
        old, new = word.options[0], other.options[0]
        if (changes := _changes(old.costs, new.costs)) or new.broken or old.tag != new.tag:
            yield f"{number} {word.form}" + f"  {old.tag} → {new.tag}" * (old.tag != new.tag)
            yield f"{'':12}{_costs(changes, new.broken)}"
    if changes := _changes(best.end, rival.end):
        yield f"end{'':9}{_costs(changes, [])}"


def _changes(old: "Costs", new: "Costs") -> "Costs":
    return {name: change for name in old | new if (change := new.get(name, 0) - old.get(name, 0))}
