"""The models that are served, and the threads that do their work."""

import asyncio
import os
import re
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from wfst_tagger.errors import TaggerError, excerpt, notify
from wfst_tagger.files import FilePath
from wfst_tagger.service.guards import LONG_BYTES
from wfst_tagger.service.spellers import Spellers, SpellingFiles
from wfst_tagger.tagger import Tagger
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training import demo

T = TypeVar("T")
SHORT_THREADS, LONG_THREADS = 4, 2


class Served:
    def __init__(self, name: str, tagger: Tagger, spelling: SpellingFiles):
        self.name, self.tagger, self.spellers = name, tagger, Spellers(tagger, spelling)


class Models:
    """Each is named after its file. With no `paths`, the demonstration model is served."""

    def __init__(self, paths: Sequence[FilePath], spelling: SpellingFiles):
        self.served: dict[str, Served] = {}
        for path in paths:
            name = os.path.basename(path).removesuffix(".wfst")
            if name in self.served:
                raise TaggerError(f"{path}: two models are named {name}; rename one")
            self.served[name] = Served(name, Tagger.load(path), spelling)
        if not paths:
            notify(demo.NOTICE)
            self.served["demo"] = Served("demo", Tagger(Engine.of(demo.demo_model())), spelling)
        self._pools = ThreadPoolExecutor(SHORT_THREADS), ThreadPoolExecutor(LONG_THREADS)

    def named(self, name: str | None) -> Served:
        """As in UDPipe, the first words of a name will do."""
        if name in self.served:
            return self.served[name]
        for served_name, served in self.served.items():
            if not name or re.match(f"{re.escape(name[:200])}[-_.]", served_name):
                return served
        raise TaggerError(f"there is no model {excerpt(str(name))}; see /models")

    async def work(self, size: int, task: Callable[[], T]) -> T:
        """Long tasks have threads of their own, so a short one never waits behind them."""
        pool = self._pools[size > LONG_BYTES]
        return await asyncio.get_running_loop().run_in_executor(pool, task)
