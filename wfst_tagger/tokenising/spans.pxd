cimport cython
from libcpp.vector cimport vector


cdef struct Span:
    Py_ssize_t start, end


@cython.final
cdef class Spans:
    cdef vector[Span] at
