"""import-linter reads only Python, so this holds Cython's files to the contracts that it has."""

import re
import tomllib

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "wfst_tagger"
CONTRACTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"][
    "contracts"
]
IMPORT = re.compile(
    r"^\s*(?:from\s+(wfst_tagger[\w.]*|\.[\w.]*)\s+c?import\s+\(?\s*(\w+)"
    r"|c?import\s+(wfst_tagger[\w.]*))",
    re.MULTILINE,
)


def imports_in(text, importer):
    for source, name, whole in IMPORT.findall(text):
        if dots := len(source) - len(source.lstrip(".")):
            source = ".".join(filter(None, [*importer.split(".")[:-dots], source[dots:]]))
        yield whole or f"{source}.{name}"


def is_within(module, packages):
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


def breaks(contract, importer, imported):
    if contract["type"] == "forbidden":
        is_bound = is_within(importer, contract["source_modules"])
        return is_bound and is_within(imported, contract["forbidden_modules"])
    layers = enumerate(contract["layers"])
    depths = {name.strip(): depth for depth, layer in layers for name in layer.split("|")}
    own, other = importer.split(".")[1], imported.split(".")[1]
    return own != other and depths.get(other, -1) <= depths[own]


def breaches(text, importer):
    return [
        f"{importer} -> {imported}: {contract['name']}"
        for imported in imports_in(text, importer)
        for contract in CONTRACTS
        if breaks(contract, importer, imported)
    ]


def test_cython_imports_keep_to_the_contracts():
    paths = sorted(path for path in PACKAGE.rglob("*") if path.suffix in (".pyx", ".pxd", ".pxi"))
    modules = {path: ".".join(path.relative_to(ROOT).with_suffix("").parts) for path in paths}
    assert paths
    assert [
        line for path in paths for line in breaches(path.read_text("utf-8"), modules[path])
    ] == []


@pytest.mark.parametrize(
    ("importer", "text", "count"),
    [
        ("lexicon.trie", "from wfst_tagger.automata.arrays cimport ints", 0),
        ("lexicon.trie", "from .cohort cimport Cohort", 0),
        ("lexicon.trie", "from wfst_tagger.scoring.learned cimport (\n    RowSums,\n)", 1),
        ("lexicon.trie", "cimport wfst_tagger.decoding.kernel as kernel", 1),
        ("lexicon.trie", "    from wfst_tagger import tagger", 1),
        ("lemmas.known", "from ..scoring.rows cimport RowSums", 1),
        ("formats.batch", "from wfst_tagger.automata.letters cimport lower", 2),
    ],
)
def test_an_import_that_runs_up_or_across_is_found(importer, text, count):
    assert len(breaches(text, f"wfst_tagger.{importer}")) == count
