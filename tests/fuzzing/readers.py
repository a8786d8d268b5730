"""For each binary reader, a function that damages a sound file and uses what it then holds.

Each is given a folder for its samples, and returns a trial, which takes a source of chance. A trial
either ends well or raises a `TaggerError` that names its file. Every such file is called `damaged`.
"""

import gzip
import json
import os
import re
import shutil
import zlib
from array import array
from collections.abc import Callable
from pathlib import Path
from random import Random
from unittest import mock

from tests.fuzzing import samples
from tests.fuzzing.mutations import INTEGERS, damaged_array, damaged_bytes, damaged_json
from wfst_tagger import Grammar, Reading, Speller, Tagger, TaggerError, train
from wfst_tagger.automata.importing import read_openfst
from wfst_tagger.automata.tables import copied
from wfst_tagger.lexicon.analyser import graphs_in
from wfst_tagger.model import file
from wfst_tagger.model.packing import pack, unpack

Trial = Callable[[Random], object]
NAME = "damaged"
GIVEN = [[Reading("fish", "NOUN"), Reading("fish", "v|pres", 1)], [], [Reading("a", "DET")]]


def saved(path: Path, data: bytes) -> Path:
    path.write_bytes(data)
    return path


def sound_models(folder: Path) -> list[bytes]:
    """They are trained once for all the readers that need them."""
    paths = sorted(folder.glob("*.wfst")) or sorted(samples.new_models(folder))
    return [path.read_bytes() for path in paths if path.stem != NAME] + samples.stored_models()


def use_model(path: Path, random: Random) -> None:
    """Raw text reaches most of a model. The other uses take turns."""
    tagger = Tagger.load(path)
    tagger.tag_text(samples.TEXT)
    match random.randrange(8):
        case 0:
            tagger.nbest(samples.WORDS, 3, confidence=True)
        case 1:
            tagger.score(samples.WORDS, rules=True)
        case 2:
            tagger.tag(samples.WORDS[:3], readings=GIVEN)
        case 3:
            Speller(tagger).rank(["Ťhé", "wőkr"], 1, ["wőrk", "the"])


def model_contents(folder: Path) -> Trial:
    """Damage that is past the checksum and the packing. Each array is an allocation of its own,
    so that a sanitiser sees where it ends.
    """
    decoded = (file.decode(data, NAME) for data in sound_models(folder))
    models = [(model.version, json.dumps(model.header), copied(model.arrays)) for model in decoded]

    def trial(random: Random) -> None:
        version, text, sound = random.choice(models)
        header, arrays = json.loads(text), {name: values[:] for name, values in sound.items()}
        name, kind = random.choice(sorted(arrays)), random.random()
        if kind < 0.35:
            header = damaged_json(header, random)
        elif kind < 0.37:
            del arrays[name]
        else:
            arrays[name] = damaged_array(arrays[name], random)
        views = {name: memoryview(values) for name, values in arrays.items()}
        contents = file.Contents(version, header, views, lambda name: None)
        with mock.patch.object(file, "read", lambda path: contents):
            use_model(folder / NAME, random)

    return trial


def model_file(folder: Path) -> Trial:
    """Damage to the bytes or to the table of arrays, mostly under a checksum that fits it."""
    models = sound_models(folder)

    def trial(random: Random) -> None:
        data = random.choice(models)
        start = 8 + int.from_bytes(data[:8], "little")
        if random.random() < 0.5:
            data = damaged_bytes(data, random)
        else:
            data = _with_table(_damaged_table(json.loads(data[8:start]), random), data[start:])
        if random.random() < 0.9 and (stamp := re.search(rb'crc32\\":\\"(.{8})', data[:200])):
            before, after = data[: stamp.start(1)], data[stamp.end(1) :]
            data = before + b"%08x" % zlib.crc32(before + after) + after
        use_model(saved(folder / NAME, data), random)

    return trial


def _damaged_table(table: dict, random: Random) -> dict:
    header = json.loads(table["__metadata__"][file.KEY])
    if "packed" not in header or random.random() < 0.5:
        return damaged_json(table, random)
    header["packed"] = damaged_json(header["packed"], random)
    return table | {"__metadata__": {file.KEY: json.dumps(header, separators=(",", ":"))}}


def _with_table(table: dict, body: bytes) -> bytes:
    text = json.dumps(table, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 8)
    return len(text).to_bytes(8, "little") + text + body


def packing(folder: Path) -> Trial:
    arrays = copied(file.decode(samples.stored_models()[-1], NAME).arrays).values()
    short = [values[:2000] for values in arrays if values]
    packed = [(pack(values), values.typecode, len(values)) for values in short if pack(values)]

    def trial(random: Random) -> None:
        data, code, count = random.choice(packed)
        code = random.choice([code] * 9 + list("QifhB"))
        count = random.choice([count] * 5 + [count + 1, random.choice(INTEGERS)])
        with file.checking(NAME):
            assert len(unpack(array("B", damaged_bytes(data, random))[:], code, count)) == count

    return trial


def compiled_grammar(folder: Path) -> Trial:
    texts = samples.GRAMMAR, samples.GRAMMAR + samples.RESHAPING
    grammars = [samples.compiled_grammar(folder, text) for text in texts]
    train(samples.corpus(folder, 5), method="hmm").save(model := folder / "hmm")

    def trial(random: Random) -> None:
        data = random.choice(grammars)
        at = random.randrange(8, len(data))  # it has sizes all through
        if random.random() < 0.5:
            data = data[:at] + damaged_bytes(data[at:], random)
        else:
            data = data[:at] + bytes([random.randrange(data[at] + 4) % 256]) + data[at + 1 :]
        path = saved(folder / NAME, data)
        Grammar.load(path).run(samples.COHORTS * 2, trace=random.random() < 0.5)
        if random.random() < 0.3:
            rules = random.choice(["first", "joint"])
            Tagger.load(model, grammars=[path], rules=rules).tag(samples.WORDS)

    return trial


def openfst(folder: Path) -> Trial:
    """Types other than `vector` take a child process, so they come seldom."""
    usual = [samples.openfst_lattice(folder, "vector", arcs) for arcs in ("standard", "log64")]
    usual.append(samples.openfst_analyser(folder))
    rare = [samples.openfst_lattice(folder, kind) for kind in ("const", "compact_acceptor")]
    tagger = train(samples.corpus(folder, 5), method="hmm")

    def trial(random: Random) -> None:
        data = random.choice(rare if random.random() < 0.01 else usual)
        data = data[:4] + damaged_bytes(data[4:], random)
        graphs_in(saved(folder / NAME, data))
        try:
            tagger.nbest(read_openfst(data, NAME), 2)
        except TaggerError as fault:
            raise TaggerError(str(fault).replace("the lattice", NAME)) from None

    return trial


def foma(folder: Path) -> Trial:
    text = samples.foma_text(folder)

    def trial(random: Random) -> None:
        lines, kind = text.split(b"\n"), random.randrange(4)
        at = random.randrange(1, len(lines))
        if kind < 2:
            numbers = random.choices(
                [*range(-1, 9), random.choice(INTEGERS)], k=random.randrange(7)
            )
            lines[at] = " ".join(map(str, numbers)).encode()
        elif kind == 2:
            lines[at:] = [damaged_bytes(b"\n".join(lines[at:]), random)]
        data = gzip.compress(b"\n".join(lines), mtime=0)
        path = saved(folder / NAME, damaged_bytes(data, random) if kind == 3 else data)
        assert graphs_in(path)

    return trial


def lttoolbox(folder: Path) -> Trial:
    data = samples.lttoolbox_analyser(folder)
    return lambda random: graphs_in(saved(folder / f"{NAME}.bin", damaged_bytes(data, random)))


def zhfst(folder: Path) -> Trial:
    """Damage to the archive or, less often since it takes a child process, to a transducer."""
    members = samples.hfst_members(folder)

    def trial(random: Random) -> None:
        path = folder / random.choice([f"{NAME}.zhfst", f"{NAME}.tar.xz"])
        if random.random() < 0.1:
            name = random.choice(sorted(members))
            data = samples.archive(path, members | {name: damaged_bytes(members[name], random)})
        else:
            data = damaged_bytes(samples.archive(path, members), random)
        Speller(None, saved(path, data)).suggest(["cxt"], 0)

    return trial


def cache(folder: Path) -> Trial:
    """What is damaged is made again, so no result changes."""
    grammar = samples.written(folder / "cached.cg3", samples.GRAMMAR)
    words = samples.written(folder / "words.txt", "wőrk\nwalk\n")
    hunspell = samples.dictionary(folder)
    uses = [
        lambda: Grammar.load(grammar).run(samples.COHORTS),
        lambda: Speller(None, words).suggest(["wőkr"], 0),
        lambda: Speller(None, hunspell).knows("wőrkéd"),
    ]
    kept, sound = Path(os.environ["XDG_CACHE_HOME"]), []
    for use in uses:
        shutil.rmtree(kept, ignore_errors=True)
        result = use()
        sound += [(use, result, path, path.read_bytes()) for path in kept.glob("*/*")]

    def trial(random: Random) -> None:
        use, result, path, data = random.choice(sound)
        saved(path, damaged_bytes(data, random))
        assert use() == result

    return trial


# Each reader's share of the mutations, in thousandths. Those that start a program are slow.
READERS = {
    model_contents: 100,
    model_file: 50,
    packing: 350,
    compiled_grammar: 100,
    openfst: 250,
    foma: 130,
    lttoolbox: 3,
    zhfst: 3,
    cache: 14,
}
