"""The names of the syntaxes, and how a file shows which one it is in."""

import re

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.files.reading import COMPRESSORS

PLAIN = "text"
# Any other is a language that Pygments knows.
MARKUP = ("xml", "html", "markdown", "rst", "tex", "srt", "vtt", "notebook")
LONG_LINE = 7  # words
SOME_CODE = 0.15  # running text has its signs in fewer of its lines than this
_ALIASES = {
    "plain": PLAIN, "txt": PLAIN, "md": "markdown", "latex": "tex", "tei": "xml", "rest": "rst",
    "restructuredtext": "rst", "subrip": "srt", "webvtt": "vtt", "ipynb": "notebook",
}  # fmt: skip
SUFFIXES = {
    **dict.fromkeys([".xml", ".tei", ".dbk", ".docbook", ".nxml"], "xml"),
    **dict.fromkeys([".html", ".htm", ".xhtml", ".shtml", ".svelte"], "html"),
    **dict.fromkeys([".md", ".markdown", ".mdown", ".mkd", ".mdx", ".qmd", ".rmd"], "markdown"),
    **dict.fromkeys([".tex", ".ltx", ".latex"], "tex"),
    ".rst": "rst", ".rest": "rst", ".srt": "srt", ".vtt": "vtt", ".ipynb": "notebook",
}  # fmt: skip
UNREAD_MARKUP = (
    ".adoc",
    ".asciidoc",
    ".org",
    ".pod",
    ".texi",
    ".texinfo",
    ".rd",
    ".textile",
    ".wiki",
)
_OF_TEXT = (".text", ".csv", ".tsv", *UNREAD_MARKUP)  # though Pygments may have a lexer for them
_WRAPPING = (".j2", ".jinja", ".jinja2", ".liquid", ".erb", ".in", ".txt")  # as in `page.html.j2`
_PROLOGUE = r"(?is)\A\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*)*+"
# Each has a clue, without which its sign is not worth compiling.
_SIGNS = {
    "vtt": ("WEBVTT", r"\AWEBVTT\b"),
    "srt": ("-->", r"\A\s*\d+ *\n *\d+:\d\d:\d\d[,.]\d+ *--> "),
    "notebook": ('"', r'(?s)\A\s*\{\s*"(?:cells"\s*:\s*\[|(?:metadata|nbformat)".*"nbformat)'),
    "html": ("<", rf"{_PROLOGUE}<(?:!doctype html|html|head|body)[\s>]"),
    "tex": (
        "\\",
        r"(?m)^[ \t]*\\(?:document(?:class|style)\b|begin\{document\}|(?:chapter|section)\*?\{)",
    ),
}
# Plain text may have one of these by chance. It does not have two.
_HINTS = {
    "rst": (
        r"^\.\. [\w:-]+::", r"^\.\. _[^:\n]+:", r"(?<!\S):[a-z:]+:`[^`]+`", r"`[^`]+`__?\W",
        r"\w::\n\n +\S", r"(?<!\S)``[^\s`][^`'\n]*``",
    ),
    "markdown": (
        r"^#{1,6} \w.*\n\n", r"^```\w*\n", r"\[[^\]\n]+\]\(\S+\)", r"(?<!\S)\*\*\w[^*\n]*\*\*",
        r"(?<!\S)`[^\s`][^`'\n]*`(?![`_])", r"^\|? ?:?-{3,}:? ?\|", r"\A---\n\w+:",
    ),
}  # fmt: skip
_CODE_LINE = (
    r"[{};]$|^\s*(?:#|//|/?\*|%|--|\(|@|\[[\w .-]+\]$)|=|<-|\w\(|\w_\w|\\"
    r"|^\s*(?:- )?[\w-]+:(?: \S+)?$"
)


def checked_syntax(name: str) -> str:
    if (name := _ALIASES.get(name.lower(), name.lower())) in (PLAIN, *MARKUP):
        return name
    from wfst_tagger.documents.languages import is_language

    if not is_language(name):
        known = f"{', '.join([PLAIN, *MARKUP])}, or a programming language such as python"
        raise TaggerError(f"there is no syntax {name!r}; give {known}")
    return name


def syntax_of(source: Source) -> str:
    return marked_syntax(source) or likely_syntax(source)


def marked_syntax(source: Source) -> str | None:
    """The markup that a file's name gives, or that its start leaves no doubt of."""
    if source.suffix in SUFFIXES:
        return SUFFIXES[source.suffix]
    stem, _, _ = _name_of(source).lower().rpartition(".")
    if source.suffix in _WRAPPING and (inner := "." + stem.partition(".")[2]) in SUFFIXES:
        return SUFFIXES[inner]
    start = source.glimpse()
    signs = (
        name for name, (clue, sign) in _SIGNS.items() if clue in start and re.search(sign, start)
    )
    name = next(signs, None) or (_by_tags(start) if start.lstrip().startswith("<") else None)
    is_in_doubt = name in ("tex", "html", "xml") and not start.startswith("<?xml")
    return None if is_in_doubt and _language_of(source) not in (None, name) else name


def likely_syntax(source: Source) -> str:
    """Of a file that has no such mark: a programming language, light markup, or plain text."""
    start = source.glimpse()
    if language := _language_of(source):
        return language
    has_clue = any(clue in start for clue in ("`", "](", "::", "**"))
    if has_clue and (not source.suffix or source.suffix in (".txt", ".text")):
        for name, hints in _HINTS.items():
            if sum(bool(re.search(f"(?m){hint}", start)) for hint in hints) > 1:
                return name
    return PLAIN


def share_of_code(start: str) -> float:
    """Of the lines, those that have some sign of it."""
    lines = [line.rstrip()[:500] for line in start.split("\n") if line.strip()]
    return sum(bool(re.search(_CODE_LINE, line)) for line in lines) / max(len(lines), 1)


def _language_of(source: Source) -> str | None:
    """If it is a program. A natural language's code is a suffix too: `news.pl` may be Polish."""
    start, name = source.glimpse(), _name_of(source)
    is_named = (
        source.path != "-" and source.suffix not in _OF_TEXT and not source.suffix[1:].isdigit()
    )
    if source.suffix == ".txt":
        is_named = name.lower().startswith(("cmakelists", "requirements", "constraints"))
    if not start.startswith("#!") and (not is_named or is_running_text(start)):
        return None
    from wfst_tagger.documents.languages import language_of

    language = language_of(name if is_named else "", start)
    return _ALIASES.get(language or "", language)


def is_running_text(start: str) -> bool:
    """Its lines are long or end as sentences do, and hardly any has a sign of code."""
    lines = [line.rstrip() for line in start.split("\n") if line.strip()]
    ended = sum(line[-1] in ".!?…。”»" and not line[-2:-1].isupper() for line in lines)
    long = sum(line.count(" ") > LONG_LINE and not line.startswith("  ") for line in lines)
    return ended > 0 and 2 * (ended + long) > len(lines) and share_of_code(start) < SOME_CODE


def _name_of(source: Source) -> str:
    name = source.path.rpartition("/")[2]
    stem, dot, suffix = name.rpartition(".")
    return stem if dot + suffix.lower() in COMPRESSORS else name


def _by_tags(start: str) -> str | None:
    """Not a corpus with a word a line and tags between, nor a text that starts with a tag."""
    root = re.match(rf"{_PROLOGUE}<(!doctype )?([^\W\d][\w:.-]*)(\s[^<>]*)?/?(?:>|\[)", start)
    if not root:
        return None
    joined = re.sub(r"<\w[^<>]*(?:>|\Z)", lambda tag: tag[0].replace("\n", " "), start)
    lines = [line.strip() for line in joined.split("\n")[:-1] or [joined] if line.strip()]
    words = [line.partition("\t")[0] for line in lines if not re.fullmatch(r"<[^<>]*>", line)]
    is_vertical = 5 * sum(" " not in word and "</" not in word for word in words) >= 4 * len(words)
    is_declared = root[1] or start.lstrip().startswith("<?xml") or "xmlns" in root[0]
    if (is_vertical and (words or not is_declared)) or not (is_declared or _is_closed(start)):
        return None
    is_page = re.fullmatch(
        r"p|div|h\d|ul|ol|table|a|b|i|span|meta|title|main|section", root[2].lower()
    )
    return "html" if is_page and not is_declared else "xml"


def _is_closed(start: str) -> bool:
    return "</" in start and (len(start) > 4096 or start.rstrip().endswith(">"))
