import subprocess
from contextlib import contextmanager
from typing import NamedTuple

import httpx
import pytest

from tests.support import COMMAND


class Server(NamedTuple):
    process: subprocess.Popen
    client: httpx.Client
    url: str


@pytest.fixture(scope="session")
def serving():
    """Runs `serve` with some arguments, on a free port of this machine."""

    @contextmanager
    def started(*arguments):
        command = [*COMMAND, "serve", "--port", "0", *map(str, arguments)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                url = process.stdout.readline().split()[-1]
                with httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
                    yield Server(process, client, url)
            finally:
                process.terminate()

    return started
