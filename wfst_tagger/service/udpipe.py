"""UDPipe's REST protocol, for its clients."""

import re
from collections.abc import Iterable, Mapping
from functools import partial
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse, PlainTextResponse

from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.files import Json, Source
from wfst_tagger.sentence import Sentence
from wfst_tagger.service.guards import MOST_BYTES
from wfst_tagger.service.models import Models
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request as TagRequest

_TOKENISERS = ("tokenizer", "generic_tokenizer")
_OPTIONS = {"presegmented", "ranges", "normalized_spaces"}
_OUTPUTS = ("conllu", "horizontal", "vertical", "plaintext")


def routes(models: Models) -> APIRouter:
    router = APIRouter(tags=["UDPipe's protocol"])

    async def listed() -> Json:
        """The models, and what each can do."""
        able = {name: ["tokenizer", "tagger"] for name in models.served}
        return {"models": able, "default_model": models.named(None).name}

    async def process(request: Request) -> Response:
        """Takes `data`, `model`, `tokenizer`, `input`, `tagger` and `output`, as UDPipe does."""
        try:
            asked = await _parameters(request)
            served = models.named(asked.get("model"))
            task = partial(_processed, served.tagger.engine, asked)
            result = await models.work(len(asked.get("data", "")), task)
        except TaggerError as fault:
            return PlainTextResponse(f"{fault}\n", 400)
        return JSONResponse({"model": served.name, "acknowledgements": [], "result": result})

    for method in ("GET", "POST"):
        router.add_api_route("/models", listed, methods=[method])
        router.add_api_route("/process", process, methods=[method])
    return router


async def _parameters(request: Request) -> dict[str, str]:
    found = _fields(request.scope["query_string"])
    if not request.headers.get("content-type", "").startswith("multipart/"):
        return found | _fields(await request.body())
    async with request.form(max_part_size=MOST_BYTES) as form:
        for name, value in form.items():
            try:
                found[name] = value if isinstance(value, str) else (await value.read()).decode()
            except UnicodeDecodeError:
                raise TaggerError(f"{excerpt(name)} is not valid UTF-8") from None
    return found


def _fields(encoded: bytes) -> dict[str, str]:
    """curl leaves letters unescaped, and the framework would take those for Latin-1."""
    try:
        return dict(parse_qsl(encoded.decode(), keep_blank_values=True, errors="strict"))
    except UnicodeDecodeError:
        raise TaggerError("the request is not valid UTF-8") from None


def _processed(engine: Engine, asked: Mapping[str, str]) -> str:
    if asked.get("parser", "none") != "none":
        raise TaggerError("this service tags and lemmatises, and cannot parse; leave out `parser`")
    if "data" not in asked:
        raise TaggerError("the text is missing; give it as `data`")
    reads, _, written = asked.get("input", "conllu").partition("=")
    if "tokenizer" in asked:
        reads, written = "tokenizer", asked["tokenizer"]
    options, writes = set(filter(None, written.split(";"))), asked.get("output", "conllu")
    if reads not in (*_TOKENISERS, "conllu", "horizontal", "vertical"):
        raise TaggerError(f"the input format {excerpt(reads)} is not supported")
    for option in options - (_OPTIONS if reads in _TOKENISERS else {"v2"}):
        raise TaggerError(f"the input option {excerpt(option)} is not supported")
    if (writes := writes.removesuffix("=v2")) not in _OUTPUTS:
        raise TaggerError(f"the output is one of {', '.join(_OUTPUTS)}, not {excerpt(writes)}")
    if (tagger := asked.get("tagger", "none")) not in ("", "none"):
        raise TaggerError(f"the tagger option {excerpt(tagger)} is not supported")
    if reads in _TOKENISERS:
        reads = "lines" if "presegmented" in options else "text"
    source = Source.typed(asked["data"], "data")
    pipeline = Pipeline(
        engine, TagRequest(reads, "conllu", ranges="ranges" in options, tags=tagger != "none")
    )
    if writes == "plaintext" and reads in ("text", "lines") and "normalized_spaces" not in options:
        return asked["data"]  # its tokens with their own spaces
    if writes != "conllu":
        return "".join(_forms(pipeline, source, writes))
    text = b"".join(pipeline.run([source])).decode()
    return _without_spaces(text) if "normalized_spaces" in options else text


def _forms(pipeline: Pipeline, source: Source, writes: str) -> Iterable[str]:
    """UDPipe's other formats have no tags."""
    for batch in pipeline.cut(source):
        numbers = (number for number in range(len(batch)) if batch.forms(number))
        for number, sentence in zip(numbers, batch.to_sentences(), strict=True):
            if writes == "vertical":
                yield "".join(f"{form}\n" for form in sentence.forms) + "\n"
            elif writes == "horizontal":
                yield " ".join(form.replace(" ", "\xa0") for form in sentence.forms) + "\n"
            else:
                is_conllu = pipeline.request.reads == "conllu"
                yield _plain_text(sentence, batch.source(number).split("\n") if is_conllu else [])


def _plain_text(sentence: Sentence, lines: list[str]) -> str:
    """With the spaces that its `lines` of CoNLL-U record; or else on a line of its own."""
    found = (re.match(r"(?:\d+-)?(\d+)\t.*[\t|]SpacesAfter=([^|]*)", line) for line in lines)
    spacing = {int(row[1]) - 1: re.sub(r"\\(u....|.)", _unescaped, row[2]) for row in found if row}
    spacing = {len(sentence.forms) - 1: "\n"} | sentence.spacing | spacing
    return "".join(token + spacing.get(last, " ") for token, _, last in sentence.tokens())


def _unescaped(escape: re.Match[str]) -> str:
    if re.fullmatch("u[0-9A-Fa-f]{4}", escape[1]):
        return chr(int(escape[1][1:], 16))
    return {"s": " ", "t": "\t", "n": "\n", "r": "\r", "p": "|"}.get(escape[1], escape[1])


def _without_spaces(written: str) -> str:
    lines = []
    for line in written.split("\n"):
        start, tab, misc = line.rpartition("\t")
        kept = (item for item in misc.split("|") if not item.startswith("SpacesAfter="))
        lines.append(f"{start}\t{'|'.join(kept) or '_'}" if tab else line)
    return "\n".join(lines)
