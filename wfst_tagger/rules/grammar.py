"""A CG-3 grammar that runs by itself, in the place of vislcg3 or cg-proc."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from wfst_tagger.arguments import checked_text
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath, Json, Source
from wfst_tagger.files.cache import Compiled, cached
from wfst_tagger.files.stamps import stamp_of
from wfst_tagger.formats import STREAMS
from wfst_tagger.records import lazy
from wfst_tagger.rules.syntax.texts import GrammarTexts

if TYPE_CHECKING:
    from wfst_tagger.formats.streams.fields import StreamBatch
    from wfst_tagger.formats.streams.stream import Stream
    from wfst_tagger.rules.flags import Flags
    from wfst_tagger.rules.interpreter.drivers import Tables

# The code that parses and compiles a grammar. Its stamp is part of each cached one's key.
COMPILERS = (
    "rules", "rules/syntax", "rules/syntax/numbers", "rules/syntax/positions", "rules/sets",
    "rules/interpreter", "rules/joint", "automata/symbols", "limits",
)  # fmt: skip


class Grammar:
    """Safe to share between threads. A rule with a weight is run like any other."""

    def __init__(self, texts: GrammarTexts, flags: "Flags | None" = None):
        """Use `load`; the arguments here are not public."""
        self.texts, self.flags = texts, flags or {}

    @classmethod
    def load(
        cls, path: FilePath, *, strict: bool = False, encoding: str | None = None
    ) -> "Grammar":
        """Open a CG-3 file, text or compiled. With `strict`, a statement that is not supported is
        an error.
        """
        grammar = cls(GrammarTexts.open(path, encoding))
        report_skipped(grammar.compiled.header["notices"], strict)
        return grammar

    def run(
        self, text: str, format: str = "cg", *, trace: bool = False, surface_case: bool = False
    ) -> str:
        """What vislcg3 writes for a `cg` stream, or cg-proc for an `apertium` one.

        `trace` keeps the removed readings, and names the rules. With `surface_case`, lemmas take
        their words' capitals, as under `cg-proc -w`.
        """
        source = Source.of([checked_text(text, "the stream").encode()], "<text>")
        format = checked_text(format, "the format")
        return b"".join(self.stream(source, format, trace, surface_case)).decode()

    def stream(
        self, source: Source, format: str, trace: bool = False, surface_case: bool = False
    ) -> Iterator[bytes]:
        """The output, in pieces. Each is ready as soon as the input that it needs has come."""
        from wfst_tagger.formats import streams

        if format not in STREAMS:
            names = " or ".join(STREAMS)
            raise TaggerError(f"{source.name}: a grammar runs on {names}, and this is {format}")
        batches = streams.read_batches(source, format, for_tagging=False)
        output = streams.new_stream(source, format, for_tagging=False)
        yield from map(bytes, self.applied(batches, output, trace, surface_case))

    def applied(
        self,
        batches: Iterable["StreamBatch"],
        output: "Stream",
        trace: bool = False,
        surface_case: bool = False,
        idle: Iterable[int] = (),
    ) -> Iterator["StreamBatch"]:
        """What the rules make of each batch, taken from `output`. Those in `idle` are not run."""
        from wfst_tagger.rules.interpreter.drivers import BatchDriver

        driver = BatchDriver(self.tables, idle, output, trace, surface_case)
        for batch in batches:
            driver.feed(batch)
            ruled = output.take()
            ruled.is_pause = batch.is_pause  # for the next grammar
            yield ruled
        driver.finish()
        output.finish()
        yield output.take()

    @lazy
    def compiled(self) -> Compiled:
        return from_cache("grammar", [self.texts], self._compile, str(sorted(self.flags.items())))

    @lazy
    def tables(self) -> "Tables":
        from wfst_tagger.rules.interpreter.drivers import Tables

        return Tables(self.compiled)

    def __reduce__(self) -> tuple[object, ...]:
        return Grammar, (self.texts, self.flags)

    def _compile(self) -> Compiled:
        from wfst_tagger.rules.interpreter.layout import compile_script
        from wfst_tagger.rules.syntax.parser import parse

        return compile_script(parse(self.texts), self.flags, self.texts.main)


def from_cache(
    kind: str, grammars: list[GrammarTexts], build: Callable[[], Compiled], settings: str = ""
) -> Compiled:
    """What `build` makes of these grammars, kept for as long as they and their includes stay."""

    def included() -> Json:
        contents = [[(key, t.text(name)) for key, name in t.includes.items()] for t in grammars]
        return {"included": contents}

    def is_fresh(header: Json) -> bool:
        return all(
            texts.text(texts.included(*key.split("\n"))) == text
            for texts, contents in zip(grammars, header["included"], strict=True)
            for key, text in contents
        )

    def built() -> Compiled:
        header, arrays = build()
        return Compiled(header | included(), arrays)

    if any(texts.is_draft for texts in grammars):
        return built()
    key = "\0".join([settings, *(f"{texts.main}\0{texts.text(texts.main)}" for texts in grammars)])
    return cached(kind, stamp_of(*COMPILERS) + key.encode(errors="replace"), built, is_fresh)


def report_skipped(notices: list[str], strict: bool) -> None:
    if strict and notices:
        raise TaggerError("\n".join(notices).replace("; skipped ", "; --strict refuses "))
    for line in notices:
        notify(line)
