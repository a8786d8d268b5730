"""Which parts of a directive are prose: its argument, its options, or its content."""

import re
from collections.abc import Iterator

from wfst_tagger.documents.rst.margins import Line, dedented, indented_from

# The argument is the start of the content.
_RUNNING = re.compile(
    r"note|warning|tip|hint|important|caution|attention|danger|error|seealso|todo|impl-detail"
    r"|epigraph|highlights|pull-quote|compound|line-block|header|footer"
)
_VERSIONS = {  # and so many words of it are versions
    "versionadded": 1, "versionchanged": 1, "versionremoved": 1, "deprecated": 1,
    "deprecated-removed": 2,
}  # fmt: skip
_TITLED = re.compile(
    r"admonition|topic|sidebar|rubric|(?:list-|csv-|flat-)?table|contents|centered|title|dropdown"
    r"|(?:grid-item-)?card|tab-item|tab|collapse"
)
_CODE = re.compile(
    r"(?:\w+-)?code(?:-\w+)?|sourcecode|.*include|math|raw|parsed-literal|doctest|test[a-z]+|toctree"
    r"|productionlist|grammar-snippet|graphviz|(?:di)?graph|index|highlight|i?python.*|plot|uml"
    r"|autosummary|mermaid|jupyter-.*|console|prompt|meta|tikz|.*-console|bibliography|role"
)
_OPTION = re.compile(r":(?P<name>[\w -]+):(?:\s+|$)")
_CSV_CELL = re.compile(r'"(?P<quoted>(?:[^"]|"")*)"?|(?P<bare>[^,"\s][^,]*)')
_SIGNS_OF_CODE = re.compile(r"^[$>]|[{};]$|\w\(.*\)$|^[\w.]+ ?= ?\S|^(?:import|from \S+ import) ")


def bodies(name: str, first: Line, below: list[Line]) -> Iterator[list[Line]]:
    """`first` is what follows the directive's name."""
    lines = [first, *below]
    content_start = next((at for at, line in enumerate(below, 1) if not line.text), len(lines))
    heading, content = lines[:content_start], dedented(lines[content_start:])
    options_start = next((n for n, line in enumerate(heading) if _OPTION.match(line.text)), None)
    argument = heading[:options_start]
    for at, line in enumerate(heading):
        if (option := _OPTION.match(line.text)) and option["name"] in ("caption", "synopsis"):
            yield [line.after(option.end()), *dedented(indented_from(heading, at + 1))]
        elif option and (name, option["name"]) == ("csv-table", "header"):
            yield from _cells([line.after(option.end())])
    if name in _VERSIONS:
        versions = re.match(rf"(?:\S+\s*){{0,{_VERSIONS[name]}}}", first.text)
        yield [
            first.after(versions.end() if versions else 0),
            *argument[1:],
            *lines[content_start:],
        ]
    elif _RUNNING.fullmatch(name):
        yield [*argument, *lines[content_start:]]
    elif not _CODE.fullmatch(name):
        if _TITLED.fullmatch(name):
            yield argument
        if name == "csv-table":
            yield from _cells(content)
        elif not _is_code(content):
            yield content


def _cells(rows: list[Line]) -> Iterator[list[Line]]:
    for row in rows:
        for cell in _CSV_CELL.finditer(row.text):
            kind = str(cell.lastgroup)
            yield [Line(row.start + cell.start(kind), 0, cell[kind])]


def _is_code(content: list[Line]) -> bool:
    """Of an extension's directive, only the content can tell."""
    texts = [line.text for line in content if line.text and not line.indent]
    texts = [text for text in texts if not text.startswith((">>>", "..", ":"))]
    return 2 * sum(bool(_SIGNS_OF_CODE.search(text)) for text in texts) > len(texts)
