"""A morphological analyser in an HFST file, asked through a child process."""

import hashlib
import json
import os
import select
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Iterable
from importlib.util import find_spec
from typing import IO, Any

from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.files import FilePath
from wfst_tagger.formats.analyses import Notations
from wfst_tagger.sentence import Reading, bounded

CHILD = (sys.executable, "-P", os.path.join(os.path.dirname(__file__), "hfst_child.py"))
LOADING_SECONDS = 600.0
LOOKUP_SECONDS = 10.0
LONGEST_FORM = 200  # hfst looks up by recursion, and has buffers of a fixed size
MOST_READINGS = 100
REMEMBERED_FORMS = 1 << 17


class Analyser:
    """Safe to share between threads. The child starts when it is first needed."""

    is_analyser = True

    def __init__(self, path: FilePath):
        self.path = os.path.abspath(path)
        self._lock = threading.Lock()
        self._child: subprocess.Popen[bytes] | None = None
        self._parent = os.getpid()
        self._notations = Notations(os.fspath(path))
        self._known: dict[str, list[Reading]] = {}
        try:
            with open(path, "rb") as file:
                head = file.read(1024)
                file.seek(0)
                self.checksum = hashlib.file_digest(file, "sha256").hexdigest()
        except OSError as fault:
            raise TaggerError(f"{path}: {fault.strerror}") from None
        if self.path.endswith(".pmhfst") or b"\0name\0TOP\0" in head:
            raise TaggerError(
                f"{path}: this is a pmatch tokeniser, not an analyser; give the analyser that it "
                f"was built from, or pipe `hfst-tokenise --giella-cg {path}` into `tag --from cg`"
            )
        if not head.startswith(b"HFST\0"):
            raise TaggerError(f"{path}: not an HFST transducer; hfst-txt2fst makes one from text")
        if not find_spec("hfst"):
            raise TaggerError(
                f"{path}: HFST files need the hfst package, which is not installed "
                "(it has no wheel past Python 3.12); use Python 3.11 or 3.12, "
                "or pipe hfst-lookup into `tag --from lookup`"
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

    def acceptor(self) -> list[tuple[float | None, list[tuple[str, int, float]]]]:
        """The words that it knows, as states: a final weight, and (letter, target, weight) arcs."""
        with self._lock:
            return list(self._ask("acceptor", LOADING_SECONDS, "while making an acceptor"))

    def transitions(self) -> list[object]:
        """The whole transducer, as `hfst_child.transitions` gives it."""
        with self._lock:
            return list(self._ask("transitions", LOADING_SECONDS, "while listing its arcs"))

    def _look_up(self, forms: list[str]) -> None:
        asked = [form if len(form) <= LONGEST_FORM and "\0" not in form else "" for form in forms]
        replies = self._ask(asked, LOOKUP_SECONDS, f"at or after the word {excerpt(forms[0])}")
        for form, sent, analyses in zip(forms, asked, replies, strict=True):
            best: dict[tuple[str, str], Reading] = {}
            for analysis, weight in analyses if sent else ():
                reading = self._notations.parse(analysis, bounded(weight - analyses[0][1]))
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
            [*CHILD, self.path],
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
        return TaggerError(f"{self.path}: the analyser {what}{detail}")


def _stop(child: subprocess.Popen[bytes], log: IO[bytes], parent: int) -> None:
    if os.getpid() == parent:  # a forked copy does not own the child
        child.kill()
        child.communicate()
        log.close()
