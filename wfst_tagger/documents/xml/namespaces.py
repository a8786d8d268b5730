"""How a new element is named, so that it is in TEI's namespace, or else in that of the root."""

from typing import NamedTuple

from wfst_tagger.documents.xml.tree import NO_ELEMENT, Tree

TEI = "http://www.tei-c.org/ns/1.0"


class Name(NamedTuple):
    prefix: str  # with its colon
    declaration: str  # an attribute, where no prefix stands for the namespace


class Naming:
    def __init__(self, tree: Tree):
        self._tree, self._element, self._name = tree, -1, Name("", "")
        self._stretch = range(0)  # of the file, in which that name is known to hold
        is_one = tree.parents.count(NO_ELEMENT) == 1
        self._is_uniform = is_one and tree.source.count("xmlns") == tree.start_tag(0).count("xmlns")

    def at(self, place: int, name: str) -> Name:
        if name == "s" and self._tree.names[0] == "html":  # whose own `s` strikes text out
            return Name("tei:", f' xmlns:tei="{TEI}"')
        if place not in self._stretch:
            self._stretch = range(*self._tree.span(event := self._tree.event_at(place)))
            element = 0 if self._is_uniform else self._tree.element_round(event)
            if element != self._element:
                self._element, self._name = element, self._inside(element)
        return self._name

    def _inside(self, element: int) -> Name:
        bound, wanted = dict[str, str](), None
        for ancestor in reversed(list(self._tree.ancestors(element))):
            tag = self._tree.start_tag(ancestor)
            for name, value in self._tree.attributes(ancestor).items() if "xmlns" in tag else ():
                if name.partition(":")[0] == "xmlns":
                    bound[name.partition(":")[2]] = value
            prefix = tag[1:].split(None, 1)[0].rpartition(":")[0]
            if wanted is None or bound.get(prefix) == TEI:
                wanted = prefix, bound.get(prefix, "")
        prefix, namespace = wanted or ("", "")
        if bound.get(prefix, "") == namespace:
            return Name(f"{prefix}:" if prefix else "", "")
        if not namespace:
            return Name("", ' xmlns=""')
        prefix = next(
            f"tei{'_' * n}" for n in range(len(bound) + 1) if f"tei{'_' * n}" not in bound
        )
        return Name(f"{prefix}:", f' xmlns:{prefix}="{namespace}"')
