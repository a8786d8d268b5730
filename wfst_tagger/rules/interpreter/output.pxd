cimport cython
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.formats.streams.stream cimport Passage, Stream
from wfst_tagger.rules.interpreter.binder cimport Binder
from wfst_tagger.rules.interpreter.window cimport Cohort, Reading, Readings, Window


@cython.final
cdef class Output:
    cdef Binder binder
    cdef Stream stream
    cdef bint is_cg, traces, surface_case
    cdef bint parts_windows  # by a blank line, in place of the input's own

    cdef int write(self, Window* window) except -1
    cdef void _write_text(self, const vector[Passage]& passages) noexcept
    cdef int _write_readings(self, Cohort* cohort, Readings readings, bint removed) except -1
    cdef int _write_merged(self, Cohort* cohort, Readings& readings, bint removed) except -1
    cdef int _write_distinct(self, Cohort* cohort, Readings& readings, bint removed) except -1
    cdef string _key(self, Reading* reading, bint with_trace)
    cdef int _write_reading(
        self, Cohort* cohort, Reading* reading, vector[int]& mappings, bint removed
    ) except -1
    cdef int _write_level(
        self, Cohort* cohort, Reading* level, int depth, vector[int]& mappings, bint removed
    ) except -1
