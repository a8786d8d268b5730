"""A grammar's view of readings: the classes that its sets tell apart, found as they are met.

Whether a set holds a class is worked out once, and is then one look-up.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport binary_search, sort
from libcpp.string cimport string

from wfst_tagger.lexicon.cohort cimport Reading

cdef enum:
    START_ATOM, END_ATOM


@cython.final
cdef class ReadingClasses:
    def __init__(self, program, matcher, LatticeBuilder builder not None):
        cdef Set added
        cdef size_t at
        cdef int operand
        self.matcher, self.builder, self.spellings, self.of_tags = matcher, builder, {}, {}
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
        self._add([START_ATOM])

    cdef int classify(self, Cohort& word) except -1 with gil:
        """Set the class of each reading. A given reading is seen in its own tags."""
        cdef Reading* reading
        cdef size_t at
        cdef int name, spelling = -1
        cdef string lemma
        cdef bint reads_lemmas = self.matcher.reads_lemmas
        of_form = self.matcher.of_form(word.written.decode() or word.form.decode())
        for at in range(word.readings.size()):
            reading = &word.readings[at]
            if spelling < 0 or reads_lemmas and lemma != self.builder.lemma(word, reading[0])[0]:
                atoms = of_form
                if reads_lemmas:
                    lemma = self.builder.lemma(word, reading[0])[0]
                    atoms += self.matcher.of_lemma(lemma.decode("utf-8", "replace"))
                spelling = self.spellings.setdefault(atoms, len(self.spellings))
            name = word.analyses[reading.analysis].source_name if word.given else reading.name
            reading.class_id = self.numbers[<uint64_t>spelling << 32 | name]
            if not reading.class_id:
                reading.class_id = self.classes.size()
                self.numbers[<uint64_t>spelling << 32 | name] = reading.class_id
                if name not in self.of_tags:
                    self.of_tags[name] = self.matcher.of_tag(self.builder.names[name])
                self._add(self.of_tags[name] + atoms)
        return 0

    cdef void _add(self, vector[int] atoms) noexcept nogil:
        self.classes.resize(self.classes.size() + 1)
        cdef ReadingClass* added = &self.classes.back()
        sort(atoms.begin(), atoms.end())
        added.atoms.swap(atoms)
        added.verdicts.resize(self.sets.size())

    cdef int last(self, int class_id) noexcept nogil:
        cdef vector[int] atoms
        if not self.classes[class_id].at_end:
            atoms = self.classes[class_id].atoms
            atoms.push_back(END_ATOM)
            self.classes[class_id].at_end = self.classes.size()
            self._add(atoms)
        return self.classes[class_id].at_end

    cdef bint find_out(self, int number, int class_id) noexcept nogil:
        cdef vector[int]* operands = &self.sets[number].operands
        cdef vector[int]* atoms = &self.classes[class_id].atoms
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
            found = holds(self, operands[0][0], class_id)
            for at in range(1, operands.size()):
                if operation == INTERSECTION:
                    found = found and holds(self, operands[0][at], class_id)
                elif not self.sets[operands[0][at]].unifies:
                    found = found and not holds(self, operands[0][at], class_id)
        else:
            for at in range(operands.size()):
                found = found or holds(self, operands[0][at], class_id)
        self.classes[class_id].verdicts[number] = 1 + found
        return found
