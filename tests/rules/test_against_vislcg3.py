"""The definition of a breach, held against the real vislcg3; and relaxation against brute force."""

import itertools
from random import Random

import pytest

from tests.rules import generating
from tests.support import need, run, same_paths
from wfst_tagger import Tagger
from wfst_tagger.automata.machine import BREACH

pytestmark = pytest.mark.filterwarnings("ignore:the model knows few")
GRAMMARS = 150


def cohort(form, readings):
    return f'"<{form}>"\n' + "".join(f'\t"{r.lemma}" {r.tag.replace("|", " ")}\n' for r in readings)


def survivors(grammar, windows):
    """For each window, the text of each cohort once vislcg3 has run."""
    stream = "".join("".join(cohorts) + "<STREAMCMD:FLUSH>\n" for cohorts in windows)
    output = run("vislcg3", "--grammar", grammar, stdin=stream)[0]
    return [window.split('"<')[1:] for window in output.split("<STREAMCMD:FLUSH>")[:-1]]


@pytest.mark.parametrize("seed", range(GRAMMARS))
def test_a_path_has_a_breach_where_vislcg3_removes_its_reading(model, write, seed):
    need("vislcg3")
    random = Random(seed)
    definitions, lines = generating.grammar(random)
    write("sets.cg3", definitions)
    grammar = write("hard.cg3", "\n".join(["INCLUDE sets.cg3 ;", *lines, ""]))
    decoder = Tagger.load(model(), grammars=[grammar], strict=True).engine.decoder()
    windows, claims = [], []
    for _ in range(40):
        forms, readings = generating.sentence(random)
        decoder.load(forms, readings)
        path = [random.choice(decoder.builder.lattice.arcs_of(word)) for word in range(len(forms))]
        chosen = [
            [readings[word][found.choice]]
            for word, found in enumerate(decoder.builder.readings_on(path))
        ]
        breached = {word for word, _ in decoder.checker.breaches_of(path)}
        for word in range(len(forms)):
            windows.append(
                list(map(cohort, forms, [*chosen[:word], readings[word], *chosen[word + 1 :]]))
            )
            claims.append((word, cohort("", chosen[word]).partition("\n")[2], word in breached))
    for window, kept, (word, line, breach) in zip(
        windows, survivors(grammar, windows), claims, strict=True
    ):
        assert (line not in kept[word]) == breach, (
            f"{definitions[-200:]}{lines}\n{''.join(window)}{word}: {line}"
        )


def weighted(random, lines):
    return [
        line + random.choice(["", " # weight=0.7", " # weight=3"]) * line.endswith(";")
        for line in lines
    ]


@pytest.mark.parametrize("seed", range(30))
def test_a_soft_rule_runs_alone(model, write, seed):
    need("vislcg3")
    random = Random(seed)
    definitions, _ = generating.grammar(random)
    rules = [generating.rule(random, number) for number in range(3)]
    soft = write("soft.cg3", definitions + "".join(f"{rule} # weight=1\n" for rule in rules))
    decoder = Tagger.load(model(), grammars=[soft]).engine.decoder()
    forms, readings = generating.sentence(random)
    decoder.load(forms, readings)
    path = [decoder.builder.lattice.arcs_of(word)[0] for word in range(len(forms))]
    chosen = [
        [readings[word][found.choice]]
        for word, found in enumerate(decoder.builder.readings_on(path))
    ]
    windows = [
        list(map(cohort, forms, [*chosen[:w], readings[w], *chosen[w + 1 :]]))
        for w in range(len(forms))
    ]
    expected = {
        (word, number)
        for number, rule in enumerate(rules)
        for word, kept in enumerate(survivors(write("one.cg3", f"{definitions}{rule}\n"), windows))
        if cohort("", chosen[word]).partition("\n")[2] not in kept[word]
    }
    assert set(decoder.checker.breaches_of(path)) == expected


@pytest.mark.parametrize("seed", range(GRAMMARS))
def test_relaxation_equals_brute_force_on_both_engines(model, write, seed):
    random = Random(seed)
    definitions, lines = generating.grammar(random, rules=6)
    grammar = write("mixed.cg3", definitions + "\n".join(weighted(random, lines)) + "\n")
    kernel, openfst = (
        Tagger.load(model(), grammars=[grammar], engine=e, beam=None) for e in ("kernel", "openfst")
    )
    rules = kernel.engine.additions.rules.program.rules
    for _ in range(4):
        forms, readings = generating.sentence(random, longest=4)
        readings = [[r._replace(weight=random.random() * 2) for r in word] for word in readings]
        decoder = kernel.engine.load(forms, readings)
        lattice, costs = decoder.builder.lattice, []
        for path in itertools.product(*map(lattice.arcs_of, range(len(forms)))):
            labels = [lattice.labels(arc) for arc in path]
            weights = [
                w for m in decoder.machines for s in m.starts for w in m.weights_along(s, labels)
            ]
            charges = [
                BREACH if rules[r].weight is None else rules[r].weight
                for _, r in decoder.checker.breaches_of(path)
            ]
            costs.append(sum(map(lattice.weight, path)) + sum(weights) + sum(charges))
        assert decoder.best()[0] == pytest.approx(min(costs), abs=1e-3, rel=0)
        assert [cost for cost, _ in decoder.shortest(5)] == pytest.approx(
            sorted(costs)[:5], abs=1e-3, rel=0
        )
        same_paths(
            openfst.nbest(forms, 5, readings=readings), kernel.nbest(forms, 5, readings=readings)
        )
