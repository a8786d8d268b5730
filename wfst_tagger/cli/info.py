from typing import Annotated

from typer import Argument

from wfst_tagger.cli import common


def command(
    path: Annotated[str | None, Argument(metavar="[MODEL]", help="The same as -m.")] = None,
    model: common.ModelFile = None,
    as_json: common.Json = False,
) -> None:
    """Describe a model: its options, sizes, machines and rules."""
    from wfst_tagger.inspection.summary import summary

    described = summary(common.load_model(path or model))
    if as_json:
        common.write_json(described)
        return
    rules, lines = described.pop("rules"), []
    for name, value in described.items():
        if isinstance(value, dict):
            value = ", ".join(f"{key} {item}" for key, item in value.items())
        text = (
            ", ".join(value)
            if isinstance(value, list)
            else f"{value:,}"
            if type(value) is int
            else value
        )
        lines.append(f"{name.replace('_', ' '):<17}{'-' if text in (None, '') else text}")
    lines.append(f"{'rules':<17}{len(rules)}")
    lines += [
        f"{'hard' if r['weight'] is None else common.shown(r['weight']):>8}  {r['rule']}"
        for r in rules
    ]
    common.write_lines(lines)
