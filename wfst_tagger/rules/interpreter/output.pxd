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
    cdef bint traces_removed, shows_end, shows_ids, keeps_stated, splits_mappings, is_unique
    cdef bint writes_first_only, writes_tags, is_absolute, cases_as_before
    cdef string arrow
    cdef int digits  # of a word's number, where windows are numbered too

    cdef int write_commands(self, object window) except -1
    cdef int _write_cohort(self, Cohort* cohort) except -1
    cdef int _write_links(self, Cohort* cohort) except -1
    cdef string _number(self, Cohort* cohort) except *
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
