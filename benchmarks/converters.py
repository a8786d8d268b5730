"""The prose of a file, as the usual converter of its syntax sees it, less code and maths."""

import json
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from html.entities import html5
from pathlib import Path
from typing import Any

from benchmarks.common import output
from wfst_tagger.documents.document import contents_of
from wfst_tagger.files import Source

_NO_PROSE = ("Code", "CodeBlock", "Math", "RawBlock", "RawInline", "Image")
_IN_WORDS = ("Emph", "Strong", "Span", "Link", "Underline", "SmallCaps", "Strikeout", "Str")
_SHOWN = ("title", "subtitle", "abstract")
_RST_CODE = (
    "math", "raw", "desc_signature", "problematic", "option_group", "literal_strong",
    "literal_emphasis", "productionlist",
)  # fmt: skip
_PAGE_TEXT = """() => {
    for (const e of document.querySelectorAll('pre, code, kbd, samp, var, tt, math, svg, rt'))
        e.replaceWith(' ');
    return document.title + '\\n' + document.body.innerText;
}"""


def _strings(node: Any) -> Iterator[str]:
    """Of pandoc's tree."""
    if isinstance(node, list):
        for item in node:
            yield from _strings(item)
    elif isinstance(node, dict):
        kind, content = node.get("t"), node.get("c")
        is_label = kind == "Link" and "reference-type" in str(content[0])  # type: ignore[index]
        is_label |= kind == "Cite" and "RawInline" in str(content)
        yield "" if kind in (*_IN_WORDS, "Subscript", "Superscript") else " "
        if kind == "Str":
            yield str(content)
        elif kind not in _NO_PROSE and not is_label:
            yield from _strings(content)
        yield "" if kind in (*_IN_WORDS, "Subscript", "Superscript") else " "


def pandoc(reads: str, text: str) -> str:
    tree = json.loads(output("pandoc", "--from", reads, "--to", "json", stdin=text))
    shown = [tree["meta"].get(key) for key in _SHOWN] if reads != "html" else []
    return "".join(_strings([shown, tree["blocks"]]))


def markdown(text: str) -> str:
    """By way of HTML, since Markdown may hold any. A site's generator would fill its templates."""
    text = re.sub(r"(?s)\{% *highlight.*?endhighlight *%\}|\{\{.*?\}\}|\{%.*?%\}", "", text)
    reads = "gfm+footnotes+tex_math_dollars+attributes+definition_lists-autolink_bare_uris"
    page = output("pandoc", "--from", reads, "--to", "html", "--mathml", stdin=_body(text))
    return browser(page)


def _body(text: str) -> str:
    return re.sub(r"(?s)\A(---|\+\+\+)\n.*?\n\1\n", "", text)


def xml(text: str) -> str:
    text = re.sub(r"&(?!amp;|lt;|gt;)[\w.-]+;", lambda e: html5.get(e[0][1:], " "), text)
    return pandoc("jats" if "<article-meta" in text else "docbook", text)


@cache
def _page() -> Any:
    from shutil import which

    from playwright.sync_api import sync_playwright

    flags = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    chromium = (
        sync_playwright().start().chromium.launch(executable_path=which("chromium"), args=flags)
    )
    page = chromium.new_context(java_script_enabled=False, offline=True).new_page()
    page.route("**/*", lambda route: route.abort())
    return page


def browser(text: str) -> str:
    """With no scripts or styles, and with all that is folded away laid open."""
    text = re.sub(r"(?is)<style\b.*?</style>|<meta[^>]*refresh[^>]*>", "", text)
    text = re.sub(
        r"""(?i)\s(?:style=(?:"[^"]*"|'[^']*')|hidden(?:="\w*")?(?=[\s>][^<]*>))""", "", text
    )
    _page().set_content(text.replace("<details", "<details open"), wait_until="domcontentloaded")
    return str(_page().evaluate(_PAGE_TEXT))


def rst(text: str) -> str:
    """Sphinx is docutils with the directives that manuals use."""
    from docutils import nodes
    from sphinx.application import Sphinx

    with tempfile.TemporaryDirectory() as folder, open(os.devnull, "w") as quiet:
        Path(folder, "index.rst").write_text(text)
        settings = {"smartquotes": False, "extensions": ["sphinx.ext.doctest", "sphinx.ext.todo"]}
        sphinx = Sphinx(
            folder, None, f"{folder}/out", f"{folder}/trees", "dummy", settings, quiet, quiet
        )
        sphinx.build()
        tree = sphinx.env.get_doctree("index")
    hidden = (nodes.literal, nodes.FixedTextElement, nodes.Invisible, nodes.system_message)

    def strings(node: Any) -> Iterator[str]:
        classes = getattr(node, "attributes", {}).get("classes", ())
        is_added = "versionmodified" in classes or "contents" in classes
        if isinstance(node, nodes.Text):
            yield node.astext()
        elif isinstance(node, hidden) or is_added or node.tagname in _RST_CODE:
            yield " "
        else:
            for child in node.children:
                yield from strings(child)
            yield "" if isinstance(node, nodes.Inline) else " "

    return "".join(strings(tree))


def notebook(text: str) -> str:
    """nbconvert's page of the Markdown cells, and the code's comments, less a cell's options."""
    import nbformat
    from nbconvert import HTMLExporter

    book = nbformat.reads(text, 4)
    language = book.metadata.get("kernelspec", {}).get("language", "python").lower()
    code = (cell.source for cell in book.cells if cell.cell_type == "code")
    remarks = [comments(language, re.sub(r"(?m)^#\|.*", "", source)) for source in code]
    book.cells = [cell for cell in book.cells if cell.cell_type == "markdown"]
    page = HTMLExporter(template_name="basic").from_notebook_node(book)[0]
    maths = (
        r"(?s)\$\$.*?\$\$|\$[^$]*\$|\\begin\{(\w+\*?)\}.*?\\end\{\1\}"  # which MathJax would set
    )
    return " ".join([re.sub(maths, " ", browser(page)), *remarks])


def subtitles(reads: str, text: str) -> str:
    flags = "-f", "srt", "-c:s", "text", "-"
    cues = output("ffmpeg", "-v", "error", "-f", reads, "-i", "-", *flags, stdin=text)
    lines = [line.strip() for line in cues.splitlines() if re.search(r"[^\W\d]", line)]
    if "</c>" in text:  # automatic captions show each line again as it rolls up
        lines = [line for line, before in zip(lines, ["", *lines], strict=False) if line != before]
    return "\n".join(lines)


def comments(language: str, text: str) -> str:
    """As tree-sitter parses the program."""
    from tree_sitter_language_pack import get_parser

    def found(node: Any) -> Iterator[str]:
        is_first = node.type == "string" and language == "python" and _starts_body(node)
        if "comment" in node.type or node.type == "pod" or is_first:
            yield node.text.decode()
        else:
            for child in node.children:
                yield from found(child)

    grammar = {"objective-c": "objc", "docker": "dockerfile"}.get(language, language)
    remarks = "\n".join(found(get_parser(grammar).parse(text.encode()).root_node))
    return re.sub(r"(?s)```.*?```|`+[^`\n]+`+", " ; ", remarks)


def _starts_body(string: Any) -> bool:
    statement = string.parent if string.parent.type == "expression_statement" else string
    first = next(node for node in statement.parent.named_children if node.type != "comment")
    return bool(statement.parent.type in ("module", "block") and first == statement)


def tei(text: str) -> str:
    """By `txt/tei-to-text.xsl` of the TEI Consortium's Stylesheets, in $TEI_STYLESHEETS."""
    saxon, stylesheet = _saxon()
    text = re.sub(r"(</?)speaker\b", r"\1p", text)  # which it would drop
    source = saxon.parse_xml(xml_text=re.sub(r"(?s)<!DOCTYPE[^>\[]*(\[.*?\])?>", "", text))
    return str(stylesheet.transform_to_string(xdm_node=source))


@cache
def _saxon() -> tuple[Any, Any]:
    from saxonche import PySaxonProcessor

    saxon = PySaxonProcessor(license=False)
    path = os.path.join(os.environ["TEI_STYLESHEETS"], "txt", "tei-to-text.xsl")
    return saxon, saxon.new_xslt30_processor().compile_stylesheet(stylesheet_file=path)


_CONVERTERS: dict[str, Callable[[str], str]] = {
    "html": browser,
    "markdown": markdown,
    "rst": rst,
    "tex": partial(pandoc, "latex"),
    "srt": partial(subtitles, "srt"),
    "vtt": partial(subtitles, "webvtt"),
    "notebook": notebook,
}


def converted(source: Source, syntax: str) -> str:
    text = contents_of(source, syntax).text.removeprefix("\ufeff")
    if syntax == "xml":
        return tei(text) if "<teiHeader" in text else xml(text)
    return _CONVERTERS.get(syntax, partial(comments, syntax))(text)
