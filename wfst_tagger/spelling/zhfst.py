"""Giella's spellers: a zip of a weighted acceptor and an error model (Pirinen and Lindén 2014)."""

import heapq
import io
import math
import zipfile
import zlib
from tempfile import NamedTemporaryFile

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Json
from wfst_tagger.files.cache import Compiled, cached
from wfst_tagger.spelling.dictionary import Finder
from wfst_tagger.spelling.errors import ErrorModel
from wfst_tagger.spelling.lists import LAYOUT, ListedDictionary, from_hfst

WORK_FACTOR = 20  # a state of this search does less than one of `Search`
WEIGHT_FACTOR = 4  # by which margins widen, since these weights are on a scale of their own
SAME, OTHER = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"


def open_archive(path: str, data: bytes) -> ListedDictionary:
    compiled = cached("zhfst", LAYOUT + data, lambda: _compiled(path, data))
    return (_Archive if compiled.header["errors"] else ListedDictionary)(compiled)


def _compiled(path: str, data: bytes) -> Compiled:
    from wfst_tagger.lexicon.analyser import Analyser

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = sorted(archive.namelist(), key=lambda name: ".default." not in name, reverse=True)
        members = {name.partition(".")[0]: archive.read(name) for name in names}
    except (zipfile.BadZipFile, zlib.error, NotImplementedError) as fault:
        raise TaggerError(f"{path}: this is not a sound zip file ({fault})") from None
    if "acceptor" not in members:
        raise TaggerError(f"{path}: it has no acceptor.default.hfst")
    with NamedTemporaryFile(buffering=0) as words, NamedTemporaryFile(buffering=0) as errors:
        words.write(members["acceptor"])
        errors.write(members.get("errmodel", b""))
        try:
            header, arrays = from_hfst(words.name)
            model = Analyser(errors.name).transitions() if "errmodel" in members else []
        except TaggerError as fault:
            raise TaggerError(f"{path}: {str(fault).partition(': ')[2]}") from None
    return Compiled(header | {"errors": model}, arrays)


class _Archive(ListedDictionary):
    def __init__(self, compiled: Compiled):
        super().__init__(compiled)
        self._states: list[tuple[float | None, Json]] = compiled.header["errors"]
        self._symbols = {symbol for _, arcs in self._states for symbol in arcs}
        self._longest = max((len(s) for s in self._symbols - {SAME, OTHER}), default=1) or 1

    def finder(self, errors: ErrorModel) -> Finder:
        return self._near

    def _near(
        self, word: str, margin: float, most_error: float, work: int
    ) -> list[tuple[str, float, float]]:
        """The word, composed with the error model and the acceptor, lazily and best first."""
        found, limit = dict[str, tuple[str, float, float]](), math.inf
        lower = word[0].lower() + word[1:] if word.istitle() else word.lower()
        # Each has its cost and error, the text that is left, the two states, and what is written.
        heap = [(0.0, 0.0, text, 0, 0, "") for text in sorted({word, lower})]
        done = set[tuple[str, int, int, str]]()
        while heap and len(done) < WORK_FACTOR * work and heap[0][0] <= limit:
            cost, error, rest, state, place, written = heapq.heappop(heap)
            if (rest, state, place, written) in done or error > most_error * WEIGHT_FACTOR:
                continue
            done.add((rest, state, place, written))
            final, arcs = self._states[state]
            if not rest and final is not None and written and written not in found:
                total = cost + final + self.automaton.final_weight(place)
                if total < math.inf:
                    found[written] = (written, error + final, total)
                    limit = min(limit, total + margin * WEIGHT_FACTOR if written != word else limit)
            for size in range(min(len(rest), self._longest) + 1):
                matching = arcs.get(rest[:size], ())
                if size == 1 and rest[0] not in self._symbols:
                    matching = arcs.get(SAME, []) + arcs.get(OTHER, [])
                for output, target, weight in matching:
                    text = rest[0] if output == SAME else output
                    for reached, more in self._steps(place, text):
                        costs = cost + weight + more, error + weight
                        heapq.heappush(heap, (*costs, rest[size:], target, reached, written + text))
        return sorted(found.values(), key=lambda item: (item[2], item[0]))

    def _steps(self, state: int, text: str) -> list[tuple[int, float]]:
        reached = [(state, 0.0)]
        for letter in text:
            steps = self.automaton.steps
            reached = [(to, cost + more) for at, cost in reached for to, more in steps(at, letter)]
        return reached
