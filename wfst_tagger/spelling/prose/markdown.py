"""Markdown: the text of paragraphs, headings and cells, without code, links' targets or front
matter. markdown-it gives no offsets inside a block, so its rules are watched as they run.
"""

import re
from collections.abc import Callable
from html import unescape
from typing import NamedTuple

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline

from wfst_tagger.spelling.prose import html
from wfst_tagger.spelling.prose.pieces import OBJECT, Prose

_FRONT_MATTER = re.compile(
    r"(?s)\A\ufeff?(---|\+\+\+)[ \t]*\r?\n.*?\n(\1|\.\.\.)[ \t]*(?=\r?\n|\Z)"
)
_TAG = re.compile(r"<(/?)(\w+)")
_RULES = {
    "backticks": rules_inline.backtick,
    "autolink": rules_inline.autolink,
    "html_inline": rules_inline.html_inline,
    "entity": rules_inline.entity,
    "link": rules_inline.link,
    "image": rules_inline.image,
}
InlineRule = Callable[[StateInline, bool], bool]


class Mark(NamedTuple):
    """Markup in a block's text."""

    start: int
    end: int
    rule: str


def find(prose: Prose) -> None:
    matter = _FRONT_MATTER.match(source := prose.source)
    at = matter.end() if matter else 0
    lines = [
        at,
        *(at + found.end() for found in re.finditer(r"\r\n?|\n", source[at:])),
        len(source),
    ]
    parser, definitions = MarkdownIt("commonmark").enable("table"), dict[str, object]()
    blocks = parser.disable("inline").parse(source[at:].replace("\ufeff", " "), definitions)
    for block in blocks:
        if block.map:
            at, end = max(at, lines[block.map[0]]), lines[block.map[1]]
        if block.type == "html_block":
            html.find(prose, at, end)
        elif block.type == "inline":
            at = _add_block(prose, block.content, _marks(parser, block.content, definitions), at)
        prose.part(at)


def _marks(parser: MarkdownIt, text: str, definitions: dict[str, object]) -> list[Mark]:
    marks = []

    def watched(name: str, rule: InlineRule) -> InlineRule:
        def run(state: StateInline, silent: bool) -> bool:
            start, is_found = state.pos, rule(state, silent)
            if is_found and not silent and state.src is text:
                if name in ("link", "image"):  # its label is prose
                    start = parser.helpers.parseLinkLabel(state, start + (name == "image"))
                marks.append(Mark(start, state.pos, name))
            return is_found

        return run

    for name, rule in _RULES.items():
        parser.inline.ruler.at(name, watched(name, rule))
    parser.inline.parse(text, parser, definitions, [])
    return sorted(marks)


def _add_block(prose: Prose, text: str, marks: list[Mark], at: int) -> int:
    """Add the text between the marks. Returns where the block ends in the source."""
    places: list[int] = []
    for word in re.findall(r"[^\s|\ufffd]+|.|\n", text):
        found = at if word in "|\ufffd" or word.isspace() else prose.source.find(word, at)
        places += range(found, found + len(word))
        at = found + len(word) * (not word.isspace() and word not in "|\ufffd")
    copied, in_code = 0, False
    for start, end, rule in [*marks, Mark(len(text), len(text), "")]:
        for word in re.finditer(r"(\s+)|[^\s|]+|.", "" if in_code else text[copied:start]):
            first, last = (places[copied + edge] for edge in (word.start(), word.end() - 1))
            prose.add(first, last + 1, word[0] if word[1] or word[0] == "|" else None)
        if rule == "entity" and not in_code:
            prose.add(places[start], places[end - 1] + 1, unescape(text[start:end]))
        elif rule:
            prose.part(places[start], " " if rule in ("link", "image") else OBJECT)
        if (
            rule == "html_inline"
            and (tag := _TAG.match(text, start))
            and tag[2].lower() in html.CODE
        ):
            in_code = not tag[1]
        copied = end
    return at
