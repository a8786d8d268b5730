import os
from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Argument, Flag


def command(
    path: Annotated[str | None, Argument("[MODEL]", "The same as -m.")] = None,
    model: common.ModelFile = None,
    as_json: common.Json = False,
    design: Annotated[
        bool, Flag("Print its design; MODEL may be hmm, contextual or bigram.")
    ] = False,
) -> None:
    """Describe a model: its options, sizes, machines and rules."""
    from wfst_tagger.inspection.summary import summary

    if design:
        common.write([_design_of(path or model).encode()])
        return
    described = summary(common.load_model(path or model))
    if as_json:
        common.write_json(described)
        return
    rules = described.pop("rules")
    facts = described | {"rules": len(rules)}
    lines = [f"{name.replace('_', ' '):<17}{_shown(value) or '-'}" for name, value in facts.items()]
    for rule in rules:
        weight = "hard" if rule["weight"] is None else common.shown(rule["weight"])
        lines.append(f"{weight:>8}  {rule['rule']}")
    common.write_lines(lines)


def _design_of(name: str | None) -> str:
    from wfst_tagger.training.design import design_text
    from wfst_tagger.training.settings import METHODS

    if name in METHODS and not os.path.exists(name):
        return design_text(name)
    loaded = common.load_model(name)
    return loaded.header.design or design_text(loaded.method)


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {item}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join(value)
    return f"{value:,}" if isinstance(value, int) else str(value or "")
