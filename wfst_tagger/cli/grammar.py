"""Run a CG-3 grammar, check it, measure its rules, or have some proposed."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from wfst_tagger import formats
from wfst_tagger.cli import common
from wfst_tagger.cli.options import Argument, Flag, Value
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Json

if TYPE_CHECKING:
    from wfst_tagger.evaluation.grammar import Effect, Example, Report

GrammarFile = Annotated[str, Argument("FILE", "A CG-3 grammar.")]


def run(
    file: GrammarFile,
    files: common.Files = None,
    output: common.Output = None,
    reads: Annotated[
        str | None, common.choice("--from", ("cg", "apertium"), "By default, from the content.")
    ] = None,
    trace: Annotated[
        bool, Flag("Keep removed readings, and name the rules.", "--trace", "-t")
    ] = False,
    surface_case: common.SurfaceCase = False,
    null_flush: common.NullFlush = False,
    strict: common.Strict = False,
    encoding: common.Encoding = None,
) -> None:
    """Run a grammar on analysed text, as vislcg3 or cg-proc does. It needs no model."""
    from wfst_tagger.rules.grammar import Grammar

    common.spare(output, file)
    inputs = common.sources(files, encoding or ("utf-8" if null_flush else None))
    grammar = Grammar.load(file, strict=strict, encoding=encoding)

    def pieces() -> Iterator[bytes]:
        for source in inputs:
            name = reads or ("apertium" if formats.guess(source) == "apertium" else "cg")
            for part, closing in source.parts() if null_flush and name == "cg" else [(source, [])]:
                yield from grammar.stream(part, name, trace, surface_case)
                yield from closing

    common.write(pieces(), output)


def check(
    file: GrammarFile,
    model: Annotated[
        str | None, Value("FILE", "Check tags against this model.", "--model", "-m")
    ] = None,
    tag_map: common.TagMap = None,
    strict: common.Strict = False,
    as_json: common.Json = False,
    encoding: common.Encoding = None,
) -> None:
    """List errors, skipped rules, and tags that the model never gives."""
    from wfst_tagger.evaluation.grammar import unknown_tags
    from wfst_tagger.model.additions import Additions
    from wfst_tagger.rules.grammar import Grammar
    from wfst_tagger.rules.joint.translation import JointGrammar
    from wfst_tagger.rules.syntax.texts import GrammarTexts

    result: Json = {"rules": 0, "compiled": 0}
    result |= {"errors": [], "skipped": [], "unknown_tags": []}
    try:
        grammar = JointGrammar([texts := GrammarTexts.open(file, encoding)])
    except TaggerError as fault:
        if as_json:
            common.write_json(result | {"errors": [str(fault)]})
        raise
    result |= {"rules": grammar.choosing_rules, "compiled": len(grammar.program.rules)}
    result["skipped"] = [skipped._asdict() for skipped in grammar.skipped]
    result["skipped_first"] = first = Grammar(texts).compiled.header["notices"]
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
        common.write_lines([*grammar.notices, *unknown, f"{total} for the joint search"])
        if grammar.notices:
            heading = "`grammar run` and `--rules first` skip"
            common.write_lines(
                [f"{heading} only this:", *first] if first else [f"{heading} nothing"]
            )
    if strict and grammar.skipped:
        raise TaggerError(f"{file}: --strict refuses {len(grammar.skipped)} skipped statement(s)")


def report(
    file: GrammarFile,
    gold: Annotated[str, Argument("GOLD", "An annotated file.")],
    model: common.ModelFile = None,
    examples: Annotated[int, Value("N", "How many corpus lines to show of each kind.", min=0)] = 2,
    as_json: common.Json = False,
    reads: common.From = None,
    strict: common.Strict = False,
    lexicon: common.Lexicons = None,
    analyser: common.Analyser = None,
    tag_map: common.TagMap = None,
    encoding: common.Encoding = None,
    markup: common.Markup = False,
    rules: common.Rules = None,
) -> None:
    """Show what each rule fixes and breaks: jointly with the model, and with hard rules first."""

    from wfst_tagger.evaluation import grammar
    from wfst_tagger.formats.corpus import read_corpus

    tagger = common.load_engine(
        model, [file], False, lexicon, rules=rules or "joint",
        analyser=analyser, tag_map=tag_map, strict=strict, encoding=encoding,
    )  # fmt: skip
    sentences = read_corpus([gold], reads, encoding, markup)
    ways = [tagger] if rules else [tagger, tagger.replace(rules="first")]
    reports = [grammar.report(way, common.progress(sentences, "tagging")) for way in ways]
    if as_json:
        found, *first = map(_totals, reports)
        common.write_json(found | {"first": first[0]} if first else found)
        return
    common.write_lines(_described(reports[0], gold, examples))
    for other in reports[1:]:
        common.write_lines(["\nWith hard rules first:\n", *_described(other, gold, examples)])


def _totals(found: "Report") -> Json:
    totals: Json = {"words": found.words, "before": found.before, "after": found.after}
    return totals | {"rules": list(map(_plain, found.effects))}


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


def suggest(
    gold: Annotated[str, Argument("GOLD", "Annotated text that is new to the model.")],
    model: common.ModelFile = None,
    count: Annotated[int, Value("N", "How many rules, at most.", "--count", "-n", min=1)] = 20,
    output: common.Output = None,
    as_json: common.Json = False,
    grammar: common.Grammars = None,
    reads: common.From = None,
    encoding: common.Encoding = None,
    markup: common.Markup = False,
) -> None:
    """Propose rules that mend the model's errors, as a CG-3 grammar."""
    from wfst_tagger.evaluation.proposals import propose_rules
    from wfst_tagger.formats.corpus import read_corpus

    common.spare(output, common.model_path(model), gold, grammar)
    engine = common.load_engine(model, grammar, encoding=encoding)
    found = propose_rules(engine, read_corpus([gold], reads, encoding, markup), count)
    if not found:
        common.say(f"note: no rule gains on {gold}; is it large enough, and new to the model?")
    if as_json:
        common.write_json([proposal._asdict() for proposal in found])
        return
    lines = (
        f"\n# {proposal.gain:+} in {proposal.words:,} held-out words\n{proposal.rule}"
        for proposal in found
    )
    common.write_lines(["SECTION", *lines], output)


COMMANDS = {"run": run, "check": check, "report": report, "suggest": suggest}
