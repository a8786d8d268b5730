from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from wfst_tagger.cli import common
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Json

if TYPE_CHECKING:
    from wfst_tagger.evaluation.grammar import Effect, Example, Report

app = Typer(
    help="Check a CG-3 grammar, or measure its rules.", no_args_is_help=True, rich_markup_mode=None
)
GrammarFile = Annotated[str, Argument(metavar="FILE", help="A CG-3 grammar.")]


@app.command()
def check(
    file: GrammarFile,
    model: Annotated[
        str | None, Option("--model", "-m", metavar="FILE", help="Check tags against this model.")
    ] = None,
    tag_map: common.TagMap = None,
    strict: common.Strict = False,
    as_json: common.Json = False,
    encoding: common.Encoding = None,
) -> None:
    """List errors, skipped rules, and tags that the model never gives."""
    from wfst_tagger.evaluation.grammar import unknown_tags
    from wfst_tagger.model.additions import Additions
    from wfst_tagger.rules.compiler import Grammar

    result: Json = {"rules": 0, "compiled": 0}
    result |= {"errors": [], "skipped": [], "unknown_tags": []}
    try:
        grammar = Grammar([file], encoding)
    except TaggerError as fault:
        if as_json:
            common.write_json(result | {"errors": [str(fault)]})
        raise
    result |= {"rules": grammar.choosing_rules, "compiled": len(grammar.program.rules)}
    result["skipped"] = [skipped._asdict() for skipped in grammar.skipped]
    if model:
        loaded = common.load_model(model)
        label_map = Additions.of(loaded, tag_map=tag_map, encoding=encoding).label_map
        result["unknown_tags"] = unknown_tags(grammar, loaded.tagset, label_map)
    if as_json:
        common.write_json(result)
    else:
        unknown = [
            f"{tag['file']}:{tag['line']}: the model never gives the tag {tag['tag']}"
            + f"; did you mean {' or '.join(tag['near'])}?" * bool(tag["near"])
            for tag in result["unknown_tags"]
        ]
        total = f"{result['compiled']} of {result['rules']} SELECT, REMOVE and IFF rules compile"
        common.write_lines([*grammar.summary_of_skipped(), *unknown, total])
    if strict and grammar.skipped:
        raise TaggerError(f"{file}: --strict refuses {len(grammar.skipped)} skipped statement(s)")


@app.command()
def report(
    file: GrammarFile,
    gold: Annotated[str, Argument(metavar="GOLD", help="An annotated file.")],
    model: common.ModelFile = None,
    examples: Annotated[int, Option(min=0, help="How many corpus lines to show of each kind.")] = 2,
    as_json: common.Json = False,
    reads: common.From = None,
    strict: common.Strict = False,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    encoding: common.Encoding = None,
    markup: common.Markup = False,
) -> None:
    """Show what each rule fixes and breaks."""
    from wfst_tagger.evaluation import grammar
    from wfst_tagger.formats.corpus import read_corpus

    tagger = common.load_engine(
        model, [file], False, lexicon,
        analyser=analyser, tag_map=tag_map, strict=strict, encoding=encoding,
    )  # fmt: skip
    sentences = read_corpus([gold], reads, encoding, markup)
    found = grammar.report(tagger, common.progress(sentences, "tagging"))
    if as_json:
        totals = {"words": found.words, "before": found.before, "after": found.after}
        common.write_json(totals | {"rules": list(map(_plain, found.effects))})
    else:
        common.write_lines(_described(found, gold, examples))


def _kinds(effect: "Effect") -> dict[str, list["Example"]]:
    return {"fixes": effect.fixed, "breaks": effect.broken, "gold_breaches": effect.gold_breaches}


def _plain(effect: "Effect") -> Json:
    rule, kinds = effect.rule, _kinds(effect)
    return {
        "name": rule.name,
        "file": rule.file,
        "line": rule.line,
        "weight": rule.weight,
        "fires": effect.fires,
        **{kind: len(found) for kind, found in kinds.items()},
        "examples": {
            kind: [example._asdict() for example in found] for kind, found in kinds.items()
        },
    }


def _described(found: "Report", gold: str, examples: int) -> Iterator[str]:
    active = [effect for effect in found.effects if effect.fires or effect.gold_breaches]
    active.sort(key=lambda effect: len(effect.broken) - len(effect.fixed))
    before, after = common.shown(found.before), common.shown(found.after)
    yield f"{found.words:,} words: {before} % right without the rules, {after} % with them"
    yield "\n   net  fires  fixes breaks   gold  rule    (gold: breaches by the gold tagging)"
    for effect in active:
        counts = "".join(f"{n:7}" for n in [effect.fires, *map(len, _kinds(effect).values())])
        yield f"{len(effect.fixed) - len(effect.broken):+6}{counts}  {effect.rule.label}"
    if idle := [effect.rule.line for effect in found.effects if effect not in active]:
        yield f"\nnever fired: the rules on lines {', '.join(map(str, idle))}"
    for effect in active if examples else ():
        yield f"\n{effect.rule.label}"
        for kind, cases in zip(("fixes", "breaks", "gold"), _kinds(effect).values(), strict=True):
            for case in cases[:examples]:
                yield f"  {kind:<7}{gold}:{case.line}: {case.context}"
                yield f"{'':9}{case.gold if kind == 'gold' else f'{case.before} → {case.after}'}"
