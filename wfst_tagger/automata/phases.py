"""N-gram weights as phase machines (Silfverberg and Lindén 2010, 2011).

One machine reads a sentence n words at a time and weighs each such window. Its n phases start
one word apart, so together they weigh every window once: for bigrams, even and odd.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wfst_tagger.automata.machine import MOST_VIEWS, Machine

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
BOUNDARY = 0


def phase_machine(
    name: str,
    views: Sequence[int | None],
    grams: Ints,
    weights: Floats,
    backoffs: Floats | None = None,
    default: float = 0.0,
) -> Machine:
    """The machine that gives the n-gram `grams[i]` the weight `weights[i]`.

    `grams` has distinct rows, sorted, with a column for each view; a view of None skips its word.
    An unlisted n-gram weighs `backoffs[i]` if it shares all but its last label with `grams[i]`,
    and `default` otherwise. A sentence has n - 1 boundary labels before it and one after it.
    """
    order = len(views)
    # States 0 to order - 1 have read that many words of a window that is not listed.
    levels = [np.arange(order)]
    failures = [np.arange(1, order + 1) % order]
    sources, labels, targets = [], [], []
    state, size = np.zeros(len(grams), np.int64), order
    for level, view in enumerate(views):
        first = np.ones(len(grams), bool)
        first[1:] = state[1:] != state[:-1]
        if view is not None:
            first[1:] |= grams[1:, level] != grams[:-1, level]
        last = level == order - 1
        following = np.zeros_like(state) if last else size + np.cumsum(first) - 1
        if view is None:
            failures[-1] = following[first]
        else:
            sources.append(state[first])
            labels.append(grams[first, level])
            targets.append(following[first])
        if not last:
            added = int(first.sum())
            levels.append(np.full(added, level + 1))
            failures.append(np.full(added, (level + 2) % order))
            state, size = following, size + added

    depth, source, label = map(np.concatenate, (levels, sources, labels))
    failure_weights = np.where(depth == order - 1, default, 0.0)
    if backoffs is not None:
        failure_weights[state] = backoffs
    final_weights = failure_weights.copy()
    at_end = grams[:, -1] == BOUNDARY
    final_weights[state[at_end]] = weights[at_end]
    firsts, target = np.searchsorted(source, np.arange(size + 1)), np.concatenate(targets)
    arrays = {
        "views": np.array([view or 0 for view in views], np.int32)[depth],
        "firsts": firsts.astype(np.int32),
        **_shared_rows(firsts, label, target),
        "weights": np.concatenate([np.zeros(len(label) - len(grams)), weights]).astype(np.float32),
        "failures": np.concatenate(failures).astype(np.int32),
        "failure_weights": failure_weights.astype(np.float32),
        "final_weights": final_weights.astype(np.float32),
        "starts": np.zeros(1, np.int32),
    }
    machine, starts = Machine(name, arrays), [0]
    while len(starts) < order:
        starts.append(machine.follow(starts[-1], [BOUNDARY] * MOST_VIEWS)[0])
    return Machine(name, arrays | {"starts": np.array(starts, np.int32)})


def _shared_rows(firsts: Ints, labels: Ints, targets: Ints) -> dict[str, NDArray[np.int32]]:
    """A state that has the labels and targets of the one before it shares their row, as most
    states of a dense machine do.
    """
    degrees, arcs = np.diff(firsts), np.stack([labels, targets], axis=1)
    sources = np.repeat(np.arange(len(degrees)), degrees)
    differs = (arcs != arcs[np.arange(len(arcs)) - degrees[sources]]).any(axis=1)
    is_new = (np.bincount(sources, differs, len(degrees)) > 0) | (np.diff(degrees, prepend=-1) != 0)
    kept = is_new[sources]
    rows = {"labels": labels, "targets": targets}
    if np.count_nonzero(~kept) > len(degrees):  # it saves more than it takes
        starts = np.cumsum(degrees * is_new) - degrees
        rows = {"labels": labels[kept], "targets": targets[kept], "rows": starts}
    return {name: values.astype(np.int32) for name, values in rows.items()}


def distinct(rows: Ints, counts: Floats | None = None) -> tuple[Ints, Floats, Ints]:
    """The distinct rows in order, the summed count of each, and which of them each row is."""
    key, room = np.zeros(len(rows), np.int64), 1
    for column in rows.T:
        width = int(column.max(initial=0)) + 1
        if room * width >= 1 << 62:
            key, room = np.unique(key, return_inverse=True)[1], len(rows)
        key, room = key * width + column, room * width
    found, which = np.unique(key, return_inverse=True)
    example = np.zeros(len(found), np.int64)
    example[which] = np.arange(len(rows))
    return rows[example], np.bincount(which, counts, len(found)).astype(np.float64), which
