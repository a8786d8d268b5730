from libcpp.vector cimport vector

from wfst_tagger.automata.machine cimport Phase


cdef struct Breach:
    int word, rule

cdef struct Charge:
    double total, heaviest  # for a path's breaches: over all words, and at one


cdef class Constraints:
    cdef vector[Breach] breaches
    cdef float heaviest  # the most that the soft rules with machines charge at one word
    cdef bint has_machines, has_hard_machine

    cdef int begin(self) except -1 nogil
    cdef int charge(self, vector[int]& path, Charge& found) except -1 nogil
    cdef int tighten(self, vector[int]& path, vector[Phase]& phases) except -1 nogil
    cdef int tighten_all(self, vector[Phase]& phases) except -1 nogil
