"""The limits on every request, and who may use the workbench. docs/service.md states them."""

import asyncio
import ipaddress
from contextlib import suppress
from urllib.parse import urlsplit

from fastapi import HTTPException, Request
from fastapi.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.protocols.http.h11_impl import H11Protocol

MOST_BYTES = 1 << 20  # of a request
MOST_IN_HAND = 64
MOST_LONG_IN_HAND = 24
LONG_BYTES = 10_000  # a request with more waits in a queue of its own
UPLOAD_SECONDS = 30


class Limits:
    """Middleware that answers at once for a request that is too large, or one too many."""

    def __init__(self, app: ASGIApp):
        self._app, self._in_hand, self._long = app, 0, 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        stated = dict(scope["headers"]).get(b"content-length", b"0")
        size = int(stated) if stated.isdigit() else 0
        if size > MOST_BYTES:
            return await _too_large()(scope, receive, send)
        is_long = size > LONG_BYTES
        if self._in_hand >= MOST_IN_HAND or (is_long and self._long >= MOST_LONG_IN_HAND):
            busy = PlainTextResponse("there is too much work in hand", 503, {"Retry-After": "1"})
            return await busy(scope, receive, send)
        self._in_hand, self._long = self._in_hand + 1, self._long + is_long
        try:
            return await self._answer(scope, receive, send)
        finally:
            self._in_hand, self._long = self._in_hand - 1, self._long - is_long

    async def _answer(self, scope: Scope, receive: Receive, send: Send) -> None:
        body, message = bytearray(), dict[str, object](more_body=True)
        try:
            async with asyncio.timeout(UPLOAD_SECONDS):
                while message.get("more_body") and len(body) <= MOST_BYTES:
                    body += (received := await receive()).get("body", b"")
                    message = dict(received)
        except TimeoutError:
            return await PlainTextResponse("the request came too slowly", 408)(scope, receive, send)
        if len(body) > MOST_BYTES:
            return await _too_large()(scope, receive, send)
        if message["type"] != "http.request":  # the client has gone
            return None
        pending: list[Message] = [{"type": "http.request", "body": bytes(body)}]

        async def replayed() -> Message:
            return pending.pop() if pending else await receive()

        return await self._app(scope, replayed, send)


class TimelyHeaders(H11Protocol):
    """Closes a connection whose headers do not arrive, which no middleware ever sees."""

    _deadline: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._watch()

    def data_received(self, data: bytes) -> None:
        super().data_received(data)
        self._watch()

    def _watch(self) -> None:
        if self.cycle is None or self.cycle.response_complete:
            self._deadline = self._deadline or self.loop.call_later(
                UPLOAD_SECONDS, self.transport.close
            )
        elif self._deadline:
            self._deadline.cancel()
            self._deadline = None


def _too_large() -> PlainTextResponse:
    return PlainTextResponse(f"a request may have up to {MOST_BYTES:,} bytes", 413)


def check_own_page(request: Request, host: str) -> None:
    """Refuse a page from another origin, and a name that someone else may have pointed here."""
    named, origin = request.headers.get("host", ""), request.headers.get("origin")
    is_own = False
    with suppress(ValueError):
        is_own = (name := urlsplit(f"//{named}").hostname or "") in ("localhost", host.lower())
        if not is_own and (address := ipaddress.ip_address(name)):
            is_own = address.is_loopback or ipaddress.ip_address(host).is_unspecified
    if not is_own:
        raise HTTPException(403, "the workbench answers only at the address that it printed")
    is_foreign = request.headers.get("sec-fetch-site") in ("cross-site", "same-site")
    if origin not in (None, f"http://{named}") or (is_foreign and request.url.path != "/"):
        raise HTTPException(403, "the workbench answers only its own page")
