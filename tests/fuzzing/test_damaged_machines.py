"""One case of each kind of fault that the fuzzer has found in other toolkits' files."""

import gzip
import math
import struct
from importlib.util import find_spec

import pytest

from tests.fuzzing import samples
from tests.support import COMMAND, cli, need, run
from wfst_tagger import TaggerError
from wfst_tagger.lexicon.analyser import graphs_in

PROPERTIES, START, STATE_COUNT = 34, 42, 50  # where a header has them
LAST_TARGET, LAST_WEIGHT, LAST_DEGREE = -16, -20, -8  # the last state has no arcs


def patched(data, at, form, value):
    changed = bytearray(data)
    struct.pack_into(form, changed, at, value)
    return bytes(changed)


@pytest.fixture
def lattice(tmp_path):
    need("fstcompile")
    return lambda *types: samples.openfst_lattice(tmp_path, *types)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: patched(data, STATE_COUNT, "<q", 1 << 40), "wrong size"),
        (lambda data: patched(data, LAST_DEGREE, "<q", -5), "wrong size"),
        (lambda data: patched(data, START, "<q", 99), "a state that it lacks"),
        (lambda data: patched(data, LAST_TARGET, "<i", 99), "a state that it lacks"),
        (lambda data: patched(data, LAST_WEIGHT, "<f", math.nan), "not a number"),
        (lambda data: data.replace(b"dogs", b"dog\xff"), "utf-8"),
        (lambda data: data.replace(b"standard", b"stand/up"), "type of arc"),
    ],
)
def test_a_damaged_openfst_lattice_is_refused(model, write, lattice, change, cause):
    path = write("bad.fst", change(lattice()))
    _, said = cli("tag", "-m", model(), "--from", "fst", path, status=2)
    assert said.startswith(f"error: {path}: the OpenFst file is damaged") and cause in said


def test_an_openfst_files_properties_are_not_believed(write, lattice):
    sound = lattice()
    claims_everything = patched(sound, PROPERTIES, "<q", -1)
    assert graphs_in(write("a.fst", claims_everything)) == graphs_in(write("b.fst", sound))


@pytest.mark.parametrize("types", [["const"], ["compact_acceptor"], ["vector", "log64"]])
def test_openfsts_other_types_are_read_or_refused(model, write, lattice, types):
    data = lattice(*types)
    assert graphs_in(write("a.fst", data)) == graphs_in(write("b.fst", lattice()))
    count = data.index(struct.pack("<q", 5))  # the number of states
    path = write("bad.fst", patched(data, count, "<q", (1 << 31) - 1))
    assert "is damaged" in cli("tag", "-m", model(), "--from", "fst", path, status=2)[1]


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(b"##states##\n", b"##states##\n7\n"),
        lambda text: text.replace(b"##sigma##", b""),
        lambda text: text[: text.index(b"-1 -1 -1 -1 -1")],
    ],
)
def test_a_damaged_foma_file_is_refused(write, tmp_path, change):
    need("foma")
    with pytest.raises(TaggerError, match=r"bad\.foma: the foma file is damaged"):
        graphs_in(write("bad.foma", gzip.compress(change(samples.foma_text(tmp_path)))))


def test_a_wrong_size_does_not_keep_lt_print_for_ever(write, tmp_path):
    need("lt-comp", "lt-print", "timeout")
    sound = samples.lttoolbox_analyser(tmp_path)
    path = write("bad.bin", sound[:12] + b"\xff" * 4 + sound[13:])  # the number of letters
    _, said = run("timeout", 60, *COMMAND, "spell", "--dictionary", path, stdin="a", status=2)
    assert f"{path}: lt-print cannot read it" in said


def test_a_wrong_size_does_not_keep_hfst_for_ever(write, tmp_path):
    need("hfst-txt2fst", "timeout")
    sound = samples.hfst_members(tmp_path)["errmodel.default.hfst"]
    path = write("bad.hfst", sound.replace(b"\10\0\0\0standard", b"\xff\xff\xff\x7fstandard"))
    _, said = run("timeout", 60, *COMMAND, "spell", "--dictionary", path, stdin="a", status=2)
    assert f"{path}: the dictionary crashed" in said and "damaged" in said


@pytest.mark.skipif(not find_spec("hfst"), reason="the hfst package is not installed")
def test_a_huge_state_number_does_not_take_all_memory(model, write):
    path = write("far.att", "0\t999999999\ta\ta\n999999999\n")
    said = cli("tag", "-m", model(), "--analyser", path, stdin=b"a", status=2)[1]
    assert "far.att: hfst cannot compile it" in said
