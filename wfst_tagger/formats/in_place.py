"""XML in place: words get TEI's `<w>`, or the attributes that theirs lacks. No byte is changed."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple
from unicodedata import category

from wfst_tagger.documents.document import Document
from wfst_tagger.documents.excerpts import Span
from wfst_tagger.documents.prose import Block, Role
from wfst_tagger.documents.xml.namespaces import Naming
from wfst_tagger.documents.xml.tree import Tree
from wfst_tagger.files.contents import Contents, Editor
from wfst_tagger.formats.base import Options
from wfst_tagger.formats.escaping import xml_value
from wfst_tagger.records import lazy
from wfst_tagger.sentence import Tag, Word

if TYPE_CHECKING:
    from wfst_tagger.formats.marked_up import DocumentBatch

CLOSING, OPENING = 0, 1
SENTENCE, WORD, VARIANT = range(3)  # the ranks of elements that hold the same stretch
_PLACES, _COLUMNS = attrgetter("start", "end"), attrgetter("lemma", "upos", "xpos", "feats")


class Insertion(NamedTuple):
    """These sort as they are written: at one place, inner elements close first and open last."""

    place: int
    side: int
    reach: int  # minus the place of the other tag
    rank: int
    text: str


class Insertions:
    """Those of one file. Notes and variants come before their paragraph, so they have to wait."""

    def __init__(self, contents: Contents, document: Document):
        self._editor, self._document = Editor(contents), document
        self._waiting = list[Insertion]()

    @lazy
    def _tree(self) -> Tree:
        assert self._document.tree
        return self._document.tree

    @lazy
    def _naming(self) -> Naming:
        return Naming(self._tree)

    def annotate(self, batch: "DocumentBatch") -> None:
        """With the parts of speech that the words have already."""
        for sentence in range(len(batch)) if any(b.tokens for b in batch.blocks.values()) else ():
            for start, _ in batch.spans(sentence):
                elements = batch.blocks[batch.origin(sentence)].tokens.elements_at(start)
                upos = self._tree.attributes(elements[0]).get("pos", "") if elements else ""
                batch.annotation.append(("", Tag(upos)))

    def written(self, batch: "DocumentBatch", sentences: range, options: Options) -> bytes:
        """Batches come in order, and each goes on where the last one stopped."""
        settled = 0
        for sentence in sentences:
            if not (block := batch.blocks.get(batch.origin(sentence))):
                return self._up_to(len(self._document.text)) + self._editor.rest()
            end = self._add_sentence(block, batch.taggings_of(sentence)[0].words, options)
            settled = max(settled, end) if block.role == Role.RUNNING else settled
        return self._up_to(settled)

    def _up_to(self, end: int) -> bytes:
        self._waiting.sort()
        count = bisect_right(self._waiting, end, key=lambda insertion: insertion.place)
        edits, open_words = [], 0
        for place, side, _, rank, text in self._waiting[:count]:
            if abs(rank) == WORD:
                open_words += 1 if side == OPENING else -1
            if abs(rank) != VARIANT or not open_words:  # else the branch is a part of a word
                edits.append((place, place, text))
        del self._waiting[:count]
        return self._editor.through(edits)

    def _add_sentence(self, block: Block, words: list[Word], options: Options) -> int:
        """Says where it ends in the file."""
        spans = list[Span]()
        for (start, end), group in groupby(words, key=_PLACES):
            assert start is not None and end is not None
            spans += self._add_token(block, Span(start, end), list(group), options.wraps_sentences)
        if not spans:
            return 0
        if options.wraps_sentences and not block.is_sentence and block.role != Role.VARIANT:
            bounds = _bounds(block, words[0].start or 0, words[-1].end or 0)
            self._wrap("s", "", spans := list(self._sentence_parts(spans, bounds)), SENTENCE)
        return spans[-1].end

    def _add_token(self, block: Block, token: Span, words: list[Word], has_pc: bool) -> list[Span]:
        """A word takes in the elements that it holds whole, as in `<hi>T</hi>he`, or comes in
        parts. Of a variant, only the words of its own branches are new.
        """
        tree, whole, branch = self._tree, block.span(*token), None
        if block.role == Role.VARIANT and not (branch := _branch_with(block.branches, whole)):
            return []
        attributes = _attributes(*map(_COLUMNS, words))
        if block.tokens.starts and (elements := block.tokens.elements_at(token.start)):
            own = (
                e for e in elements if not branch or tree.starts[tree.opens[e]] in range(*branch)
            )
            return [self._complete(element, attributes) for element in own]
        parts = [whole]
        if tree.source.find("<", *whole) >= 0:
            start, end = _bounds(block, *token)
            bounds = (
                Span(max(start, branch.start), min(end, branch.end)) if branch else (start, end)
            )
            balanced = tree.balanced(whole, Span(*bounds))
            parts = [balanced] if balanced else self._word_parts(block, token)
        is_mark = has_pc and all(category(letter)[0] == "P" for letter in words[0].form)
        name = "pc" if is_mark and words[0].upos in ("PUNCT", "") else "w"
        self._wrap(name, "".join(attributes.values()), parts, VARIANT if branch else WORD)
        return parts

    def _complete(self, element: int, attributes: dict[str, str]) -> Span:
        tree, given = self._tree, self._tree.attributes(element)
        start, end = tree.span(tree.opens[element])
        lacking = "".join(text for name, text in attributes.items() if name not in given)
        self._waiting.append(
            Insertion(end - 1 - (tree.source[end - 2] == "/"), OPENING, 0, 0, lacking)
        )
        return Span(start, tree.starts[tree.closes[element] + 1])

    def _word_parts(self, block: Block, token: Span) -> list[Span]:
        parts = list[Span]()
        for text, start, end, _ in block.runs(*token):
            if parts and start <= parts[-1].end and not text.isspace():
                parts[-1] = Span(parts[-1].start, end)
            elif not text.isspace():
                parts.append(Span(start, end))
        return parts

    def _sentence_parts(self, words: list[Span], bounds: Span) -> Iterator[Span]:
        """One that crosses the edge of an element is cut there."""
        tree, whole = self._tree, Span(words[0].start, words[-1].end)
        if balanced := tree.balanced(whole, bounds):
            yield balanced
            return
        edges = [tree.starts[event] for event in tree.unpaired(whole)]
        for _, group in groupby(words, key=lambda word: bisect_right(edges, word.start)):
            part = list(group)
            yield tree.balanced(Span(part[0].start, part[-1].end), whole) or part[0]

    def _wrap(self, name: str, attributes: str, parts: list[Span], rank: int) -> None:
        for number, (start, end) in enumerate(parts):
            prefix, declaration = self._naming.at(start, name)
            part = "I" if number == 0 else "F" if number + 1 == len(parts) else "M"
            marks = declaration + attributes + (f' part="{part}"' if len(parts) > 1 else "")
            self._waiting.append(Insertion(start, OPENING, -end, rank, f"<{prefix}{name}{marks}>"))
            self._waiting.append(Insertion(end, CLOSING, -start, -rank, f"</{prefix}{name}>"))


def _bounds(block: Block, start: int, end: int) -> Span:
    """How far an element round this stretch may reach in the file, and take in no other text."""
    text = block.text
    start -= text[start - 1 : start] in (" ", "\n")
    end += text[end : end + 1] in (" ", "\n")
    floor = block.span(start - 1, start).end if start > 0 else block.floor
    return Span(floor, block.place(end) if end < len(text) else block.ceiling)


def _branch_with(branches: list[Span], word: Span) -> Span | None:
    number = bisect_left(branches, (word.start + 1,)) - 1
    return branches[number] if number >= 0 and word.end <= branches[number].end else None


@lru_cache(1 << 12)
def _attributes(*words: tuple[str, str, str, str]) -> dict[str, str]:
    """Each as it is written. The words of a contraction that does not spell them share them."""
    columns = {
        "lemma": [lemma for lemma, *_ in words],
        "pos": [upos or xpos for _, upos, xpos, _ in words],
        "msd": [feats for *_, feats in words],
    }
    values = {name: "+".join(v or "_" for v in column) for name, column in columns.items()}
    return {name: f' {name}="{xml_value(values[name])}"' for name in columns if any(columns[name])}
