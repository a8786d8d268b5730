"""A CG-3 grammar that runs by itself, in the place of vislcg3 or cg-proc."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath, Json, Source
from wfst_tagger.files.cache import Compiled, cached
from wfst_tagger.rules.interpreter.tables import Tables
from wfst_tagger.rules.syntax.texts import GrammarTexts

LAYOUT = 1  # part of each cached grammar's key; raise it when parsing or compiling changes
FORMATS = ("cg", "apertium")


class Grammar:
    """Safe to share between threads. A rule with a weight is run like any other."""

    def __init__(self, texts: GrammarTexts):
        """Use `load`; the argument here is not public."""
        self.texts = texts

    @classmethod
    def load(
        cls, path: FilePath, *, strict: bool = False, encoding: str | None = None
    ) -> "Grammar":
        """Open a CG-3 file. With `strict`, a statement that is not supported is an error."""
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
        source = Source.of([text.encode()], "<text>")
        return b"".join(self.stream(source, format, trace, surface_case)).decode()

    def stream(
        self,
        source: Source,
        format: str,
        trace: bool = False,
        surface_case: bool = False,
        idle: Iterable[int] = (),
        verbatim: bool = False,
    ) -> Iterator[bytes]:
        """The output, in pieces. Each is ready as soon as the input that it needs has come."""
        if format == "cg":
            from wfst_tagger.rules.interpreter.cg import CgStream

            lines = CgStream(self.tables, idle, trace, source.name, verbatim)
            yield from (lines.feed(block) for _, block in source.blocks())
            yield lines.finish()
        elif format == "apertium":
            from wfst_tagger.rules.interpreter.apertium import ApertiumStream

            units = ApertiumStream(self.tables, idle, trace, source.name, surface_case)
            yield from map(units.feed, source.chunks())
            yield units.finish()
        else:
            names = " or ".join(FORMATS)
            raise TaggerError(f"{source.name}: a grammar runs on {names}, and this is {format}")

    @cached_property
    def compiled(self) -> Compiled:
        return from_cache("grammar", [self.texts], self._compile)

    @cached_property
    def tables(self) -> Tables:
        return Tables(self.compiled)

    def __reduce__(self) -> tuple[object, ...]:
        return Grammar, (self.texts,)

    def _compile(self) -> Compiled:
        from wfst_tagger.rules.interpreter.layout import compile_script
        from wfst_tagger.rules.syntax.parser import parse

        return compile_script(parse(self.texts))


def from_cache(kind: str, grammars: list[GrammarTexts], build: Callable[[], Compiled]) -> Compiled:
    """What `build` makes of these grammars, kept for as long as they and their includes stay."""

    def included() -> Json:
        own = [[(key, t.text(name)) for key, name in t.includes.items()] for t in grammars]
        return {"included": own}

    def is_fresh(header: Json) -> bool:
        return all(
            texts.text(texts.included(*key.split("\n"))) == text
            for texts, own in zip(grammars, header["included"], strict=True)
            for key, text in own
        )

    def built() -> Compiled:
        header, arrays = build()
        return Compiled(header | included(), arrays)

    if any(texts.is_draft for texts in grammars):
        return built()
    key = "\0".join(
        [str(LAYOUT), *(f"{texts.main}\0{texts.text(texts.main)}" for texts in grammars)]
    )
    return cached(kind, key.encode(errors="replace"), built, is_fresh)


def report_skipped(notices: list[str], strict: bool) -> None:
    if strict and notices:
        raise TaggerError("\n".join(notices).replace("; skipped ", "; --strict refuses "))
    for line in notices:
        notify(line)
