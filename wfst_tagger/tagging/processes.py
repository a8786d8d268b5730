"""Work on forked processes, for what holds the GIL: raw text is cut and written in Python."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from typing import Generic, TypeVar

from wfst_tagger.errors import TaggerError
from wfst_tagger.tagging.threads import ordered_map

T = TypeVar("T")
R = TypeVar("R")

_function: Callable[[object], object]  # in a worker, what it was forked to run


class Workers(Generic[T, R]):
    """Copies of this process, which share its model. Make them before any thread is started."""

    def __init__(self, function: Callable[[T], R], jobs: int):
        context = multiprocessing.get_context("fork")
        self._pool = ProcessPoolExecutor(jobs, context, _start, (function,))  # type: ignore[arg-type]
        self._pool.submit(int)  # the first task forks them all
        self._jobs = jobs

    def map(self, items: Iterable[T]) -> Iterator[R]:
        """In order and in constant memory, with an item waiting for each worker."""
        return ordered_map(self._result, items, self._jobs + 1)

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _result(self, item: T) -> R:
        try:
            return self._pool.submit(_run, item).result()  # type: ignore[return-value]
        except BrokenProcessPool:
            raise TaggerError("a job was killed, perhaps for lack of memory") from None


def _start(function: Callable[[object], object]) -> None:
    global _function
    _function = function
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent tidies up
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_leave_with_parent, daemon=True).start()


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(item: object) -> object:
    return _function(item)
