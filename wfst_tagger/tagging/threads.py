"""Work on several threads, with the results in order and in constant memory."""

import threading
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from wfst_tagger.arguments import checked_count
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine

T = TypeVar("T")
R = TypeVar("R")
MOST_JOBS = 256
SENTENCES_PER_TASK = 256


def ordered_map(function: Callable[[T], R], items: Iterable[T], jobs: int) -> Iterator[R]:
    jobs = checked_count(jobs, "jobs", most=MOST_JOBS)
    return map(function, items) if jobs == 1 else _threaded(function, items, jobs)


def in_lists(items: Iterator[T], size: int) -> Iterator[list[T]]:
    """What comes before a fault in the input is given out before the fault is raised."""
    for first in items:
        try:
            (held := [first]).extend(islice(items, size - 1))
        except Exception:
            yield held
            raise
        yield held


def prepared(engine: Engine, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """The same sentences, each after any encoder has been told of it and of those to come."""
    for task in in_lists(iter(sentences), SENTENCES_PER_TASK):
        if engine.encoder:
            engine.encoder.prepare([sentence.forms for sentence in task])
        yield from task


def _threaded(function: Callable[[T], R], items: Iterable[T], jobs: int) -> Iterator[R]:
    """Items are drawn on a thread of their own, so a result never waits for the next input."""
    import queue
    from concurrent.futures import Future, ThreadPoolExecutor

    pool = ThreadPoolExecutor(jobs)
    pending: queue.Queue[Future[R] | None] = queue.Queue(2 * jobs)

    def feed() -> None:
        try:
            for item in items:
                pending.put(pool.submit(function, item))
            pending.put(None)
        except BaseException as fault:  # raised by the reader, in its turn
            failed: Future[R] = Future()
            failed.set_exception(fault)
            pending.put(failed)

    threading.Thread(target=feed, daemon=True).start()
    try:
        while (future := pending.get()) is not None:
            yield future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        while not pending.empty():  # frees the feeder, whose next submission fails
            pending.get()
