"""reStructuredText, with the directives of Sphinx. docutils gives no places, so this follows its
specification: a body is lines, and each construct has those that are indented under it.
"""

import re

from wfst_tagger.documents.prose import Prose
from wfst_tagger.documents.rst import directives
from wfst_tagger.documents.rst.cells import table_at
from wfst_tagger.documents.rst.inline import add_paragraph
from wfst_tagger.documents.rst.margins import Line, dedented, indented_from, lines_of
from wfst_tagger.documents.templates import without_templates

GROWTH = 2  # letters, by which a correction may make a title longer
_ADORNMENT = re.compile(r"([!-/:-@\[-`{-~])\1+\s*$")
_EXPLICIT = re.compile(r"\.\.(?:\s+|$)|__ ")
_DIRECTIVE = re.compile(
    r"\.\.\s+(?P<substitution>\|[^|]+\|\s+)?(?P<name>\w+(?:[-_+:.]\w+)*) ?::(?:\s+|$)"
)
_FOOTNOTE = re.compile(r"\.\.\s+\[[^\]\s]+\](?:\s+|$)")
_BULLET = re.compile(r"[-*+•‣⁃|](?:\s+|$)")
_NUMBER = re.compile(
    r"(?:\(?(?:\d+|#|[a-zA-Z]|[ivxlc]+|[IVXLC]+)\)|(?:\d+|#|[a-zA-Z]|[ivxlc]+|[IVXLC]+)\.)(?:\s+|$)"
)
_FIELD = re.compile(r":(?![: ])(?P<name>(?:[^:\\`]|\\.|:(?![ `]|$))+)(?<! ):(?:\s+|$)")
_OPTION = r"(?:--?|/)\w[\w-]*(?:[ =](?:<[^>]+>|\w[\w-]*))?"
_OPTIONS = re.compile(rf"{_OPTION}(?:, {_OPTION})*(?:\s\s+|$)")
_CODE_FIELDS = re.compile(
    r"(?:r|var|y)?type\b|meta\b|tocdepth|orphan|nosearch|nocomments|slug|template"
)


def find(prose: Prose) -> None:
    with prose.through(without_templates(prose.source)):
        _add_body(prose, lines_of(prose.source))


def _add_body(prose: Prose, lines: list[Line]) -> None:
    at = 0
    while at < len(lines):
        at = _add_construct(prose, lines, at) if lines[at].text else at + 1


def _add_construct(prose: Prose, lines: list[Line], at: int) -> int:
    """Each of these functions says which line comes next."""
    line = lines[at]
    if line.indent:
        quotation = indented_from(lines, at)
        with prose.fitted(at > 0 and bool(_ADORNMENT.match(lines[at - 1].text))):  # a title
            _add_body(prose, dedented(quotation))
        return at + len(quotation)
    if table := table_at(lines, at):
        with prose.fitted():
            for cell in table.cells:
                _add_body(prose, dedented(cell))
        return table.end
    if _ADORNMENT.match(line.text) and line.text.strip() not in ("::", "..", "__"):
        return at + 1
    if _EXPLICIT.match(line.text):
        below = indented_from(lines, at + 1) if line.text != ".." or _goes_on(lines, at) else []
        _add_explicit(prose, line, below)
        return at + 1 + len(below)
    if line.text.startswith(">>>"):
        return _end_of_text(lines, at, may_be_indented=True)
    if marker := _marker_at(lines, at):
        below = indented_from(lines, at + 1)
        if marker.re is _FIELD and re.fullmatch(r"[^\W\d_]+(?: [^\W\d_]+)*", marker["name"]):
            _add_field_name(prose, line, marker)
        if marker.re is not _FIELD or not _CODE_FIELDS.match(marker["name"]):
            _add_body(prose, _item(line, marker, below))
        return at + 1 + len(below)
    return _add_paragraph(prose, lines, at)


def _add_field_name(prose: Prose, line: Line, field: re.Match[str]) -> None:
    """One with a capital is shown as a heading. The others are Sphinx's."""
    if field["name"][0].isupper():
        with prose.frozen():
            add_paragraph(prose, [Line(line.start + field.start("name"), 0, field["name"])])


def _goes_on(lines: list[Line], at: int) -> bool:
    return at + 1 < len(lines) and bool(lines[at + 1].text)


def _marker_at(lines: list[Line], at: int) -> re.Match[str] | None:
    """A sentence that starts with an initial is no list: its next line is not indented."""
    text, following = lines[at].text, lines[at + 1] if _goes_on(lines, at) else None
    if number := _NUMBER.match(text):
        return (
            number if not following or following.indent or _NUMBER.match(following.text) else None
        )
    options = _OPTIONS.match(text)
    if options and options.end() == len(text) and not (following and following.indent):
        return None
    return options or _BULLET.match(text) or _FIELD.match(text)


def _item(line: Line, marker: re.Match[str], below: list[Line]) -> list[Line]:
    """Under a bullet or a number, the text's own column is the margin."""
    first = line.after(marker.end())
    if marker.re in (_BULLET, _NUMBER) and first.text and not marker[0].startswith("|"):
        return [first, *dedented(below, most=marker.end())]
    return [first, *dedented(below)]


def _end_of_text(lines: list[Line], at: int, may_be_indented: bool = False) -> int:
    at += 1
    while at < len(lines) and lines[at].text and (may_be_indented or not lines[at].indent):
        at += 1
    return at


def _add_paragraph(prose: Prose, lines: list[Line], at: int) -> int:
    if _goes_on(lines, at) and not lines[at + 1].indent and _is_underline(lines[at + 1], lines[at]):
        is_linked = f"{lines[at].text}`_" in prose.source
        has_room = len(lines[at + 1].text) >= len(lines[at].text) + GROWTH
        with prose.frozen(is_linked), prose.fitted(not has_room):
            add_paragraph(prose, lines[at : at + 1])
        return at + 2
    end = _end_of_text(lines, at)
    *paragraph, last = lines[at:end]
    if not last.text.endswith("::"):
        add_paragraph(prose, [*paragraph, last])
        return end
    kept = last.text[:-1] if last.text[-3:-2].strip() else last.text[:-2]
    add_paragraph(prose, [*paragraph, last._replace(text=kept)])
    return _after_literal(lines, end)


def _is_underline(line: Line, title: Line) -> bool:
    return bool(_ADORNMENT.match(line.text + line.text[0])) and len(line.text) >= min(
        len(title.text), 4
    )


def _after_literal(lines: list[Line], at: int) -> int:
    """A literal block is indented, or else each of its lines starts with one sign."""
    block = indented_from(lines, at)
    at += len(block)
    if any(line.text for line in block) or at == len(lines):
        return at
    sign = lines[at].text[0]
    end = _end_of_text(lines, at)
    is_quoted = not sign.isalnum() and all(line.text[0] == sign for line in lines[at:end])
    return end if is_quoted and not _EXPLICIT.match(lines[at].text) else at


def _add_explicit(prose: Prose, line: Line, below: list[Line]) -> None:
    """All but a footnote or a directive is a link's target or a comment."""
    if footnote := _FOOTNOTE.match(line.text):
        _add_body(prose, [line.after(footnote.end()), *dedented(below)])
    elif (directive := _DIRECTIVE.match(line.text)) and not directive["substitution"]:
        name, first = directive["name"].lower(), line.after(directive.end())
        for body in directives.bodies(name, first, dedented(below)):
            _add_body(prose, body)
