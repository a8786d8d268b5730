"""The words of an acceptor, which may be endless, with those most like a corpus's first.

Each state's arcs get probabilities from the corpus's words that pass through it. Stems share the
states of their endings, so a stem that the corpus lacks still gets its usual forms early.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from wfst_tagger.lexicon.analyser import LONGEST_FORM, Acceptor

MOST_PENDING = 3_000_000  # beginnings of words
END, ENDED = "", -1  # the letter of a step that ends a word, and its target
PRIOR = 0.1  # uses of each arc, beside the corpus's
PATTERN = 10.0  # for a space, or a state that loops on itself: phrases, numbers and addresses
SCALE = 100  # costs are whole numbers, so that ties are exact


class LikeliestWords:
    """It `has_given_all` once an iteration has run to its end and passed over no word."""

    def __init__(self, acceptor: Acceptor, corpus: Iterable[str]):
        self._acceptor, self._uses = acceptor, Counter[tuple[int, str]]()
        for word in corpus:
            self._count(word)
        self._looping = {n for n, (_, arcs) in enumerate(acceptor) for arc in arcs if arc[1] == n}
        self._to_end, self._steps = self._distances(), cache(self._find_steps)
        self._takes_any_letter = any(len(arc[0]) > 1 for _, arcs in acceptor for arc in arcs)
        self.has_given_all = False

    def __iter__(self) -> Iterator[str]:
        """A* search with exact distances, so a word costs O(its letters × log heap). A step brings
        only the next best of its state into the heap.
        """
        # Each has its best word's cost, then its depth, the letters so far, a state, and a step.
        heap = list[tuple[int, int, str, int, int]]()

        def push(cost: int, letters: str, state: int, rank: int) -> None:
            if rank < len(steps := self._steps(state)):
                heapq.heappush(heap, (cost + steps[rank][0], -len(letters), letters, state, rank))

        push(0, "", 0, 0)
        while heap and len(heap) < MOST_PENDING:
            cost, _, letters, state, rank = heapq.heappop(heap)
            detour, letter, target = self._steps(state)[rank]
            push(cost - detour, letters, state, rank + 1)
            if letter == END:
                yield from filter(None, [letters])
            elif len(letters) < LONGEST_FORM:  # the tagger asks about no longer word
                push(cost, letters + letter, target, 0)
        self.has_given_all = not (heap or self._takes_any_letter)

    def _targets(self, state: int) -> dict[str, int]:
        final, arcs = self._acceptor[state]
        targets = {letter: target for letter, target, _ in arcs if len(letter) == 1}
        return targets if final is None else targets | {END: ENDED}

    def _count(self, word: str) -> None:
        state, path = 0, []
        for letter in [*word, END]:
            if (target := self._targets(state).get(letter)) is None:
                return
            path.append((state, letter))
            state = target
        self._uses.update(path)

    def _arcs(self, state: int) -> Iterator[tuple[int, str, int]]:
        """(cost, letter, target)."""
        targets = self._targets(state)
        shares = {letter: PRIOR + self._uses[state, letter] for letter in targets}
        total = sum(shares.values())
        for letter, target in targets.items():
            is_pattern = letter == " " or target in self._looping
            cost = math.log(total / shares[letter]) + PATTERN * is_pattern
            yield round(SCALE * cost), letter, target

    def _distances(self) -> dict[int, int]:
        """From each state to a word's end, by Dijkstra's algorithm."""
        arriving = defaultdict[int, list[tuple[int, int]]](list)
        for state in range(len(self._acceptor)):
            for cost, _, target in self._arcs(state):
                arriving[target].append((cost, state))
        distances, heap = dict[int, int](), [(0, ENDED)]
        while heap:
            distance, state = heapq.heappop(heap)
            if state not in distances:
                distances[state] = distance
                for cost, source in arriving.pop(state, ()):
                    heapq.heappush(heap, (distance + cost, source))
        return distances

    def _find_steps(self, state: int) -> list[tuple[int, str, int]]:
        """The arcs that lead to a word, by how much more that costs than the state's best."""
        return sorted(
            (cost + self._to_end[target] - self._to_end[state], letter, target)
            for cost, letter, target in self._arcs(state)
            if target in self._to_end
        )
