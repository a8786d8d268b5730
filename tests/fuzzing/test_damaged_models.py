"""One case of each kind of fault that the fuzzer has found in models."""

import json
import resource
import sys
from array import array

import pytest

from tests.fuzzing import samples
from tests.support import run
from wfst_tagger import Tagger, TaggerError
from wfst_tagger.automata.tables import copied
from wfst_tagger.model import file


def test_a_packed_arrays_length_is_checked_before_it_gets_memory():
    script = "from wfst_tagger.model.packing import unpack\ntry: unpack(b'\\5', 'Q', 1 << 30)\n"
    script += "except ValueError as fault: print(fault)"

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    assert "stated length" in run(sys.executable, "-c", script, preexec_fn=limit)[0]


@pytest.fixture
def forged(tmp_path):
    """A stored model, with a change to its header or arrays under a right checksum."""

    def saved(change):
        contents = file.decode(samples.stored_models()[-1], "sound")
        header, arrays = json.loads(json.dumps(contents.header)), copied(contents.arrays)
        change(header, arrays)
        file.write(path := tmp_path / "forged.wfst", header, arrays)
        return path

    return saved


def zeros(values):
    return array(values.typecode, [0] * len(values))


def disorder_labels(header, arrays):
    """Between a first and a last label that leave no room for a gap."""
    arrays[f"machines.{header['hmm']['machines'][0]}.labels"][1] = 30_000


ROWS = "obeyed.rows.text"
FORGERIES = {
    "a number for a table": lambda h, a: h["mapping"].update(labels=1),
    "a number among strings": lambda h, a: h["multiwords"]["clitics"].append(1),
    "a field is missing": lambda h, a: h["mapping"].pop("tags"),
    "a tokeniser's field": lambda h, a: h["cutting"].update(abbreviations=1),
    "a lone surrogate": lambda h, a: h["tags"][1].append(h["tags"][1].pop() + "\ud800"),
    "a foreign tag's number": lambda h, a: h["mapping"]["tags"].update(NOUN=[[9999, 1]]),
    "an empty clitic": lambda h, a: h["multiwords"]["clitics"].append(""),
    "no words": lambda h, a: a.update({"lexicon.firsts": zeros(a["lexicon.firsts"])}),
    "a lexicon's row": lambda h, a: a.update({ROWS: zeros(a[ROWS])}),
    "too few machines": lambda h, a: (
        h["options"].update(method="guided"),
        h["tagging"].update(machines=[]),
    ),
    "labels out of order": disorder_labels,
    "an array's type": lambda h, a: a.update({"tags.pos": array("f", a["tags.pos"])}),
}


@pytest.mark.parametrize("change", FORGERIES.values(), ids=FORGERIES)
def test_a_model_that_is_unsound_under_a_right_checksum_is_refused(forged, change):
    with pytest.raises(TaggerError, match=r"forged\.wfst: the model is damaged"):
        tagger = Tagger.load(forged(change))
        tagger.tag_text(samples.TEXT)
        tagger.score(samples.WORDS)
