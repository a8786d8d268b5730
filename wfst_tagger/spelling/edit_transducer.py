"""A user's own error model: a weighted transducer from what is typed to what is meant."""

import heapq
import math
from collections.abc import Callable
from typing import TypeAlias

from wfst_tagger.automata.graph import IDENTITY, UNKNOWN, Graph
from wfst_tagger.files import Json
from wfst_tagger.spelling.search import Automaton

WORK_FACTOR = 20  # a state of this search does less than one of `Search`
WEIGHT_FACTOR = 4  # by which margins widen, since these weights are on a scale of their own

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


class EditTransducer:
    def __init__(self, states: States):
        self._states = states
        self._symbols = {symbol for _, arcs in states for symbol in arcs}
        self._longest = max((len(s) for s in self._symbols - {IDENTITY, UNKNOWN}), default=1) or 1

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
                total = cost + final + words.final_weight(place)
                if total < math.inf and (accepts is None or accepts(written)):
                    found[written] = (written, error + final, total)
                    limit = min(limit, total + margin * WEIGHT_FACTOR if written != word else limit)
            for size in range(min(len(rest), self._longest) + 1):
                matching = arcs.get(rest[:size], ())
                if size == 1 and rest[0] not in self._symbols:
                    matching = arcs.get(IDENTITY, []) + arcs.get(UNKNOWN, [])
                for output, target, weight in matching:
                    text = rest[0] if output == IDENTITY else output
                    for reached, more in _steps(words, place, text):
                        costs = cost + weight + more, error + weight
                        heapq.heappush(heap, (*costs, rest[size:], target, reached, written + text))
        return sorted(found.values(), key=lambda item: (item[2], item[0]))


def _steps(words: Automaton, state: int, text: str) -> list[tuple[int, float]]:
    reached = [(state, 0.0)]
    for letter in text:
        reached = [
            (to, cost + more) for at, cost in reached for to, more in words.steps(at, letter)
        ]
    return reached
