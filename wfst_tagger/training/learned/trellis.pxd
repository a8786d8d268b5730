from libcpp.vector cimport vector

from wfst_tagger.training.learned.chain cimport Chain, Survivor
from wfst_tagger.training.learned.examples cimport Span


# One word of a pruned sentence. Matrices have a row for each survivor of the earlier word.
cdef struct Column:
    vector[float] scores  # of all its choices
    vector[Survivor] survivors
    vector[float] pairs, skips  # from the words one and two before
    vector[double] forward, backward  # for each pair of the previous word's survivor and its own
    vector[int] came_from
    int gold  # among the survivors


cdef class Trellis:
    cdef Chain chain
    cdef Span sentence
    cdef vector[Column] columns
    cdef int size
    cdef float margin  # in training, what each wrong choice gets (Gimpel and Smith 2010)
    cdef bint retires  # not in the first pass, when scores say little
    cdef bint has_open  # some word has several choices that are allowed
    cdef vector[int] path
    cdef vector[float] gradients

    cdef void learn_alone(self, Column& column) noexcept nogil
    cdef void fill(self, int sentence, bint training) noexcept nogil
    cdef void _prune(self, Column& column, int token, bint training) noexcept nogil
    cdef double step(self, int at, int one, int two, int three) noexcept nogil
    cdef void advance(self, int at) noexcept nogil
    cdef void trace(self, int at) noexcept nogil
    cdef void learn(self) noexcept nogil
