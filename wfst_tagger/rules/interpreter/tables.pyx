"""A compiled grammar as C structs, which point straight into the arrays of `compiler.py`.

Loading is linear in the atoms. The arrays are this package's own, and come under a checksum.
"""

cimport cython

from wfst_tagger.automata.arrays cimport items

from wfst_tagger.automata.tables import part


cdef Ints numbers(arrays, str name):
    return Ints(<const int*>items(arrays, name, "i", -1), len(arrays[name]))


@cython.final
cdef class Tables:
    def __init__(self, compiled):
        header, arrays = self.compiled = compiled
        self.names, self.anchors = header["names"], header["anchors"]
        self.atoms, self.traces = Symbols(part("atoms", arrays)), Symbols(part("traces", arrays))
        self.sets = <const Set*>numbers(arrays, "sets").at
        self.tests = <const Test*>numbers(arrays, "tests").at
        self.rules = <const Rule*>numbers(arrays, "rules").at
        self.pool = numbers(arrays, "pool").at
        self.set_count, self.rule_count = arrays["sets"].nbytes // sizeof(Set), self.traces.size
        self.rule_starts = numbers(arrays, "rule_starts")
        self.rules_by_atom = numbers(arrays, "rules_by_atom")
        self.unindexed, self.reopened = numbers(arrays, "unindexed"), numbers(arrays, "reopened")
        self.parentheses = numbers(arrays, "parentheses")
        self.delimiters = self.names.get("_S_DELIMITERS_", NOTHING)
        self.soft_delimiters = self.names.get("_S_SOFT_DELIMITERS_", NOTHING)
        self.text_delimiters = self.names.get("_S_TEXT_DELIMITERS_", NOTHING)
        self.mapping_prefix = header["mapping_prefix"].encode()
        self.left_to_right, self.ordered = header["left_to_right"], header["ordered"]
        self.spans_windows, self.reads_text = header["spans_windows"], header["reads_text"]

        cdef Symbols texts = Symbols(part("filters", arrays))
        cdef Ints patterns = numbers(arrays, "patterns")
        cdef Filter added
        cdef unsigned char first
        cdef int at
        for at in range(patterns.size):
            added.atom = patterns.at[at]
            added.start, added.middle = texts.at(2 * at), texts.at(2 * at + 1)
            added.letters = letters_in(added.start) | letters_in(added.middle)
            self.filters.push_back(added)
        for at in range(self.atoms.size):
            first = self.atoms.text[self.atoms.starts.at[at]]
            self.kinds.push_back(first if first < 32 and first not in b"\t\n\r" else PLAIN)
