cimport cython
from libcpp.vector cimport vector

from wfst_tagger.automata.machine cimport Phase
from wfst_tagger.decoding.kernel cimport Kernel
from wfst_tagger.lattices.builder cimport LatticeBuilder
from wfst_tagger.rules.joint.checker cimport Checker

cpdef enum Widening:
    CONFIDENCE_WIDENING = 2  # paths that cannot win still hold some of the probability
    HARD_RULE_WIDENING = 8


@cython.final
cdef class Relaxation:
    cdef LatticeBuilder builder
    cdef Checker checker
    cdef list machines
    cdef Kernel kernel
    cdef vector[Phase] phases
    cdef vector[int] path
    cdef double beam
    cdef bint has_rules, has_acceptors

    cdef int _begin(self) except -1 nogil
    cdef double _search(self, double beam, bint keep_edges) except? -1 nogil
    cdef double find_best(self, double beam, bint keep_edges) except? -1 nogil
    cdef double find_best_alone(self) except? -1 nogil
    cdef double _mend_breaches(self) except? -1 nogil
