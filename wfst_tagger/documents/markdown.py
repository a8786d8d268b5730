"""Markdown: the text of paragraphs, headings and cells, without code, links' targets or front
matter. markdown-it gives no offsets inside a block, so its rules are watched as they run.
"""

import re
from collections.abc import Callable
from functools import cache
from html import unescape
from typing import Any, NamedTuple, TypeAlias

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote import footnote_plugin

from wfst_tagger.documents import html, rst
from wfst_tagger.documents.excerpts import Excerpt, Spelling
from wfst_tagger.documents.prose import OBJECT, Prose, Role
from wfst_tagger.documents.templates import has_braces, without_templates

NESTING = 100  # of quotations and lists
_FRONT_MATTER = re.compile(
    r"(?s)\A\s*(---|\+\+\+)[ \t]*\n(?!\n)(?:.*?\n)??(\1|\.\.\.)[ \t]*(?=\n|\Z)"
)
# What the usual extensions add, in the order in which it is tried.
_EXTENSIONS = re.compile(
    r"(?P<gap>\$\$(?s:.+?)\$\$|\$(?![\s$])(?:\\.|[^\\$])+(?<!\s)\$(?!\d)"
    r"|\$(?!\d+[\s.,])(?:[^$\n`]*?[\\^_=][^$\n`]*|[^$`]*?\\[a-z][^$`]*+)\$(?!\d)"
    r"|\\begin\{(?P<environment>[a-zA-Z]+\*?)\}(?s:.*?)\\end\{(?P=environment)\}"
    r"|\\\\?\((?=[^\n]*?[\\^_=])(?s:.{1,500}?)\\\\?\)|\\\\?\[\s(?s:.{1,2000}?)\s\\\\?\]"
    r"|\\@ref\([^()\s]+\)|(?<!\w)@(?:fig|sec|tbl|eq)[:-][\w:-]*\w"
    r"|<[A-Z][\w.]*\s[^<>{]*\{(?s:.{1,1000}?)\}[^<>{}]*>"
    r"|\{[\w:-]+\}`[^`]*`|\[-?@[^\]\n]+\]|(?<![\w:]):[a-z][a-z_\d+-]+:(?![\w:]))"
    r"|(?P<anchor>(?<=[\w?!)`])\[\[[\w.-]+\]\]\Z)"
    r"|(?P<wiki>\[\[(?!_?TOC|toc)[^\[\]\n]+\]\](?![(\[]))"
    r"|(?P<mark>\[\^[^\]\s]+\]|\A\[[ xX]\](?=\s)|\A\[![A-Za-z]+\]|\A\[\[?_?(?:TOC|toc)_?\]\]?"
    r"|\\index\{[^{}]*\}"
    r"|\{(?::|[ ]?[#.][\w-]|[ ]?[\w-]+=)[^{}\n]*\}|(?m:^:{3,}.*)|\A\([\w-]+\)=\Z)"
)
# A formula's lines may look like a list or a heading. A tab of MkDocs is as its admonition is.
_UNPARSED = re.compile(
    r"(?m)^(?P<indent>[ \t]*)"
    r"(?:(?P<math>\$\$[ \t]*\n(?:(?!.*(?:\$\$|```)).*\S.*\n){1,40}[ \t]*\$\$"
    r"|(?P<colons>:{3,}) ?\{(?:code[\w-]*|math|literalinclude|toctree|raw)\}"
    r"(?s:.*?)\n[ \t]*(?P=colons)$"
    r"|^export (?:const|default|function)\b.*[{(\[]\n(?:(?:[ \t].*)?\n){1,500}+[})\]].*)"
    r'|===(?= "))|\0'
)
_PROGRAM = re.compile(
    r"-+8<-+|import .*['\"];?$|export (?:const|default|function)\b|::: \w+\.\w", re.M
)
_ADMONITION = re.compile(
    r"\{(?:note|warning|tip|hint|important|caution|attention|danger|error|seealso|admonition"
    r"|margin|sidebar|dropdown|topic|epigraph|figure|card|tab-item|tab-set|grid|grid-item-card"
    r"|version(?:added|changed|removed)|deprecated|(?:list-)?table|glossary|only|todo|div)\}"
)
_ANCHOR = re.compile(r"""(?:\(|: |=["'])#([\w%-]+)""")
_TITLE = re.compile(r'\s"([^"]*)"\s*\)$')
_TAG = re.compile(r"<(/?)([\w:-]+)")
InlineRule: TypeAlias = Callable[[StateInline, bool], bool]


class Mark(NamedTuple):
    """Markup in a block's text."""

    start: int
    end: int
    rule: str
    token: Token | None = None  # of a sign that is markup only if another closes it


def find(prose: Prose) -> None:
    with prose.through(without_templates(prose.source)):
        matter = _FRONT_MATTER.match(prose.source)
        _add_blocks(prose, matter.end() if matter else 0)


def _add_blocks(prose: Prose, start: int) -> None:
    with prose.through(Excerpt.replacing(prose.source, _UNPARSED, _respelt, start)):
        text, environment = prose.source, dict[str, Any]()
        lines = [0, *(found.end() for found in re.finditer("\n", text)), len(text)]
        elements, at, stop = html.Elements(prose), 0, 0
        anchors, is_heading = set(map(_letters, _ANCHOR.findall(text))), False
        for block in _block_parser().parse(text, environment):
            if block.map:
                at, stop = max(at, lines[block.map[0]]), lines[min(block.map[1], len(lines) - 1)]
            if block.type == "html_block":
                elements.read(at, stop)
            elif block.type == "fence":
                _add_fence(prose, block, at, stop)
            elif block.type == "inline" and not _PROGRAM.match(block.content):
                with prose.frozen(is_heading and _letters(block.content) in anchors):
                    at = _add_inline(prose, block.content, at, environment, elements)
            is_heading = block.type == "heading_open"
            if block.level == NESTING - 1:
                prose.report(at, "this is nested too deep to be read")
            prose.part()
        elements.finish()


def _letters(text: str) -> str:
    """All that a heading is sure to share with the anchor that is made of it."""
    return "".join(filter(str.isalnum, text.lower()))


def _respelt(found: re.Match[str]) -> str:
    return " " if found[0] == "\0" else found["indent"] + (OBJECT if found["math"] else "!!!")


def _add_fence(prose: Prose, fence: Token, start: int, end: int) -> None:
    _, *lines = prose.source[start:end].rstrip("\n").split("\n")
    is_closed = bool(lines) and lines[-1].strip(" \t>").startswith(fence.markup)
    if not is_closed and fence.content.strip():
        prose.report(start, f"{fence.markup} is not closed, so what follows it is taken for code")
    if fence.info.startswith("{eval-rst}"):  # these are MyST's
        with prose.through(_placed(fence.content, prose.source, start + len(fence.info))[0]):
            rst.find(prose)
    elif _ADMONITION.match(fence.info):
        with prose.through(_placed(fence.content, prose.source, start + len(fence.info))[0]):
            options = re.match(r"(?::[\w-]+:.*\n)+|---\n(?s:.*?)\n---\n", prose.source)
            _add_blocks(prose, options.end() if options else 0)


def _placed(content: str, source: str, at: int) -> tuple[Excerpt, int]:
    """A block's lines are the ends of the source's lines, or else its cells. Also gives its end."""
    excerpt = Excerpt()
    for piece in re.findall(r"\n|[ \t]+|\||[^\n|]*[^\s|]|.", content):
        found = at if piece.isspace() else source.find(piece, at)
        if piece.isspace() or found < 0:
            excerpt.add(piece, at, at, Spelling.MEANT)
            continue
        if label := re.compile(r"\s*\[\^[^\]]+\]:").match(source, at):  # of a footnote
            found = max(found, source.find(piece, label.end()))
        excerpt.copy(source, found, at := found + len(piece))
    return excerpt, at


def _add_inline(
    prose: Prose, text: str, at: int, environment: dict[str, Any], elements: html.Elements
) -> int:
    """Add the text between the marks. Says where the block ends in the source."""
    marks: list[Mark] = []
    parser = _inline_parser()
    parser.inline.parse(text, parser, environment | {"marks": marks, "text": text}, [])
    view, end_of_block = _placed(text, prose.source, at)
    copied, was_hidden, is_frozen = 0, elements.hides_text, prose.is_frozen
    with prose.through(view):
        for start, end, rule, token in sorted(marks, key=lambda mark: mark[:2]):
            if token and token.type == "text" and token.content:
                continue
            if not elements.hides_text:
                _add_text(prose, copied, start)
            if rule == "html_inline":
                _pass_tag(elements, start, text[start:end])
            elif rule in ("name", "target"):  # a link's text may be the name of its definition
                prose.is_frozen = is_frozen or rule == "name"
                _add_title(prose, start, end)
            elif not elements.hides_text:
                _add_mark(prose, rule, start, end)
            copied = end
        if not elements.hides_text:
            _add_text(prose, copied, len(text))
        elif not was_hidden:
            elements.closed("p", len(text))
    return end_of_block


def _add_text(prose: Prose, start: int, end: int) -> None:
    with prose.frozen(has_braces(prose.source[start:end])):
        prose.add(start, end)


def _add_title(prose: Prose, start: int, end: int) -> None:
    """Of a link or a picture."""
    if title := _TITLE.search(prose.source, start, end):
        with prose.aside(Role.LABEL):
            html.add_text(prose, *title.span(1))


def _pass_tag(elements: html.Elements, start: int, written: str) -> None:
    if tag := _TAG.match(written):
        if not tag[1]:
            elements.opened(tag[2].lower(), start, written)
        if tag[1] or written.endswith("/>"):
            elements.closed(tag[2].lower(), start)


def _add_mark(prose: Prose, rule: str, start: int, end: int) -> None:
    written = prose.source[start:end]
    if rule in ("backticks", "autolink", "gap") and written.strip("`"):
        prose.gap(start, end)
    elif rule == "wiki":
        with prose.frozen():  # it may be the name of a page
            prose.add(start + max(written.find("|") + 1, len("[[")), end - len("]]"))
    elif rule == "entity":
        prose.add(start, end, unescape(written))
    elif rule == "escape":
        is_escape = len(written) > 1 and not written[1].isalnum()
        prose.add(start + is_escape, end)
    elif rule == "image":
        with prose.aside(Role.LABEL):
            prose.add(start + len("!["), prose.source.index("]", start))
        _add_title(prose, start, end)
        prose.space(start)


@cache
def _block_parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": NESTING}).enable("table")
    parser.use(admon_plugin).use(deflist_plugin).use(footnote_plugin)
    return parser.disable(["inline", "text_join", "footnote_tail"])


@cache
def _inline_parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark").enable("strikethrough").disable("fragments_join")
    ruler = parser.inline.ruler
    for name, rule in zip(ruler.get_active_rules(), ruler.getRules(""), strict=True):
        if name not in ("text", "newline"):
            ruler.at(name, _watched(name, rule))
    ruler.before("text", "extension", _extension)
    return parser


def _extension(state: StateInline, silent: bool) -> bool:
    if not (found := _EXTENSIONS.match(state.src, state.pos, state.posMax)):
        return False
    if not silent and state.src is state.env["text"]:
        state.env["marks"].append(Mark(*found.span(), found.lastgroup or ""))
    state.pos = found.end()
    return True


def _watched(name: str, rule: InlineRule) -> InlineRule:
    def run(state: StateInline, silent: bool) -> bool:
        start, is_found = state.pos, rule(state, silent)
        if is_found and not silent and state.src is state.env["text"]:
            state.env["marks"] += _marks(name, state, start)
        return is_found

    return run


def _marks(rule: str, state: StateInline, start: int) -> list[Mark]:
    if rule == "link":  # its label is prose
        label_end = state.md.helpers.parseLinkLabel(state, start)
        is_name = state.src[label_end : state.pos] in ("]", "][]")
        opening = Mark(start, start + 1, "name" if is_name else "mark")
        return [opening, Mark(label_end, state.pos, "target")]
    if rule in ("emphasis", "strikethrough"):
        width = 1 if rule == "emphasis" else 2
        ends = range(state.pos, start + width - 1, -width)
        pairs = zip(ends, reversed(state.tokens), strict=False)
        return [Mark(end - width, end, "mark", token) for end, token in pairs]
    return [Mark(start, state.pos, rule)]
