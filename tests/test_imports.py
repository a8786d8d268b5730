import sys

import pytest

from tests.support import ROOT, run

COMPILED = sorted(
    ".".join(path.relative_to(ROOT).with_suffix("").parts)
    for path in (ROOT / "wfst_tagger").rglob("*.pyx")
)


@pytest.mark.parametrize("module", COMPILED)
def test_a_compiled_module_imports_alone_and_lets_python_end(module):
    assert run(sys.executable, "-c", f"import {module}") == ("", "")
