"""The `wfst-tagger` command. Each command imports what it needs when it runs, to start fast."""

import atexit
import gc
import os
import signal
import sys
import warnings
from collections.abc import Callable
from functools import partial

from wfst_tagger.cli.commands import COMMANDS, module_of
from wfst_tagger.cli.common import say
from wfst_tagger.cli.memory import keep_spare_memory
from wfst_tagger.cli.quick import arguments_for
from wfst_tagger.errors import Notice, TaggerError

FAILED = 2  # 1 is for `spell` finding errors


def program(work: Callable[[list[str]], None]) -> Callable[[], None]:
    """Makes a program's entry point of the function that takes its arguments."""
    return partial(_run, work)


def _run(work: Callable[[list[str]], None]) -> None:
    """Do a command's work on its arguments, with every failure as a message and a status."""
    keep_spare_memory()
    gc.set_threshold(100_000)  # little here is garbage
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads slow numpy's start
    for stop in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(stop) != signal.SIG_IGN:  # as under nohup
            signal.signal(stop, lambda number, _: sys.exit(128 + number))  # so files are tidied
    warnings.simplefilter("default", Notice)
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    try:
        work(sys.argv[1:])
    except Exception as fault:
        if _is_lack_of_memory(fault):
            say("error: out of memory")
            os._exit(FAILED)  # other threads may be at work, and Python needs memory to end
        if not isinstance(fault, TaggerError | OSError):
            raise
        say(f"error: {fault}")
        sys.exit(FAILED)
    except (KeyboardInterrupt, SystemExit) as stop:
        status = getattr(stop, "code", 128 + signal.SIGINT)
        if isinstance(status, int) and status > 128:  # a signal: no thread is waited for
            atexit._run_exitfuncs()  # noqa: SLF001
            os._exit(status)
        raise
    finally:
        gc.freeze()  # or Python would search everything for cycles on its way out


def _is_lack_of_memory(fault: BaseException | None) -> bool:
    """Python has other words for it when it starts a thread or loads a library."""
    signs = ("can't start new thread", "can't allocate", "Cannot allocate", "failed to map segment")
    if isinstance(fault, MemoryError | None):
        return fault is not None
    is_hinted = not isinstance(fault, TaggerError) and any(sign in str(fault) for sign in signs)
    return is_hinted or _is_lack_of_memory(fault.__cause__ or fault.__context__)


def banner(program: str) -> str:
    from importlib.metadata import version

    return f"{program} {version('wfst-tagger')}"


@program
def main(words: list[str]) -> None:
    if words[:1] == ["-z"] and words[1:]:  # Apertium puts it straight after a program's name
        sys.argv[1:] = words = [*words[1:], "-z"]
    asked = [name for name in words[:1] if name in COMMANDS]
    if asked:
        module, rest = module_of(asked[0]), words[1:]
        command = getattr(module, "command", None)
        if command is None and rest:
            command, rest = module.COMMANDS.get(rest[0]), rest[1:]
        if command and (arguments := arguments_for(command, rest)) is not None:
            command(**arguments)
            return
    from wfst_tagger.cli.application import application

    application(asked or COMMANDS)(prog_name="wfst-tagger")
