"""A morphological analyser or guesser, asked through a child process."""

import json
import os
import select
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Iterable
from typing import IO, Any, TypeAlias

from wfst_tagger.automata.graph import Arc, Graph
from wfst_tagger.automata.importing import Toolkit, read_graphs, toolkit_of
from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.files import FilePath
from wfst_tagger.formats.analyses import Notations
from wfst_tagger.lexicon.transducers import CHILD, as_hfst, checksum_of
from wfst_tagger.sentence import Reading, bounded

LOADING_SECONDS = 600.0
LOOKUP_SECONDS = 10.0
FORMS_SECONDS = 120.0
LONGEST_FORM = 200  # hfst looks up by recursion, and has buffers of a fixed size
MOST_READINGS = 200
REMEMBERED_FORMS = 1 << 17

# Each state's final weight, and its (letter, target, weight) arcs. 0 starts.
Acceptor: TypeAlias = list[tuple[float | None, list[tuple[str, int, float]]]]


class Analyser:
    """Safe to share between threads. The child starts when it is first needed."""

    def __init__(self, source: FilePath | bytes, role: str = "analyser"):
        """`source` is a file, or AT&T text. The `role` is `analyser` or `guesser`."""
        self.source = source if isinstance(source, bytes) else os.path.abspath(source)
        self.name = f"the {role}" if isinstance(source, bytes) else os.fspath(source)
        self.role = role
        self.checksum = checksum_of(self.source)
        self._path = as_hfst(self.source, self.checksum, self.name)
        self._lock = threading.Lock()
        self._child: subprocess.Popen[bytes] | None = None
        self._parent = os.getpid()
        self._notations = Notations(self.name)
        self._known: dict[str, list[Reading]] = {}
        with open(self._path, "rb") as file:
            if self._path.endswith(".pmhfst") or b"\0name\0TOP\0" in file.read(1024):
                raise TaggerError(
                    f"{self.name}: this is a pmatch tokeniser, not an analyser; give the analyser "
                    f"that it was built from, or pipe `hfst-tokenise --giella-cg {self.name}` "
                    "into `tag --from cg`"
                )

    def readings(self, form: str) -> list[Reading]:
        with self._lock:
            if form not in self._known:
                if len(self._known) > REMEMBERED_FORMS:
                    self._known.clear()
                self._look_up([form])
            return self._known[form]

    def prepare(self, forms: Iterable[str]) -> None:
        """Look up many forms ahead of need, which saves a round trip for each."""
        with self._lock:
            new = [form for form in dict.fromkeys(forms) if form not in self._known]
            for first in range(0, len(new), 50):
                self._look_up(new[first : first + 50])

    def acceptor(self) -> Acceptor:
        """The words that it knows."""
        with self._lock:
            return list(self._ask("acceptor", LOADING_SECONDS, "while making an acceptor"))

    def forms(self) -> Acceptor:
        """Likewise with no weights, in bounded time and memory. A long symbol is any letter."""
        spent = Analyser(self.source, self.role)  # a child that has done this looks nothing up
        spent.name = self.name
        return list(spent._ask("forms", FORMS_SECONDS, "while listing its words"))

    def graphs(self) -> list[Graph]:
        with self._lock:
            listed = self._ask("graphs", LOADING_SECONDS, "while listing its arcs")
        return [
            Graph(0, [Arc(*arc) for arc in arcs], dict(finals), set(alphabet))
            for arcs, finals, alphabet in listed
        ]

    def _look_up(self, forms: list[str]) -> None:
        asked = [form if len(form) <= LONGEST_FORM and "\0" not in form else "" for form in forms]
        replies = self._ask(asked, LOOKUP_SECONDS, f"at or after the word {excerpt(forms[0])}")
        for form, sent, analyses in zip(forms, asked, replies, strict=True):
            best: dict[tuple[str, str], Reading] = {}
            for analysis, weight in analyses if sent else ():
                reading = self._notations.parse(analysis, bounded(weight - analyses[0][1]))
                if reading.lemma == "_" != form:  # as in a lexicon, the lemmatiser decides
                    reading = reading._replace(lemma="")
                best.setdefault(reading[:2], reading)
            self._known[form] = list(best.values())[:MOST_READINGS]

    def _ask(self, request: list[str] | str, seconds: float, when: str) -> Any:
        if self._child is None or self._parent != os.getpid():
            self._start()
            if isinstance(request, list):
                self._ask([], LOADING_SECONDS, "while loading")
        child = self._child
        assert child and child.stdin and child.stdout
        try:
            child.stdin.write(json.dumps(request).encode() + b"\n")
            child.stdin.flush()
            if not select.select([child.stdout], [], [], seconds)[0]:
                raise self._failure(f"gave no answer in {seconds:g} s {when}")
            return json.loads(child.stdout.readline())
        except (BrokenPipeError, json.JSONDecodeError):
            raise self._failure(f"crashed {when}; is the file damaged?") from None

    def _start(self) -> None:
        self._log, self._parent = tempfile.TemporaryFile(), os.getpid()  # noqa: SIM115
        self._child = subprocess.Popen(
            [*CHILD, self._path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
        )
        self._stop = weakref.finalize(self, _stop, self._child, self._log, self._parent)

    def _failure(self, what: str) -> TaggerError:
        self._log.seek(0)
        last_words = self._log.read().decode(errors="replace").strip().rpartition("\n")[2]
        self._stop()
        self._child = None
        detail = f" ({last_words[:200]})" if last_words else ""
        return TaggerError(f"{self.name}: the {self.role} {what}{detail}")


def graphs_in(path: FilePath) -> list[Graph]:
    """The machines in a file of any toolkit."""
    toolkit = toolkit_of(path)
    if toolkit in (None, Toolkit.HFST, Toolkit.LEXC):
        return Analyser(path).graphs()
    return read_graphs(path, toolkit)


def _stop(child: subprocess.Popen[bytes], log: IO[bytes], parent: int) -> None:
    if os.getpid() == parent:  # a forked copy does not own the child
        child.kill()
        child.communicate()
        log.close()
