"""A grammar's view of readings: the kinds that its sets tell apart, found as they are met."""

cimport cython
from libcpp.algorithm cimport binary_search, sort
from libcpp.string cimport string

from wfst_tagger.lexical.word cimport Candidate

cdef enum:
    START_ATOM, END_ATOM


@cython.final
cdef class Kinds:
    def __init__(self, program, matcher, LatticeBuilder builder not None):
        cdef Set added
        cdef size_t at
        cdef int operand
        self.matcher, self.builder, self.numbers = matcher, builder, {}
        for kind, added.operands in program.sets:
            lacks_operand = kind in (INTERSECTION, DIFFERENCE) and added.operands.empty()
            if not LIST <= kind <= SAME_SUBSET or lacks_operand:
                raise ValueError("a grammar has a set of an unknown kind")
            added.kind, added.binding, at = kind, self.bindings, 0
            added.unifies = added.kind >= SAME_MEMBER
            if added.unifies:
                self.bindings += 1 + added.operands.size()
            while at < added.operands.size():
                operand = added.operands[at]
                end = added.operands.size() - at if added.kind == LIST else self.sets.size()
                if not 0 <= operand < end:
                    raise ValueError("a grammar has a set that is out of range")
                at += 1 + operand if added.kind == LIST else 1
                added.unifies |= added.kind != LIST and self.sets[operand].unifies
            self.sets.push_back(added)
        self.kinds.resize(1)
        self.kinds[0].atoms = [START_ATOM]
        self.kinds[0].verdicts.resize(self.sets.size())

    cdef int classify(self, Word& word) except -1 with gil:
        """Set the kind of each candidate. A given reading is seen in its own tags."""
        cdef Candidate* candidate
        cdef size_t at
        cdef int name
        cdef Kind added
        cdef string lemma
        cdef const string* spelt
        cdef bint reads_lemmas = self.matcher.reads_lemmas
        of_form, of_lemma = self.matcher.of_form(word.form.decode()), ()
        for at in range(word.candidates.size()):
            candidate = &word.candidates[at]
            name = word.offers[candidate.offer].source_name if word.given else candidate.name
            if reads_lemmas:
                spelt = self.builder.lemma(word, candidate[0])
                if at == 0 or spelt[0] != lemma:
                    lemma = spelt[0]
                    of_lemma = self.matcher.of_lemma(lemma.decode("utf-8", "replace"))
            key = (name, of_form, of_lemma) if of_form or of_lemma else name
            number = self.numbers.get(key)
            if number is None:
                number = self.numbers[key] = self.kinds.size()
                of_tag = self.matcher.of_tag(self.builder.names[name])
                added.atoms = sorted(of_tag + of_form + of_lemma)
                added.verdicts.assign(self.sets.size(), 0)
                added.has_rules, added.at_end = False, 0
                self.kinds.push_back(added)
            candidate.kind = number
        return 0

    cdef int last(self, int kind) noexcept nogil:
        cdef Kind added
        if not self.kinds[kind].at_end:
            added.atoms, added.has_rules, added.at_end = self.kinds[kind].atoms, False, 0
            added.atoms.push_back(END_ATOM)
            sort(added.atoms.begin(), added.atoms.end())
            added.verdicts.resize(self.sets.size())
            self.kinds[kind].at_end = self.kinds.size()
            self.kinds.push_back(added)
        return self.kinds[kind].at_end

    cdef bint find_out(self, int number, int kind) noexcept nogil:
        cdef vector[int]* operands = &self.sets[number].operands
        cdef vector[int]* atoms = &self.kinds[kind].atoms
        cdef SetKind operation = self.sets[number].kind
        cdef bint found = False
        cdef size_t at = 0, end
        if operation == LIST:
            while at < operands.size() and not found:
                end, found = at + 1 + operands[0][at], True
                for at in range(at + 1, end):
                    found = found and binary_search(atoms.begin(), atoms.end(), operands[0][at])
                at = end
        elif operation == INTERSECTION or operation == DIFFERENCE:
            found = holds(self, operands[0][0], kind)
            for at in range(1, operands.size()):
                if operation == INTERSECTION:
                    found = found and holds(self, operands[0][at], kind)
                elif not self.sets[operands[0][at]].unifies:
                    found = found and not holds(self, operands[0][at], kind)
        else:
            for at in range(operands.size()):
                found = found or holds(self, operands[0][at], kind)
        self.kinds[kind].verdicts[number] = 1 + found
        return found
