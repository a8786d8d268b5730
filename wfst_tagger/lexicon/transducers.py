"""A user's transducer, from any toolkit, as the HFST file that a child process reads."""

import atexit
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from importlib.util import find_spec

from wfst_tagger.automata.bridge import Fst
from wfst_tagger.automata.graph import FLAG, Graph, att_lines
from wfst_tagger.automata.importing import Toolkit, graph_of, read_graphs, toolkit_of
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Source, replacing
from wfst_tagger.files.places import cache_folder
from wfst_tagger.files.stamps import stamp_of

CHILD = (sys.executable, "-P", os.path.join(os.path.dirname(__file__), "hfst_child.py"))
COMPILERS = ("lexicon/transducers", "lexicon/hfst_child", "automata/graph", "automata/importing")


def portable(transducer: FilePath | Fst, role: str) -> str | bytes:
    """A file's whole path; or an object's AT&T text, which pickles and which a model can hold."""
    if isinstance(transducer, str | os.PathLike):
        return os.path.abspath(transducer)
    return _att_text([_facing_forms(graph_of(transducer, f"the {role}"), False)])


def checksum_of(source: str | bytes) -> str:
    if isinstance(source, bytes):
        return hashlib.sha256(source).hexdigest()
    try:
        with open(source, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as fault:
        raise TaggerError(f"{source}: {fault.strerror}") from None


def as_hfst(source: str | bytes, checksum: str, name: str) -> str:
    """The path of an HFST file that reads forms. What has to be converted is kept in the cache."""
    toolkit = Toolkit.ATT if isinstance(source, bytes) else toolkit_of(source)
    if toolkit is None:
        known = "HFST, OpenFst, foma, lttoolbox, or text named .att or .lexc"
        raise TaggerError(f"{name}: this is not a transducer; one is a file of {known}")
    if not find_spec("hfst"):
        raise TaggerError(
            f"{name}: transducers need the hfst package, which is not installed "
            "(it has no wheel past Python 3.12); use Python 3.11 or 3.12, "
            "or pipe hfst-lookup into `tag --from lookup`"
        )
    if toolkit is Toolkit.HFST:
        return str(source)
    kept = os.path.join(cache_folder(), f"{checksum[:32]}-{stamp_of(*COMPILERS).decode()}.hfst")
    if os.path.isfile(kept):
        return kept
    if isinstance(source, bytes):
        text = source
    elif toolkit is Toolkit.LEXC:
        text = Source(source).text().encode() + b"\n"
    else:
        graphs = read_graphs(source, toolkit)
        text = _att_text(_facing_forms(graph, toolkit is Toolkit.FOMA) for graph in graphs)
    atexit.register(shutil.rmtree, scratch := tempfile.mkdtemp(), ignore_errors=True)
    written = os.path.join(scratch, "input.lexc" if toolkit is Toolkit.LEXC else "input.att")
    with open(written, "wb") as file:
        file.write(text)
    convert([written, converted := os.path.join(scratch, "output.hfst")], name)
    try:
        with open(converted, "rb") as file, replacing(kept) as output:
            shutil.copyfileobj(file, output)
    except TaggerError:  # there is no cache to write to
        return converted
    return kept


def convert(pairs: Sequence[FilePath], name: FilePath) -> None:
    """Have the child write each text file of these as the HFST file that follows it."""
    done = subprocess.run([*CHILD, *pairs], capture_output=True, text=True, errors="replace")
    if done.returncode:
        said = " ".join((done.stdout + done.stderr).split())
        if found := re.search(r"input\.lexc:(\d+)\S* ?(.*)", said):
            raise TaggerError(f"{name}:{found[1]}: lexc cannot compile this: {found[2][:200]}")
        raise TaggerError(f"{name}: hfst cannot compile it ({said[-200:]})")


def _att_text(graphs: Iterable[Graph]) -> bytes:
    return "--\n".join("".join(att_lines(graph)) for graph in graphs).encode()


def _facing_forms(graph: Graph, is_usually_reversed: bool) -> Graph:
    """With forms as its input. Tags are symbols of several letters, or start with a sign."""
    inputs, outputs = {arc.input for arc in graph.arcs}, {arc.output for arc in graph.arcs}

    def tags_in(symbols: set[str]) -> int:
        return sum((len(s) > 1 and not FLAG.match(s)) or s in ("+", "<", "[") for s in symbols)

    surplus = tags_in(inputs - outputs) - tags_in(outputs - inputs)
    return graph.inverted() if surplus > 0 or (surplus == 0 and is_usually_reversed) else graph
