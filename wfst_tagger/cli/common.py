"""The options that several commands share, and the ways in which they all write."""

import json
import os
import re
import signal
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING, Annotated, Literal, TypeVar, cast

from wfst_tagger.cli.options import Argument, Flag, Value
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source, replacing
from wfst_tagger.files.writing import Version, compressor_for
from wfst_tagger.formats import NAMES, READ

if TYPE_CHECKING:
    from wfst_tagger.model import Model
    from wfst_tagger.rules.ruleset import Mode
    from wfst_tagger.tagging import engine

S = TypeVar("S")
T = TypeVar("T")


def choice(name: str, choices: Sequence[str], help: str) -> Value:
    listing = f"{help} One of: {', '.join(choices)}."
    return Value("NAME", listing, name, autocompletion=lambda: list(choices))


Files = Annotated[
    list[str] | None, Argument("[FILE]...", "Files or folders; standard input by default.")
]
ModelFile = Annotated[
    str | None,
    Value(
        "FILE",
        "Or en for models/en.wfst. By default $WFST_TAGGER_MODEL, or a demonstration.",
        "--model",
        "-m",
    ),
]
Output = Annotated[str | None, Value("FILE", "Standard output by default.", "--output", "-o")]
GUESSED = "By default, from the name and content. A programming language gives its comments."
From = Annotated[str | None, choice("--from", NAMES[:-1], "By default, from the name and content.")]
TextFrom = Annotated[str | None, choice("--from", READ, GUESSED)]
SentenceFrom = Annotated[
    str, choice("--from", ("text", "horizontal"), "How the sentence is split.")
]
Encoding = Annotated[str | None, Value("NAME", "Of input that is not UTF-8 or UTF-16.")]
Markup = Annotated[bool, Flag("In vertical, lines such as <s> are not words.")]
Grammars = Annotated[
    list[str] | None,
    Value("FILE", "CG-3 rules, a .regex, an acceptor, or en, fi or hu. Repeatable."),
]
NoGrammar = Annotated[bool, Flag("Leave out the model's own grammar.")]
Lexicons = Annotated[list[str] | None, Value("FILE", "Rows of form, lemma and tag. Repeatable.")]
Analyser = Annotated[
    str | None, Value("FILE", "A transducer: HFST, OpenFst, AT&T, foma, lttoolbox or lexc.")
]
Guesser = Annotated[str | None, Value("FILE", "Likewise, for words that nothing else knows.")]
TagMap = Annotated[str | None, Value("FILE", "Foreign sub-labels, and the model's for them.")]
Columns = Annotated[
    str | None, Value("LIST", "The columns of a corpus, as in _,tag,form; see the manual.")
]
LexiconColumns = Annotated[str | None, Value("LIST", "Likewise, of lexicons.")]
NoEncoder = Annotated[bool, Flag("Leave out the model's encoder.")]
Strict = Annotated[bool, Flag("Refuse a grammar with unsupported parts.")]
Beam = Annotated[str | None, Value("COST", "The model's own by default; none is exact.")]
Engine = Annotated[str, choice("--engine", ("kernel", "openfst"), "What searches.")]
Rules = Annotated[str | None, choice("--rules", ("first", "joint"), "How hard rules run.")]
NullFlush = Annotated[bool, Flag("Answer at each NUL, and write one.", "--null-flush", "-z")]
SurfaceCase = Annotated[
    bool, Flag("In apertium, give lemmas their words' capitals.", "--surface-case", "-w")
]
LanguageModel = Annotated[
    str | None, Value("FILE", "Word n-grams, as ARPA, to choose words by; or none.")
]
TaggerWeight = Annotated[
    float | None, Value("X", "The tagger's say beside a language model, from 0 to 1.")
]
Json = Annotated[bool, Flag("Write JSON.", "--json")]


def say(message: str) -> None:
    print(message, file=sys.stderr)


def model_path(name: str | None) -> str | None:
    if name is None:
        name = os.environ.get("WFST_TAGGER_MODEL") or None
    if name and not os.path.isfile(name) and os.path.isfile(made := f"models/{name}.wfst"):
        return made
    return name


def spare(output: str | None, *needed: str | Sequence[str] | None) -> None:
    """Refuse to write over these files, whether by name or through standard output."""
    names = chain.from_iterable([name] if isinstance(name, str) else name or () for name in needed)
    if name := same_file(output, names):
        raise TaggerError(f"{name}: the output would overwrite one of its own inputs")


def same_file(output: str | None, names: Iterable[str]) -> str | None:
    """The name among these that is the output's file."""
    with suppress(OSError):  # a new file is none of them
        target = os.fstat(1) if output in (None, "-") else os.stat(str(output))
        for name in names if stat.S_ISREG(target.st_mode) else ():
            with suppress(OSError):
                if os.path.samestat(target, os.fstat(0) if name == "-" else os.stat(name)):
                    return name
    return None


def load_model(path: str | None) -> "Model":
    from wfst_tagger.model import Model

    if (path := model_path(path)) is not None:
        return Model.load(path)
    from wfst_tagger.training import demo

    say(f"note: {demo.NOTICE}")
    return demo.demo_model()


def word_model_named(name: str | None) -> "str | Literal[False] | None":
    return False if name == "none" else name


def load_engine(
    path: str | None,
    grammars: list[str] | None = None,
    no_grammar: bool = False,
    lexicons: list[str] | None = None,
    beam: str | None = None,
    search: str = "kernel",
    analyser: str | None = None,
    tag_map: str | None = None,
    strict: bool = False,
    encoding: str | None = None,
    rules: str | None = "joint",
    columns: str | None = None,
    no_encoder: bool = False,
    guesser: str | None = None,
    language_model: str | None = None,
    tagger_weight: float | None = None,
) -> "engine.Engine":
    """With no `rules`, the caller chooses how they run, and reports what is skipped."""
    from wfst_tagger.model.additions import Additions
    from wfst_tagger.tagging import engine

    width: engine.Beam = "default"
    try:
        if beam is not None:
            width = None if beam.lower() == "none" else float(beam)
    except ValueError:
        raise TaggerError(f"--beam is a number or none, not {beam!r}") from None
    model = load_model(path)
    grammars = grammars or ([] if no_grammar else None)
    additions = Additions.of(
        model, grammars, lexicons or (), analyser, tag_map, encoding, columns, guesser,
        word_model_named(language_model), tagger_weight,
    )  # fmt: skip
    mode = cast("Mode", rules or "joint")
    loaded = engine.Engine(model, additions, search, width, (), mode, not no_encoder)
    if rules:
        additions.rules.report(loaded.rules, strict)
    return loaded


def sources(
    files: list[str] | None, encoding: str | None, verbatim: bool = False
) -> Iterator[Source]:
    """The inputs, with each folder's files. A name that is wrong is refused before any is read."""
    return (Source(name, encoding, verbatim) for name in file_names(files))


def file_names(
    files: list[str] | None, output: str | None = None, follows_links: bool = True
) -> list[str]:
    """A folder's files do not include the results of an earlier run into `output`."""
    names = []
    for name in files or ["-"]:
        if name != "-" and not os.path.exists(name):
            raise TaggerError(f"{name}: No such file or directory")
        if name != "-" and os.path.isdir(name):
            from wfst_tagger.files.folders import files_in

            if not (found := files_in(name, output, follows_links)):
                raise TaggerError(f"{name}: the folder has no files of text")
            if output and same_file(output, found):
                advice = "remove it, or write elsewhere"
                raise TaggerError(f"{output}: it would overwrite a file of {name}; {advice}")
            names += found
        else:
            names.append(name)
    spare(None, names)  # or the command would read its own output for ever
    return names


def of_each(inputs: Iterable[S], work: Callable[[S], Iterable[T]]) -> Iterator[T]:
    """A file that is refused does not hold up the others. The last refusal ends the command."""
    refusal = None
    for one in inputs:
        try:
            yield from work(one)
        except TaggerError as fault:
            if refusal:
                say(f"error: {refusal}")
            refusal = fault
    if refusal:
        raise refusal


def write(pieces: Iterable[bytes], output: str | None = None, inputs: Sequence[str] = ()) -> None:
    """To a file, whole or not at all; or to standard output, each piece as soon as it is ready.

    The file may be one of the `inputs`, which the pieces are yet to be made of.
    """
    if output not in (None, "-"):
        edited = Version.of(str(output)) if same_file(output, inputs) else None
        with replacing(str(output), compressor_for(str(output)), edited=edited) as file:
            file.writelines(pieces)
        return
    for piece in pieces:
        try:
            rest = memoryview(piece)
            while rest:
                rest = rest[os.write(1, rest) :]
        except BrokenPipeError:
            sys.exit(128 + signal.SIGPIPE)
        except OSError as fault:
            raise TaggerError(f"cannot write the output: {fault.strerror}") from None


def write_lines(lines: Iterable[str], output: str | None = None) -> None:
    write((line.encode(errors="replace") + b"\n" for line in lines), output)


def write_json(value: object) -> None:
    write_lines([json.dumps(value, ensure_ascii=False, indent=2)])


def progress(steps: Iterable[T], label: str, /) -> Iterable[T]:
    """`steps`, with a bar on standard error if that is a terminal."""
    if not sys.stderr.isatty():
        return steps
    from rich.console import Console
    from rich.progress import track

    return track(steps, label, console=Console(stderr=True), transient=True)


def progress_through(steps: Iterable[T], done: Callable[[T], float], total: float) -> Iterator[T]:
    """Likewise, where `done` says how much of the `total` lies behind a step."""
    if not sys.stderr.isatty():
        yield from steps
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("tagging", total=total)
        for step in steps:
            bar.update(task, completed=done(step))
            yield step


def shown(number: float | None) -> str:
    return "-" if number is None else f"{number:.2f}"


def words_of(tagger: "engine.Engine", sentence: list[str], reads: str) -> list[str]:
    """The words of a sentence on the command line."""
    if reads not in ("text", "horizontal"):
        raise TaggerError(f"a sentence is read as text or horizontal, not {reads}")
    if re.search("[\ud800-\udfff]", text := " ".join(sentence)):
        raise TaggerError("the sentence is not valid UTF-8")
    if len(sentence) > 1 or reads == "horizontal":
        words = sentence if len(sentence) > 1 else text.split()
    else:
        words = [form for part in tagger.split(text) for form in part.forms]
    if not words:
        raise TaggerError("the sentence is empty")
    return words
