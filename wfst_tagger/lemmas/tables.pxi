"""What a model stores to make lemmas. Loading is linear in the edits."""

cdef enum:
    ANY_POS = 0

cdef struct Change:  # at the front of a word, or inside it
    int pos
    string old, new
    int support  # the lemmas that have it, if it is inside
    bint is_irregular  # hardly any has it beside a regular ending


@cython.final
cdef class LemmaTables:
    """Edits, filed by tag or part of speech and the ending that they cut; and the known lemmas.

    An edit is three affixes: the prefix to cut, the prefix to add and the ending to add.
    """

    cdef object arrays
    cdef Symbols endings, affixes, known, heads
    cdef Ints firsts, edits, forms, spellings, pos_bits, support
    cdef string mark
    cdef readonly bint combines_edits  # formats 1 and 2 do not, and lack the features for it
    cdef bint has_telling_fronts  # they are weighed by sub-labels; never before format 4
    cdef vector[Change] fronts, insides
    cdef Pieces pieces
    cdef Script script
    cdef readonly Inflections inflections  # None before format 5

    def __init__(self, object arrays, int lemma_count):
        cdef Ints flags, support
        cdef int at
        self.arrays = arrays
        self.endings = Symbols(part("endings", arrays))
        self.affixes = Symbols(part("affixes", arrays))
        self.known, self.heads = Symbols(part("known", arrays)), Symbols(part("heads", arrays))
        self.edits = ints(arrays, "edits", -1, 0, self.affixes.size)
        self.firsts = offsets(arrays, "firsts", self.endings.size, self.edits.size // 3)
        self.forms = ints(arrays, "forms", self.known.size, 0, 2**31 - 1)
        self.spellings = ints(arrays, "spellings", self.known.size, 0, lemma_count)
        self.pos_bits = ints(arrays, "pos_bits", self.known.size, 0, 2**31 - 1)
        self.mark = bytes(arrays["mark"])
        self.combines_edits = "fronts" in arrays
        if "telling_fronts" in arrays:
            self.has_telling_fronts = ints(arrays, "telling_fronts", 1, 0, 2).at[0]
        if script := part("script", arrays):
            self.script = Script(script)
        if inflections := part("inflections", arrays):
            self.inflections = Inflections(inflections)
        if self.combines_edits:
            self.support = ints(arrays, "support", self.edits.size // 3, 0, 2**31 - 1)
            self.fronts = changes(arrays, "fronts", self.affixes)
            self.insides = changes(arrays, "insides", self.affixes)
            if self.inflections is not None:
                flags = ints(arrays, "irregular_insides", self.insides.size(), 0, 2)
                support = ints(arrays, "inside_support", flags.size, 0, 2**31 - 1)
                for at in range(flags.size):
                    self.insides[at].support = support.at[at]
                    self.insides[at].is_irregular = flags.at[at]
            if self.mark.size():
                self.pieces = Pieces(part("pieces", arrays), self.mark)


cdef vector[Change] changes(arrays, str name, Symbols affixes) except *:
    """Each is stored as a part of speech and two affixes."""
    cdef Ints cells = ints(arrays, name, -1, 0, 2**31 - 1)
    cdef vector[Change] found
    cdef int at
    for at in range(0, cells.size - 2, 3):
        if max(cells.at[at + 1], cells.at[at + 2]) >= affixes.size:
            raise ValueError(f"the array {name} holds an index that is out of range")
        old, new = affixes.at(cells.at[at + 1]), affixes.at(cells.at[at + 2])
        found.push_back(Change(cells.at[at], old, new, 0, False))
    return found
