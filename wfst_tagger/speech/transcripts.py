"""The words that were said, from a CHAT transcript (MacWhinney 2000) or from plain lines.

As in CLAN's MLU, fillers, fragments, retracings and omitted words are left out, and so is any
utterance that is partly unintelligible.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wfst_tagger.files import Source

_UNINTELLIGIBLE = {"xxx", "yyy", "www"}
_PIECE = re.compile(r"\[[^\[\]]*\]|\+[<>\S]*|[<>]|[^\s<>\[\]]+")
_RETRACING = re.compile(r"\[(/+|/-|/\?|e)\]")
_UNSPOKEN = re.compile(r"[():^ˈˌ↑↓⌈⌉⌊⌋°“”\"≠]|↫[^↫]*↫|[@$].*")
_TIMING = re.compile("\x15[^\x15]*\x15|" + r"\((\d+:)?\d*\.+\d*\)")  # a bullet, or a pause
_LANGUAGES = re.compile(r"^@Languages:\s*(\w+)", re.MULTILINE)


class Utterance(NamedTuple):
    speaker: str
    words: list[str]
    stop: str


class Transcript(NamedTuple):
    language: str  # as its header has it, such as `eng`
    utterances: list[Utterance]


def read_transcript(source: Source) -> Transcript:
    """Plain lines are one speaker's, who is named after the file, unless they start as `CHI:`, or
    most start with a name and a colon.
    """
    text = source.text()
    if source.suffix == ".cha" or re.match(r"\s*(@(UTF8|Begin)|\*\w+:\s)", text):
        language = _LANGUAGES.search(text)
        return Transcript(language[1] if language else "", list(_chat(source, text)))
    rows = re.findall(r"(?m)^(?:(\w[\w.]*(?: \w+)?):\s)?(.+)", text)
    if 2 * sum(bool(who) for who, _ in rows) <= len(rows):  # then only a code is a speaker
        rows = re.findall(r"(?m)^(?:([A-Z][A-Z0-9]{1,6}):\s)?(.+)", text)
    said = ((who or source.name, re.sub(r"([.?!,;…]+)(\s|$)", r" \1 ", line)) for who, line in rows)
    return Transcript("", list(filter(None, (_utterance(*row) for row in said))))


def _chat(source: Source, text: str) -> Iterator[Utterance]:
    """An utterance that was broken off with `+/.` is one with its completion, which has `+,`."""
    line, said, broken = 1, list[list[str]](), dict[str, list[str]]()
    for tier in re.split(r"\n(?![ \t])", text):
        if found := re.match(r"\*([^\s:]+):", tier):
            speaker, words = found[1], tier[found.end() :].strip()
            if (row := broken.pop(speaker, None)) and words.startswith("+,"):
                row[1] += f" {words}"
            else:
                said.append(row := [speaker, words])
            if "+/." in words:
                broken[speaker] = row
        elif tier.strip() and tier[0] not in "@%":
            raise source.error(line, "a line of CHAT starts with @, %, a tab, or *SPEAKER:")
        line += tier.count("\n") + 1
    return filter(None, (_utterance(*row) for row in said if "[+ mlue]" not in row[1]))


def _utterance(speaker: str, text: str) -> Utterance | None:
    words, opened, last = list[str](), list[int](), 0  # `last`: where the latest unit starts
    for piece in _PIECE.findall(_TIMING.sub(" ", text)):
        if piece == "<":
            opened.append(len(words))
        elif piece == ">":
            last = opened.pop() if opened else last
        elif _RETRACING.fullmatch(piece):
            del words[last:]
        elif piece.startswith("[: "):  # the word that was meant
            words[last:] = piece[3:-1].split()
        elif piece[0] != "[":
            last = len(words)
            words.append(piece)
    if _UNINTELLIGIBLE.intersection(words):
        return None
    stop = words[-1][-1] if words and words[-1][-1] in "?!" else "."
    spoken = (_UNSPOKEN.sub("", word) for word in words if not re.match(r"[&+]|0(?!\d)", word))
    kept = [word for word in spoken if any(map(str.isalnum, word))]
    return Utterance(speaker, kept, stop) if kept else None
