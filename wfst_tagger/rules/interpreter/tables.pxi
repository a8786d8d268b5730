"""A compiled grammar as C structs, which point straight into the arrays of `layout.py`.

The arrays are this package's own, and come under a checksum.
"""

cdef struct Test:
    int flags, offset, level, target, barrier, careful_barrier, link, jump, follows, relation
    Run alternatives

cdef struct Rule:
    int operation, target, flags, level, form, writes, takes, beside, partner_children, section
    int traits  # of all its sets
    Run tests, inner, partners


@cython.final
cdef class Tables(CompiledSets):
    cdef dict names, anchors, flags
    cdef Symbols traces
    cdef const Test* tests
    cdef const Rule* rules
    cdef int rule_count, delimiters, soft_delimiters, text_delimiters
    cdef Ints rule_starts, rules_by_atom, unindexed, parentheses, reopened
    cdef string mapping_prefix
    cdef bint left_to_right, ordered, spans_windows, reads_text, attaches_added
    cdef bint has_dependencies, has_relations, has_variables, reshapes
    cdef bint has_links  # cohorts are found by their numbers, and are written late

    def __init__(self, object compiled):
        header, arrays = compiled
        super().__init__(arrays)
        self.names, self.anchors = header["names"], header["anchors"]
        self.traces = Symbols(part("traces", arrays))
        self.tests = <const Test*>self.numbers("tests").at
        self.rules = <const Rule*>self.numbers("rules").at
        self.rule_count = self.traces.size
        self.rule_starts = self.numbers("rule_starts")
        self.rules_by_atom = self.numbers("rules_by_atom")
        self.unindexed, self.reopened = self.numbers("unindexed"), self.numbers("reopened")
        self.parentheses = self.numbers("parentheses")
        self.delimiters = self.names.get("_S_DELIMITERS_", n.NOTHING)
        self.soft_delimiters = self.names.get("_S_SOFT_DELIMITERS_", n.NOTHING)
        self.text_delimiters = self.names.get("_S_TEXT_DELIMITERS_", n.NOTHING)
        self.mapping_prefix = header["mapping_prefix"].encode()
        self.left_to_right, self.ordered = header["left_to_right"], header["ordered"]
        self.spans_windows, self.reads_text = header["spans_windows"], header["reads_text"]
        self.flags, self.attaches_added = header["flags"], header["attaches_added"]
        self.has_dependencies = header["has_dependencies"]
        self.has_relations, self.has_variables = header["has_relations"], header["has_variables"]
        self.reshapes = bool(header["reshaping"])
        self.has_links = self.has_dependencies or self.has_relations or self.reshapes
