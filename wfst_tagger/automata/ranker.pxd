cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport mix
from wfst_tagger.automata.keys cimport prefetch


cdef struct Option:
    int first  # its features run from here to the next option's
    float score

cdef struct Question:
    int first, end, answer


@cython.final
cdef class Ranker:
    cdef object stored
    cdef const float* weights
    cdef uint32_t mask
    cdef vector[uint32_t] features
    cdef vector[Option] options
    cdef vector[Question] questions
    cdef int asked

    cdef inline void option(self, float prior) noexcept nogil:
        self.options.push_back(Option(self.features.size(), prior))

    cdef inline void feature(self, uint64_t key) noexcept nogil:
        cdef uint32_t place = key & self.mask
        self.features.push_back(place)
        prefetch(self.weights + place)

    cdef int best(self) noexcept nogil
    cdef void score_all(self, vector[float]& scores) noexcept nogil
    cdef float odds(self) noexcept nogil
    cdef void teach(self, int answer) noexcept nogil
    cdef float _score(self, int option) noexcept nogil
    cdef float _score_of_shown(self, int option, uint64_t noise, float dropout) noexcept nogil


cdef inline bint is_hidden(uint64_t feature, uint64_t noise, float dropout) noexcept nogil:
    """Whether dropout hides a feature from the step of learning that has this `noise`."""
    return dropout > 0 and mix(noise, feature) & 255 < dropout * 256
