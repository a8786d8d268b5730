"""XML: TEI as editions use it, DocBook, JATS, XHTML, and any other by its shape."""

import re
from collections.abc import Iterator
from html.entities import html5

from wfst_tagger.documents.prose import OBJECT, Block, Prose, Role
from wfst_tagger.documents.templates import TAG, meaning_of
from wfst_tagger.documents.vocabularies import TEI, Kind
from wfst_tagger.documents.xml.editions import FORKS, STRUCK_OUT, Choices, Edition
from wfst_tagger.documents.xml.elements import Kinds
from wfst_tagger.documents.xml.tree import CDATA, CLOSE, NO_ELEMENT, OPEN, TEXT, Tree

_MEANT = re.compile(rf"&(?:#x(?P<hex>\w+)|#(?P<decimal>\d+)|(?P<name>[^;]+));|{TAG}")
_IN_WORDS = {Kind.BLOCK: Kind.INLINE, Kind.LISTING: Kind.HIDDEN}
_ENDING_BLOCKS = (Kind.BLOCK, Kind.LISTING)
# What an element that we do not know holds may be a value, unless it has the end of a sentence.
_SENTENCE = re.compile(r"\w \w+[.!?…][\"'”’»)]*(?:\s|$)")
_CODE = re.compile(r"<\S|\{|;\s*$", re.MULTILINE)
_HTML = re.compile(r"</(?:p|a|b|i|em|strong|div|span|li)>|<br\b")
_QUOTED = ("sic", "orig", "w", "pc")  # their spelling is the source's, or a corpus's
_INSIDE_WORDS = ("hi", "g", "am", "ex", "supplied", "unclear", "add", "corr", *STRUCK_OUT)


class Reader:
    """Gives the blocks of a file one by one, so that they need not all be held.

    With `is_in_place` it leaves out CDATA, where no element can be put. And it gives the
    readings that the edited text leaves out, before their paragraph and its notes.
    """

    def __init__(self, prose: Prose, is_in_place: bool = False):
        self.tree = tree = Tree(prose)
        self._prose, self._is_in_place, self._edition = prose, is_in_place, Edition(tree)
        self._kinds = Kinds(tree)
        self._roots = tree.parents.count(NO_ELEMENT)
        self._document, self._documents = "", 0
        self._sentences = 0  # the open elements that are one
        self._goes_on = False  # only sentences or verses have ended since the paragraph began
        self._word_depth = 0
        self._left_out = set[int]()  # the elements of the readings that are not being read
        self._choices = Choices()
        self._has_cdata = False
        # Beside letters that are lost, what looks like a slip may be a part of a word.
        self._damaged = {tree.parents[at] for at, name in enumerate(tree.names) if name == "gap"}

    def blocks(self) -> Iterator[Block]:
        prose, event, last = self._prose, 0, len(self.tree.elements)
        while event < last:
            self._choices, first = Choices(), event
            before = self._sentences
            event = self._read(first, last, until_block=True)
            blocks, prose.blocks = prose.blocks, []
            if self._is_in_place:
                after, self._sentences = self._sentences, before
                yield from self._variants(first, event)
                self._sentences = after
                blocks.sort(key=lambda block: block.role == Role.RUNNING)
            for block in blocks:
                block.document = self._document
                yield block

    def _variants(self, first: int, end: int) -> Iterator[Block]:
        """The same events again and again, until every branch has been read once."""
        prose, choices, sentences = self._prose, self._choices, self._sentences
        while choices.has_more():
            self._sentences = sentences
            with prose.aside(Role.VARIANT, self.tree.starts[first], self.tree.starts[end]):
                self._read(first, end)
            blocks, prose.blocks = prose.blocks, []
            for block in blocks:
                block.role, block.branches = Role.VARIANT, choices.fresh_in(self.tree, block)
                if block.branches:
                    yield block

    def _read(self, event: int, end: int, until_block: bool = False) -> int:
        """Says where it stopped: at the end, or after a block that is in no branch."""
        tree = self.tree
        while event < end:
            kind, element = tree.kinds[event], tree.elements[event]
            following = event + 1
            if kind in (TEXT, CDATA):
                self._add_text(event, element)
            elif kind == OPEN:
                following = self._open(element)
            elif kind == CLOSE:
                self._close(element)
            is_settled = until_block and not self._choices.depth and not self._word_depth
            is_settled = is_settled and kind in (OPEN, CLOSE) and not self._prose.block.size
            if is_settled and self._kind(element) in _ENDING_BLOCKS:
                return following
            event = following
        return end

    def _kind(self, element: int) -> Kind:
        """Nothing ends a block inside a word."""
        is_in_sentence = self._sentences or self._word_depth or self._prose.block.is_sentence
        kind = self._kinds.of(element, bool(is_in_sentence))
        return _IN_WORDS.get(kind, kind) if self._word_depth else kind

    def _open(self, element: int) -> int:
        """Gives the event to go on from."""
        tree, prose, name = self.tree, self._prose, self.tree.names[element]
        start, inside = tree.span(tree.opens[element])
        following = tree.closes[element] + 1
        is_fork = self._kinds.vocabulary is TEI and (name in FORKS or name in STRUCK_OUT)
        if is_fork and element not in self._left_out:
            self._left_out |= self._choices.enter(element, self._edition.branches(element))
        if element in self._left_out:
            self._left_out.remove(element)
            self._choices.leave(element)
            return following
        kind, end = self._kind(element), tree.starts[following]
        if kind == Kind.PAUSE or (start < inside == end and name == "milestone"):
            self._pause(element, kind)
        elif kind == Kind.GAP:
            prose.gap(start, end)
        elif kind == Kind.LISTING:
            self._part(element, start, end)
        elif kind == Kind.NOTE:
            self._add_note(element)
        elif kind != Kind.HIDDEN:
            self._enter(element, kind)
            return tree.opens[element] + 1
        return following

    def _enter(self, element: int, kind: Kind) -> None:
        tree = self.tree
        if kind == Kind.BLOCK:
            if not (self._prose.block.is_sentence and self._is_part(element, "M", "F")):
                self._part(element, *tree.span(tree.opens[element]))
            self._sentences += tree.names[element] == "s"
        elif tree.names[element] == "line":
            self._prose.line(tree.starts[tree.opens[element]])
        elif kind == Kind.WORD:
            self._start_word(element)
        elif tree.names[element] not in self._kinds.vocabulary:
            self._prose.seam(tree.starts[tree.opens[element]])
        if tree.parents[element] == NO_ELEMENT and self._roots > 1 and not self._choices.round:
            self._documents += 1
            attributes = tree.attributes(element)
            self._document = (
                attributes.get("id") or attributes.get("xml:id") or str(self._documents)
            )

    def _close(self, element: int) -> None:
        tree, kind = self.tree, self._kind(element)
        self._choices.leave(element)
        if kind == Kind.BLOCK:
            if self._prose.block.size and self._is_part(element, "I", "M"):
                self._prose.block.is_sentence = True  # and it waits for its next part
            else:
                self._part(element, *tree.span(tree.closes[element]))
            self._sentences -= tree.names[element] == "s"
        elif kind == Kind.WORD:
            self._end_word(element)

    def _is_part(self, element: int, *parts: str) -> bool:
        tree = self.tree
        return tree.names[element] == "s" and tree.attributes(element).get("part") in parts

    def _part(self, element: int, start: int, end: int) -> None:
        block = self._prose.block
        block.is_sentence |= bool(self._sentences)
        block.goes_on = self._goes_on
        self._goes_on = self.tree.names[element] in ("s", "l") and (block.size > 0 or self._goes_on)
        self._prose.part(start, end)
        self._prose.block.is_sentence = False  # an empty one is used again

    def _pause(self, element: int, kind: Kind) -> None:
        tree, start = self.tree, self.tree.starts[self.tree.opens[element]]
        if (breaks := tree.attributes(element).get("break")) == "no" or self._word_depth:
            self._prose.join()
        elif tree.names[element] in ("lb", "br"):
            self._prose.line(start)
        elif kind == Kind.PAUSE or breaks == "yes":
            self._prose.space(start)

    def _add_note(self, element: int) -> None:
        tree, around = self.tree, (self._goes_on, self._word_depth, self._sentences)
        self._goes_on, self._word_depth, self._sentences = False, 0, 0
        with self._prose.aside(Role.NOTE, *tree.content(element)):
            self._read(tree.opens[element] + 1, tree.closes[element])
        self._goes_on, self._word_depth, self._sentences = around
        if not self._word_depth:
            self._prose.edge(tree.starts[tree.opens[element]])

    def _start_word(self, element: int) -> None:
        """Of words within a word that has text of its own, the outer one counts."""
        self._word_depth += 1
        if self._word_depth == 1:
            attributes = self.tree.attributes(element)
            self._prose.start_token()
            if attributes.get("join") in ("left", "both") or attributes.get("part") in ("M", "F"):
                self._prose.join()

    def _end_word(self, element: int) -> None:
        self._word_depth -= 1
        if not self._word_depth:
            attributes = self.tree.attributes(element)
            self._prose.end_token(element, attributes.get("part") in ("M", "F"))
            if attributes.get("join") in ("right", "both"):
                self._prose.join()

    def _add_text(self, event: int, element: int) -> None:
        tree, prose = self.tree, self._prose
        start, end = tree.span(event)
        name, text = tree.names[element], tree.source[start:end]
        has_branches = name in FORKS or (name == "mod" and "\n" in text)
        is_between_branches = has_branches and not self._edition.is_in_branch(event)
        if text.isspace() and (is_between_branches or (self._word_depth and "\n" in text)):
            return  # it only lays out the markup
        if tree.kinds[event] == CDATA:
            self._add_cdata(start, end)
            return
        is_value = name not in self._kinds.vocabulary and not _SENTENCE.search(text)
        is_quoted = name in _QUOTED or (name in _INSIDE_WORDS and tree.is_within(element, *_QUOTED))
        prose.is_frozen = is_quoted or (is_value and self._kind(element) == Kind.BLOCK)
        prose.is_frozen |= element in self._damaged or tree.parents[element] in self._damaged
        for found in _MEANT.finditer(tree.source, start, end) if "&" in text or "{" in text else ():
            prose.add(start, found.start())
            prose.add(*found.span(), self._meaning(found))
            start = found.end()
        prose.add(start, end)

    def _add_cdata(self, start: int, end: int) -> None:
        prose = self._prose
        prose.is_frozen = True
        if not self._is_in_place and _HTML.search(prose.source, start, end):  # as in a news feed
            from wfst_tagger.documents.html import Elements

            (elements := Elements(prose)).read(start, end)
            elements.finish()
        elif not self._is_in_place and not _CODE.search(prose.source, start, end):
            prose.add(start, end)
        else:
            prose.gap(start, end)
            if not self._has_cdata:
                code = "CDATA that looks like code is not read"
                prose.report(start, "CDATA is left as it is" if self._is_in_place else code)
            self._has_cdata = True

    def _meaning(self, found: re.Match[str]) -> str:
        if found["name"]:
            return self.tree.letters.get(found["name"]) or html5.get(f"{found['name']};", OBJECT)[0]
        if found["hex"] or found["decimal"]:
            return chr(int(found["hex"], 16) if found["hex"] else int(found["decimal"]))
        return meaning_of(found[0]) or " "
