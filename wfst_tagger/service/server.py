"""Puts the routes together, and runs them."""

import contextlib
import signal
import socket
import sys
import threading
from collections.abc import Iterator, Sequence

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, RedirectResponse

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath
from wfst_tagger.service import json_routes, udpipe
from wfst_tagger.service.guards import Limits, TimelyHeaders
from wfst_tagger.service.models import Models
from wfst_tagger.service.spellers import SpellingFiles
from wfst_tagger.service.workbench import Workbench

SWITCH_SECONDS = 0.001  # how long a thread may keep the others waiting


def application(models: Models, workbench: Workbench | None) -> FastAPI:
    app = FastAPI(title="wfst-tagger", redoc_url=None)
    app.add_middleware(Limits)
    app.include_router(udpipe.routes(models))
    app.include_router(json_routes.routes(models))
    if workbench:
        app.include_router(workbench.routes())
    else:
        app.get("/", include_in_schema=False)(lambda: RedirectResponse("docs"))

    @app.exception_handler(TaggerError)
    async def refused(_: Request, fault: TaggerError) -> JSONResponse:
        return JSONResponse({"detail": str(fault).encode(errors="replace").decode()}, 400)

    @app.exception_handler(UnicodeEncodeError)
    async def not_text(request: Request, _: UnicodeEncodeError) -> JSONResponse:
        return await refused(request, TaggerError("a lone surrogate is not text"))

    @app.exception_handler(RequestValidationError)
    async def malformed(request: Request, fault: RequestValidationError) -> JSONResponse:
        causes = (
            f"{'.'.join(map(str, error['loc']))}: {error['msg']}" for error in fault.errors()[:5]
        )
        return await refused(request, TaggerError("; ".join(causes)))

    return app


def run(
    paths: Sequence[FilePath],
    host: str,
    port: int,
    grammar: FilePath | None,
    gold: FilePath | None,
    spelling: SpellingFiles,
) -> None:
    with contextlib.ExitStack() as stack:
        listener = stack.enter_context(_listening(host, port))
        models, workbench = Models(paths, spelling), None
        if grammar:
            workbench = Workbench(models.named(None).tagger.engine, grammar, gold, host)
            stack.callback(workbench.close)
        config = uvicorn.Config(
            application(models, workbench), log_level="warning", lifespan="off", http=TimelyHeaders
        )
        name = f"[{host}]" if ":" in host else host
        server = uvicorn.Server(config)
        stack.enter_context(_stopping(server))
        print(f"listening on http://{name}:{listener.getsockname()[1]}", flush=True)
        sys.setswitchinterval(SWITCH_SECONDS)
        server.run([listener])


def _listening(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as fault:
        raise TaggerError(f"cannot listen on {host}, port {port}: {fault.strerror}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    return listener


@contextlib.contextmanager
def _stopping(server: uvicorn.Server) -> Iterator[None]:
    """uvicorn raises SIGTERM again once it has finished, and that is then no failure."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, lambda *_: setattr(server, "should_exit", True))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
