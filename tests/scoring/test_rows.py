"""However weights are laid out, a model sums them to what they were."""

from array import array
from itertools import pairwise

import pytest

from wfst_tagger import Tagger
from wfst_tagger.automata.tables import nested, part
from wfst_tagger.scoring.learned import laid_out
from wfst_tagger.tagging.engine import Engine

WORDS = ["The", "geese", "blorfed", "that", "report", "Quickly", "."]


def listed(arrays):
    """Each row as {part: units}."""
    dense_count, width, bits, step = arrays["shape"]
    dense, entries, firsts = (list(arrays[name]) for name in ("dense", "entries", "firsts"))
    rows = [dict(enumerate(dense[n * width : (n + 1) * width])) for n in range(dense_count)]
    for first, end in pairwise(firsts):
        rows.append({})
        for entry in entries[first:end]:
            rows[-1][entry % 2**bits] = rows[-1].get(entry % 2**bits, 0) + (entry >> bits)
    return [{p: steps * step for p, steps in row.items() if steps} for row in rows]


def stored(rows, slots):
    firsts = [0]
    for row in rows:
        firsts.append(firsts[-1] + len(row))
    weights = [number for row in rows for pair in row.items() for number in pair]
    return {"slots": slots, "firsts": array("i", firsts), "weights": array("h", weights)}


@pytest.mark.parametrize(
    ("rows", "code", "dense_count"),
    [
        ([dict.fromkeys(range(40), 64), {3: -32}, {}], "h", 1),
        ([{n: 32} for n in range(900)] + [{5: 32_736, 6: -32_736}], "h", 0),  # split
        ([{1: 501, 900: -3000}, {2: 777}], "i", 0),  # as format 1 has them, unrounded
        ([{30_000: 32}, {2: -64}], "i", 0),
        ([dict.fromkeys(range(40), 32_767), {0: 1}], "i", 0),  # two such rows would overflow
        ([], "h", 0),
    ],
)
def test_no_weight_changes(rows, code, dense_count):
    arrays = laid_out(stored(rows, array("Q", [0])))
    assert listed(arrays) == rows
    assert (arrays["entries"].typecode, arrays["shape"][0]) == (code, dense_count)


def test_entries_of_four_bytes_give_the_costs_of_those_of_two(model):
    narrow = Tagger.load(model("crf"))
    loaded = narrow.engine.model
    features = part("features", loaded.arrays)
    unused = [{0: 20_001}] * 1000  # no key leads to them
    arrays = laid_out(stored([*listed(features), *unused], features["slots"]))
    assert (memoryview(features["entries"]).format, arrays["entries"].typecode) == ("h", "i")
    wide = Tagger(Engine.of(loaded.changed(loaded.header, nested("features", arrays))))
    assert wide.nbest(WORDS, 20) == narrow.nbest(WORDS, 20)
