"""The tags of Jinja, Liquid, Hugo, Svelte and their like, which are no prose in any syntax."""

import re

from wfst_tagger.documents.excerpts import Excerpt
from wfst_tagger.documents.prose import OBJECT

# A tag stays in its paragraph and element; so a page may speak of `{{` here and of `}}` there.
_INSIDE = r"(?:(?!\n[ \t]*\n|</|\{[{%])[^`]|`[^`\s{}]*`){0,2000}?"
_ARGUMENTS = r"""-?\s*\w(?:[^"`%{]|"[^"]{0,2000}"|\{\{|%(?!\}))*+"""  # a string may hold anything
TAG = rf"\{{\{{\{{?{_INSIDE}\}}\}}\}}?|\{{%(?:{_INSIDE}|{_ARGUMENTS})%\}}"
_HIDDEN = (
    r"\{%-?\s*(?P<liquid>highlight|comment|codeblock)\b(?s:.*?)\{%-?\s*end(?P=liquid)\s*-?%\}"
    r"|\{\{<\s*(?P<hugo>highlight|code|code-toggle|mermaid|math)\b[^}]*(?<!/)>\}\}"
    r"(?s:(?!\{\{<\s*(?P=hugo)\b).)*?\{\{<\s*/\s*(?P=hugo)\s*>\}\}"
    rf"|\{{#\s{_INSIDE}\s#\}}|<%[-=#@\s]{_INSIDE}%>|<\?(?:php|=)\s(?s:.*?)\?>"
    r"|\{(?:#(?:if|each|await|key) |:(?:else|then|catch)\b|/(?:if|each|await|key)\b)[^{}\n]*\}"
)
_FOREIGN = re.compile(rf"{_HIDDEN}|{TAG}|\r+\n|\r|\ufeff")
_STATEMENT = re.compile(
    r"\{[%#:/]|\{\{-?\s*(?:[<%#/]|(?:end|else|if|range|with|define|block)\b)|<%[^=]|<\?php"
)


def without_templates(source: str) -> Excerpt:
    """With a gap for each value and nothing for a statement; and with plain line ends."""
    return Excerpt.replacing(source, _FOREIGN, _meaning)


def has_braces(text: str) -> bool:
    """Single ones hold code in Svelte and MDX, though elsewhere they may be an editor's."""
    return "{" in text or "}" in text


def meaning_of(tag: str) -> str:
    return "" if _STATEMENT.match(tag) else OBJECT


def _meaning(found: re.Match[str]) -> str:
    if found[0][0] in "\r\ufeff":
        return "" if found[0] == "\ufeff" else "\n"
    before = found.string[found.start() - 1 : found.start()]
    after = found.string[found.end() : found.end() + 1]
    return meaning_of(found[0]) or (" " if before.isalnum() and after.isalnum() else "")
