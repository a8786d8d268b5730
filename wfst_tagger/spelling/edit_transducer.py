"""A user's own error model: a weighted transducer from what is typed to what is meant."""

import heapq
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from wfst_tagger.automata.graph import IDENTITY, UNKNOWN, Graph
from wfst_tagger.files import Json
from wfst_tagger.spelling.search import Automaton

WORK_FACTOR = 20  # a state of this search does less than one of `Search`
WEIGHT_FACTOR = 4  # by which margins widen, since these weights are on a scale of their own
MOST_JOINTS = 3  # in a compound, as in `Search`

# Each state's final weight, and its (output, target, weight) arcs by what they read. 0 starts.
States: TypeAlias = list[tuple[float | None, Json]]


def states_of(graph: Graph) -> States:
    named = [
        graph.start,
        *graph.finals,
        *(s for arc in graph.arcs for s in (arc.source, arc.target)),
    ]
    numbers = {state: number for number, state in enumerate(dict.fromkeys(named))}
    finals = {state: max(weight, 0) for state, weight in graph.finals.items()}
    states: States = [(finals.get(state), {}) for state in numbers]
    for arc in graph.arcs:
        step = arc.output, numbers[arc.target], max(arc.weight, 0)
        states[numbers[arc.source]][1].setdefault(arc.input, []).append(step)
    return states


class _Place(NamedTuple):
    """A state of the composition."""

    rest: str  # of what is typed
    state: int  # of the edits
    word_state: int
    written: str
    any_case: bool  # the typed word has lost its capitals, so the dictionary may give them back
    joints: int


class EditTransducer:
    def __init__(self, states: States):
        self._states = states
        self._symbols = {symbol for _, arcs in states for symbol in arcs}
        self._longest = max((len(s) for s in self._symbols - {IDENTITY, UNKNOWN}), default=1) or 1
        outputs = {step[0] for _, arcs in states for steps in arcs.values() for step in steps}
        self._alphabet = self._symbols | outputs

    def near(
        self,
        words: Automaton,
        accepts: Callable[[str], bool] | None,
        word: str,
        margin: float,
        most_error: float,
        work: int,
    ) -> list[tuple[str, float, float]]:
        """The word, composed with the edits and the acceptor, lazily and best first."""
        found, limit = dict[str, tuple[str, float, float]](), math.inf
        lower = word[0].lower() + word[1:] if word.istitle() else word.lower()
        start, done = words.start(), set[_Place]()
        # Each has its cost, and the part of that which is error.
        heap = [(0.0, 0.0, _Place(t, 0, start, "", t != word, 0)) for t in sorted({word, lower})]
        while heap and len(done) < WORK_FACTOR * work and heap[0][0] <= limit:
            cost, error, place = heapq.heappop(heap)
            if place in done or error > most_error * WEIGHT_FACTOR:
                continue
            done.add(place)
            final, written = self._states[place.state][0], place.written
            if not place.rest and final is not None and written and written not in found:
                total = cost + final + words.final_weight(place.word_state)
                if total < math.inf and (accepts is None or accepts(written)):
                    found[written] = (written, error + final, total)
                    if written not in (word, lower):
                        limit = min(limit, total + margin * WEIGHT_FACTOR)
            for edit, weight, following in self._following(words, place):
                heapq.heappush(heap, (cost + edit + weight, error + edit, following))
        return sorted(found.values(), key=lambda item: (item[2], item[0]))

    def _following(self, words: Automaton, place: _Place) -> Iterator[tuple[float, float, _Place]]:
        """The places that are one arc on, each after the edit's weight and the dictionary's."""
        rest, state, word_state, written, any_case, joints = place
        if rest and joints < MOST_JOINTS and (joint := words.joint(word_state)):
            yield 0, joint[1], place._replace(word_state=joint[0], joints=joints + 1)
        arcs = self._states[state][1]
        for size in range(min(len(rest), self._longest) + 1):
            typed, left = rest[:size], rest[size:]
            matching = arcs.get(typed, ())
            if size == 1 and typed not in self._symbols:
                matching = arcs.get(IDENTITY, []) + arcs.get(UNKNOWN, [])
            for output, target, edit in matching:
                if output == UNKNOWN:  # any other letter that the transducer does not name
                    steps = words.steps(word_state)
                    steps = [s for s in steps if s[0] != typed and s[0] not in self._alphabet]
                else:
                    meant = typed if output == IDENTITY else output
                    steps = _steps(words, word_state, meant, any_case)
                for text, reached, weight in steps:
                    following = _Place(left, target, reached, written + text, any_case, joints)
                    yield edit, weight, following


def _steps(words: Automaton, state: int, text: str, any_case: bool) -> list[tuple[str, int, float]]:
    """As `Automaton.steps`, for any number of letters."""
    if len(text) == 1:
        return words.steps(state, text, any_case)
    reached = [("", state, 0.0)]
    for letter in text:
        reached = [
            (spelling + taken, target, cost + weight)
            for spelling, source, cost in reached
            for taken, target, weight in words.steps(source, letter, any_case)
        ]
    return reached
