"""A compiled grammar as C structs, which point straight into the arrays of `layout.py`.

The arrays are this package's own, and come under a checksum.
"""

cimport cython


from wfst_tagger.automata.tables import part


@cython.final
cdef class Tables(CompiledSets):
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
        self.delimiters = self.names.get("_S_DELIMITERS_", NOTHING)
        self.soft_delimiters = self.names.get("_S_SOFT_DELIMITERS_", NOTHING)
        self.text_delimiters = self.names.get("_S_TEXT_DELIMITERS_", NOTHING)
        self.mapping_prefix = header["mapping_prefix"].encode()
        self.left_to_right, self.ordered = header["left_to_right"], header["ordered"]
        self.spans_windows, self.reads_text = header["spans_windows"], header["reads_text"]
        self.flags, self.attaches_added = header["flags"], header["attaches_added"]
        self.has_dependencies = header["has_dependencies"]
        self.has_relations, self.has_variables = header["has_relations"], header["has_variables"]
        self.reshapes = bool(header["reshaping"])
        self.has_links = self.has_dependencies or self.has_relations or self.reshapes
