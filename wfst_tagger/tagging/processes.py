"""Work on forked processes, for what holds the global lock: raw text is cut under it."""

import os
import pickle
import queue
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO, Generic, TypeVar, cast

from wfst_tagger.errors import TaggerError

T = TypeVar("T")
R = TypeVar("R")


class Processes(Generic[T, R]):
    """Copies of this process, which share its model. Make them before any thread is started.

    Each leaves when its connection closes, so none outlives its parent.
    """

    def __init__(self, function: Callable[[T], R], jobs: int):
        self._ids, self._idle = list[int](), queue.SimpleQueue[BinaryIO]()
        for _ in range(jobs):
            ours, theirs = socket.socketpair()
            with ours, theirs:
                self._idle.put(cast(BinaryIO, ours.makefile("rwb")))
                self._ids.append(os.fork())
                if not self._ids[-1]:
                    ours.close()
                    self._serve(function, cast(BinaryIO, theirs.makefile("rwb")))

    def __call__(self, item: T) -> R:
        """What the function gives in an idle process. Several threads may ask at once."""
        connection = self._idle.get()
        try:
            pickle.dump(item, connection)
            connection.flush()
            result = pickle.load(connection)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise TaggerError("a job was killed, perhaps for lack of memory") from None
        finally:
            self._idle.put(connection)
        if isinstance(result, Exception):
            raise result
        return cast(R, result)

    def close(self) -> None:
        for child in self._ids:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)

    def _serve(self, function: Callable[[T], R], connection: BinaryIO) -> None:
        with suppress(BaseException):
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent tidies up
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            while not self._idle.empty():
                self._idle.get().close()
            while True:
                item = pickle.load(connection)
                try:
                    pickle.dump(function(item), connection)
                except Exception as fault:
                    pickle.dump(fault, connection)
                connection.flush()
        os._exit(0)
