"""A sentence's lattice as SVG, with the best path marked."""

import re
import textwrap
from html import escape

from wfst_tagger.inspection.explain import Explanation, Option
from wfst_tagger.sentence import sub_labels

LETTER_WIDTH, LINE_HEIGHT, GAP, MARGIN = 6.7, 14, 34, 16
LINE_LETTERS = 22
BEST, OTHER = "#1a5fb4", "#8a8f98"


def draw(explanation: Explanation) -> str:
    """Each word is a column of arcs from one state to the next. The best path is the top row."""
    shapes, left, bottom = [], MARGIN + 8.0, 90
    line = MARGIN + 52
    states = [left]
    for word in explanation.words:
        boxes = [_lines(option, not rank) for rank, option in enumerate(word.options)]
        letters = max(len(word.form) * 4 // 3, *(len(text) for box in boxes for text in box))
        width, top = letters * LETTER_WIDTH + 16, line - 18
        right, middle = left + width + 2 * GAP, left + GAP + width / 2
        shapes.append(_text(middle, MARGIN + 16, word.form, 'font-size="15" font-weight="bold"'))
        for rank, box in enumerate(boxes):
            height, level = len(box) * LINE_HEIGHT + 10, top + 18
            stroke = f'stroke="{OTHER if rank else BEST}" stroke-width="{1 if rank else 2.5}"'
            near, far = left + GAP, right - GAP
            shapes += [
                f'<path d="M{left:.0f} {line}Q{left + 6:.0f} {level} {near:.0f} {level}H{far:.0f}'
                f'Q{right - 6:.0f} {level} {right:.0f} {line}" fill="none" {stroke}/>',
                f'<rect x="{near:.0f}" y="{top}" width="{width:.0f}" height="{height}" rx="6" '
                f'fill="{"#fff" if rank else "#e8f0fb"}" {stroke}/>',
            ]
            for at, text in enumerate(box):
                style = "" if at else 'font-weight="bold"'
                shapes.append(_text(middle, top + 16 + at * LINE_HEIGHT, text, style))
            top += height + 10
        left, bottom = right, max(bottom, top)
        states.append(left)
    shapes += [f'<circle cx="{x:.0f}" cy="{line}" r="6" fill="{BEST}"/>' for x in states]
    size = f'width="{left + MARGIN + 8:.0f}" height="{bottom + MARGIN}"'
    style = 'font-family="DejaVu Sans Mono, Menlo, monospace" font-size="11" text-anchor="middle"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {style}>'
    return "\n".join([opening, f'<rect {size} fill="#fff"/>', *shapes, "</svg>", ""])


def _lines(option: Option, is_best: bool) -> list[str]:
    head, *rest = sub_labels(option.tag)
    margin = "best" if is_best else "breach" if option.breaches > 0 else f"+{option.margin:.1f}"
    details = textwrap.wrap(" ".join(rest), LINE_LETTERS, break_long_words=False)
    return [f"{head} · {margin}", *filter(None, [option.lemma]), *details]


def _text(x: float, y: float, text: str, style: str) -> str:
    shown = re.sub("[\0-\x1f\ufffe\uffff]", "\ufffd", text)  # XML cannot hold these at all
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(shown)}</text>'
