"""The workbench's routes: its page, the grammar's file, and questions about the edited text."""

import codecs
import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from fastapi import APIRouter, Depends, HTTPException, Request
from fastapi.responses import FileResponse
from pydantic import BaseModel, Field

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Json, Source, replacing
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.rules.syntax.parser import parse
from wfst_tagger.rules.syntax.texts import GrammarTexts
from wfst_tagger.service.drafts import Drafts
from wfst_tagger.service.guards import check_own_page
from wfst_tagger.service.worker import Worker
from wfst_tagger.tagging.engine import Engine

PAGE = Path(__file__).with_name("page")
SECONDS, SECONDS_A_WORD, PROPOSING = 5, 0.0003, 10  # the last is a factor
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class Draft(BaseModel):
    grammar: str = Field(pattern="^")  # which refuses a lone surrogate


class Typed(Draft):
    sentence: str = Field(max_length=2_000)


class Confusion(Draft):
    gold: str
    tagged: str


class Saved(Draft):
    version: str


class Workbench:
    """A sentence has a worker of its own, so that typing never waits for the corpus."""

    def __init__(self, engine: Engine, grammar: FilePath, gold: FilePath | None, host: str):
        self._path, self._host = os.fspath(grammar), host
        if os.path.isfile(self._path) and GrammarTexts.open(self._path).revision():
            raise TaggerError(
                f"{self._path}: the workbench edits a grammar's text, and this is compiled"
            )
        texts = GrammarTexts(self._path, {self._path: self._text()}, on_disk=True)
        with suppress(TaggerError):  # the page shows it; this reads the files that it includes
            parse(texts)
        sentences = read_corpus([gold]) if gold else []
        self._seconds = round(SECONDS + SECONDS_A_WORD * sum(len(s.forms) for s in sentences))
        typed = (sentence.text() for sentence in sentences)
        self._example = min(typed, key=lambda text: abs(len(text) - 45), default="")
        self._typing = Worker(Drafts(engine, texts, []))
        self._measuring = Worker(Drafts(engine, texts, sentences))

    def close(self) -> None:
        self._typing.close()
        self._measuring.close()

    def routes(self) -> APIRouter:
        def guard(request: Request) -> None:
            check_own_page(request, self._host)

        router = APIRouter(dependencies=[Depends(guard)], include_in_schema=False)
        for path in ("/", "/workbench/style.css", "/workbench/page.js"):
            router.get(path)(self._file)
        router.get("/workbench/grammar")(self._grammar)
        for name, route in (
            ("save", self._save),
            ("sentence", self._sentence),
            ("measure", self._measure),
            ("propose", self._propose),
        ):
            router.post(f"/workbench/{name}")(route)
        return router

    def _file(self, request: Request) -> FileResponse:
        name = request.scope["route"].path.rpartition("/")[2] or "index.html"
        return FileResponse(PAGE / name, headers=_HEADERS)

    def _text(self) -> str:
        return Source(self._path).text() if os.path.exists(self._path) else ""

    def _stored(self) -> bytes:
        return Path(self._path).read_bytes() if os.path.exists(self._path) else b""

    async def _grammar(self) -> Json:
        version, name = sha256(self._stored()).hexdigest(), os.path.basename(self._path)
        return {"name": name, "grammar": self._text(), "version": version, "example": self._example}

    async def _save(self, asked: Saved) -> Json:
        """The file keeps its line ends, and its byte-order mark if it is in UTF-8."""
        if sha256(old := self._stored()).hexdigest() != asked.version:
            raise HTTPException(409, "the file has changed on disk; copy your text, and reload")
        data = asked.grammar.replace("\n", "\r\n" if b"\r\n" in old else "\n").encode()
        with replacing(self._path) as file:
            file.write(data := codecs.BOM_UTF8 * old.startswith(codecs.BOM_UTF8) + data)
        return {"version": sha256(data).hexdigest()}

    async def _sentence(self, asked: Typed) -> Json:
        return await self._typing.ask(SECONDS, "sentence", asked.grammar, asked.sentence)

    async def _measure(self, asked: Draft) -> Json:
        return await self._measuring.ask(self._seconds, "measure", asked.grammar)

    async def _propose(self, asked: Confusion) -> Json:
        arguments = asked.grammar, asked.gold, asked.tagged
        return await self._measuring.ask(PROPOSING * self._seconds, "propose", *arguments)
