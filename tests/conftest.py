import os
from functools import cache

import pytest
from hypothesis import HealthCheck, settings

from tests.support import APERTIUM, SAMPLE, corpus, need, run
from wfst_tagger import Tagger, train

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def model(tmp_path_factory):
    """The path of a model of the sample, or of a shared corpus with its `dev`."""
    folder = tmp_path_factory.mktemp("models")

    @cache
    def trained(method="hmm", name=None):
        path = folder / f"{name}-{method}.wfst"
        files = (corpus(name, "train"), corpus(name, "dev")) if name else (SAMPLE, None)
        train(files[0], dev=files[1], method=method).save(path)
        return path

    return trained


@pytest.fixture(scope="session")
def tagger(model):
    return Tagger.load(model())


@pytest.fixture
def write(tmp_path):
    def written(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return written


@pytest.fixture(scope="session")
def transducer(tmp_path_factory):
    """Makes an HFST file from AT&T text."""

    def compiled(att):
        need("hfst-txt2fst")
        path = tmp_path_factory.mktemp("hfst") / "analyser.hfst"
        run("hfst-txt2fst", "-o", path, stdin=att)
        return path

    return compiled


@pytest.fixture(scope="session")
def apertium_analyser(transducer):
    need("lt-print", APERTIUM)
    return transducer(run("lt-print", "-H", APERTIUM / "eng-cat.automorf.bin")[0])


@pytest.fixture(scope="session")
def french():
    need("hunspell")
    return train(corpus("fr_sequoia", "train"), method="hmm", dictionary="fr_FR")
