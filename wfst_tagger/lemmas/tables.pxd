cimport cython
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.lemmas.pieces cimport Pieces


cdef struct Change:  # at the front of a word, or inside it
    int pos
    string old, new


@cython.final
cdef class LemmaTables:
    cdef object arrays
    cdef Symbols endings, affixes, known, heads
    cdef Ints firsts, edits, forms, spellings, pos_bits, support
    cdef string mark
    cdef bint combines_edits  # formats 1 and 2 do not, and lack the features that go with it
    cdef vector[Change] fronts, insides
    cdef Pieces pieces
