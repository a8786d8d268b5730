"""Compiles regular expressions over words into an acceptor of an alphabet's letters."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import reduce
from operator import or_

from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.errors import TaggerError, error_at, notify
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.rules.joint.letters import Alphabet, Property, property_of
from wfst_tagger.rules.syntax.xfst import Expression, Operator, Symbol, parse_expressions

MOST_STATES = 5_000


def deterministic(fst: Fst, name: str) -> Fst:
    pynini = load_pynini()
    found = pynini.determinize(pynini.rmepsilon(fst), delta=1e-6, nstate=MOST_STATES + 1)
    if found.num_states() >= MOST_STATES:
        raise TaggerError(f"{name}: made deterministic, it is past {MOST_STATES:,} states")
    return found.minimize().arcsort()


class ExpressionCompiler:
    def __init__(self, text: str, file: str, tagset: TagSet):
        self._file, self._tagset, self._pynini = file, tagset, load_pynini()
        self._statements = parse_expressions(text, file)
        properties = (p for statement in self._statements for p in self._properties(statement))
        self.alphabet = Alphabet(properties, tagset, file)
        self._edge, self._marker = len(self.alphabet.letters) + 1, len(self.alphabet.letters) + 2
        self._anything = self._one_of(self.alphabet.letters).star

    def acceptor(self) -> Fst:
        fsts = (self._compile(statement, False) for statement in self._statements)
        return reduce(self._intersection, fsts)

    def _property(self, expression: Expression) -> Property | None:
        """Of a symbol, or of a choice among symbols, which then need no letters of their own."""
        if expression.symbol:
            return self._named(expression.symbol)
        if expression.operator is not Operator.UNION:
            return None
        parts = [part for part in map(self._property, expression.operands) if part]
        return reduce(or_, parts) if len(parts) == len(expression.operands) else None

    def _properties(self, expression: Expression) -> Iterator[Property]:
        if found := self._property(expression):
            yield found
        else:
            for operand in expression.operands:
                yield from self._properties(operand)

    def _named(self, symbol: Symbol) -> Property:
        """Quotation marks hold a tag if the model has it; else a form or a lemma, as in CG-3."""
        if found := property_of(symbol.text, self._tagset):
            return found
        if symbol.is_quoted and (found := property_of(f'"{symbol.text}"', self._tagset)):
            if "=" in symbol.text[1:-1]:
                cause = f"no tag of the model holds {symbol.text}, so it is read as a lemma"
                notify(f"{self._file}:{symbol.line}: {cause}")
            return found
        near = get_close_matches(symbol.text, self._tagset.label_numbers, 1)
        advice = f"did you mean {near[0]}?" if near else f'for a lemma, write "{symbol.text}"'
        cause = f"no tag of the model holds {symbol.text}, and nothing defines it; {advice}"
        raise error_at(self._file, symbol.line, cause)

    def _compile(self, expression: Expression, in_context: bool) -> Fst:
        operator, anything = expression.operator, self._anything
        if found := self._property(expression):
            return self._one_of(self.alphabet.letters_of(found))
        if operator is Operator.RESTRICTION:
            return self._restriction(expression)
        parts = [self._compile(operand, in_context) for operand in expression.operands]
        match operator:
            case Operator.ANY_WORD:
                return self._one_of(self.alphabet.letters)
            case Operator.BOUNDARY if in_context:
                return self._one_of([self._edge])
            case Operator.BOUNDARY:
                raise TaggerError(f"{self._file}: .#. can stand only in a context of =>")
            case Operator.CONCATENATION:
                return reduce(self._pynini.concat, parts, self._pynini.accep(""))
            case Operator.UNION:
                return self._pynini.union(*parts)
            case Operator.INTERSECTION:
                return self._intersection(*parts)
            case Operator.DIFFERENCE:
                return self._difference(*parts)
            case Operator.COMPLEMENT:
                return self._difference(anything, *parts)
            case Operator.CONTAINS:
                return anything + parts[0] + anything
            case Operator.WEIGHT:
                return parts[0] + self._pynini.accep("", expression.weight)
        if expression.most == 0:  # which pynini takes for no bound
            return self._pynini.accep("")
        return self._pynini.closure(parts[0], expression.least, expression.most or 0)

    def _restriction(self, expression: Expression) -> Fst:
        """No sentence may have a centre that, once marked, stands in none of the contexts
        (Yli-Jyrä and Koskenniemi 2004).
        """
        centre, *sides = expression.operands
        edge, marker, anything = (
            self._one_of([self._edge]),
            self._one_of([self._marker]),
            self._anything,
        )
        outside = self._one_of([*self.alphabet.letters, self._edge]).star
        marked = edge + anything + marker + self._compile(centre, False) + marker + anything + edge
        for left, right in zip(sides[::2], sides[1::2], strict=True):
            before, after = self._compile(left, True), self._compile(right, True)
            context = outside + before + marker + anything + marker + after + outside
            marked = self._difference(marked, context)
        erased = [(self._edge, 0), (self._marker, 0)]
        return self._difference(anything, marked.relabel_pairs(ipairs=erased, opairs=erased))

    def _intersection(self, one: Fst, other: Fst) -> Fst:
        both = self._pynini.intersect(self._pynini.rmepsilon(one), deterministic(other, self._file))
        return deterministic(both, self._file)

    def _difference(self, whole: Fst, part: Fst) -> Fst:
        barred = deterministic(self._pynini.arcmap(part, map_type="rmweight"), self._file)
        return self._pynini.difference(whole, barred) if barred.num_states() else whole

    def _one_of(self, letters: Iterable[int]) -> Fst:
        fst = self._pynini.Fst()
        fst.add_states(2)
        fst.set_start(0).set_final(1)
        for letter in letters:
            fst.add_arc(0, self._pynini.Arc(letter, letter, 0, 1))
        return fst
