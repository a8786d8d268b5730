"""SubRip and WebVTT: what the cues say. A sentence runs on from one cue to the next."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wfst_tagger.documents.excerpts import Span
from wfst_tagger.documents.html import add_text
from wfst_tagger.documents.prose import Prose
from wfst_tagger.typography import STOPS

PAUSE = 2.0  # seconds of silence, which end a paragraph unless a sentence is under way
_TIME = r"(?:\d+: ?)?\d+: ?\d+(?:[.,:] ?\d+)?"
_TIMING = re.compile(rf"\s*-?({_TIME})\s*-+ ?>\s*-?({_TIME})")
_MARKUP = re.compile(
    r"<rt>.*?(?:</rt>|(?=</ruby>)|$)|</?(?:[ibusc]|v|lang|font|ruby|br|span|em|strong)\b[^<>]*>"
    r"|<\d[\d:.]*>|\{(?:\\|[yYcC]:)[^{}]*\}|\{/?[ibu]\}|\\[Nh]",
    re.IGNORECASE,
)
_TURN = re.compile(r"(?:<[^<>]*>|\{[^{}]*\}|\s)*(?:[-–—](?!-)|>>|&gt;&gt;)")
_VOICE = re.compile(r"<v(?:\.\S+)?\s+([^<>]*)>")
_NO_CUE = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
_WORD_TIME = re.compile(r"<\d[\d:.]*><c")


class Cue(NamedTuple):
    start: float
    end: float
    lines: list[Span]


def find(prose: Prose) -> None:
    source, silent_since, voice, previous = prose.source, 0.0, "", ""
    is_rolling = bool(_WORD_TIME.search(source))  # automatic captions show each line twice
    for cue in _cues(prose):
        for number, (start, end) in enumerate(cue.lines):
            line = source[start:end]
            said = _MARKUP.sub("", line).strip()
            if not said or (is_rolling and said == previous):
                continue
            is_under_way = said[0].islower() and previous[-1:] not in STOPS and not is_rolling
            follows_pause = not number and cue.start - silent_since >= PAUSE and not is_under_way
            speaker = named[1] if (named := _VOICE.search(line)) else voice
            if follows_pause or speaker != voice or _TURN.match(line) or _is_sound(previous, said):
                prose.part()
            _add_line(prose, start, end)
            voice, previous = speaker, said
        silent_since = cue.end


def _is_sound(*lines: str) -> bool:
    return any(re.fullmatch(r"\[[^\[\]]*\]|\([^a-z()]*\)", line) for line in lines)


def _add_line(prose: Prose, start: int, end: int) -> None:
    if arrows := re.compile(r"\s*(?:>>+|(?:&gt;){2,})").match(prose.source, start, end):
        start = arrows.end()
    for markup in _MARKUP.finditer(prose.source, start, end):
        add_text(prose, start, markup.start())
        if markup[0].lower().startswith(("\\", "<br")):
            prose.space(markup.start())
        start = markup.end()
    add_text(prose, start, end)
    prose.line(end)


def _cues(prose: Prose) -> Iterator[Cue]:
    """Text that has no time of its own goes with the cue before it."""
    source, cue, is_comment = prose.source, Cue(0, 0, []), False
    lines = [Span(*line.span(1)) for line in re.finditer(r"\ufeff?(.*?)(?:\r*\n|\r|\Z)", source)]
    texts = ["", *(source[start:end].strip() for start, end in lines), ""]
    is_vtt, has_begun = source.lstrip("\ufeff \r\n").startswith("WEBVTT"), False
    for span, before, text, after in zip(lines, texts, texts[1:], texts[2:], strict=False):
        if timing := _TIMING.match(text):
            yield cue
            cue = Cue(_seconds(timing[1]), _seconds(timing[2]), [])
            is_comment, has_begun = False, True
        elif not text or (is_vtt and not before and _NO_CUE.match(text)):
            is_comment = bool(text)
        elif is_comment or (_TIMING.match(after) and (text.isdigit() or (is_vtt and not before))):
            continue
        elif "-->" in text and re.search(r"\d:\d", text):
            prose.report(span.start, "this time cannot be read")
            del cue.lines[len(cue.lines) - before.isdigit() :]
        else:
            if not has_begun and not cue.lines:
                prose.report(span.start, "this is in no cue, and is read as text")
            cue.lines.append(span)
    yield cue


def _seconds(time: str) -> float:
    """To the second, which is near enough for a pause."""
    fields = re.split(r"[.,]", time)[0].split(":")[:3]
    return sum(float(field) * 60.0**place for place, field in enumerate(reversed(fields)))
