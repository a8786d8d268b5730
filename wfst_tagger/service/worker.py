"""A process of its own for work that may run away, such as an edited grammar's, and be stopped."""

import asyncio
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Json


class Worker:
    """Calls the methods of a copy of `subject`, one at a time. Only the server's own objects are
    pickled, and only between it and its child.
    """

    def __init__(self, subject: object, advice: str = "does a rule or a pattern run away?"):
        self._subject, self._advice, self._lock = pickle.dumps(subject), advice, threading.Lock()
        self._start()

    async def ask(self, seconds: float, method: str, *arguments: object) -> Json:
        return await asyncio.to_thread(self._ask, seconds, method, arguments)

    def close(self) -> None:
        self._child.kill()
        self._child.wait()
        self._pipe.close()

    def _start(self) -> None:
        self._pipe, theirs = Pipe()
        command = [sys.executable, "-P", "-m", __name__, str(theirs.fileno())]
        self._child = subprocess.Popen(command, pass_fds=[theirs.fileno()], start_new_session=True)
        theirs.close()
        self._pipe.send_bytes(self._subject)
        self._pipe.recv()

    def _ask(self, seconds: float, method: str, arguments: tuple[object, ...]) -> Json:
        with self._lock:
            try:
                self._pipe.send((seconds, method, arguments))
                answer: Json | TaggerError = self._pipe.recv()
            except (EOFError, OSError):
                self.close()
                self._start()
                cause = f"the work was stopped, within {seconds:g} s"
                raise TaggerError(f"{cause}; {self._advice}") from None
        if isinstance(answer, TaggerError):
            raise answer
        return answer


def _answer(pipe: Connection) -> None:
    """The alarm ends the process wherever it is, even if the server has gone."""
    subject = pipe.recv()
    pipe.send(None)
    while True:
        seconds, method, arguments = pipe.recv()
        signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            answer = getattr(subject, method)(*arguments)
        except TaggerError as fault:
            answer = fault
        signal.setitimer(signal.ITIMER_REAL, 0)
        pipe.send(answer)


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):
        _answer(Connection(int(sys.argv[1])))
