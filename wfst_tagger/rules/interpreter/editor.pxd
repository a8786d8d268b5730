cimport cython
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.binder cimport Binder
from wfst_tagger.rules.interpreter.tables cimport Rule, Tables
from wfst_tagger.rules.interpreter.window cimport Cohort, Reading, Window


@cython.final
cdef class Editor:
    cdef Tables tables
    cdef Binder binder
    cdef vector[int] written  # the tags that rules have added since this was last cleared

    cdef int fill(self, Cohort* cohort) except -1
    cdef int close(self, Cohort* cohort) except -1
    cdef Window* open_window(self, Window* previous) except NULL
    cdef int split(self, Cohort* cohort) except -1
    cdef int add_mappings(
        self, Cohort* cohort, Reading* reading, vector[int] mappings, bint mapped
    ) except -1
    cdef bint unmap(self, int number, Reading* reading) except -1
    cdef bint edit(self, int number, Cohort* cohort, Reading* head, Reading* reading) except -1
    cdef int append(self, int number, Cohort* cohort) except -1
    cdef bint restore(self, int number, Cohort* cohort) except -1
    cdef int retag(self, Reading* reading, vector[int]& tags) except -1
    cdef int drop(self, Reading* reading, int tag) except -1
    cdef int add_tag(self, Cohort* cohort, int tag) except -1
    cdef vector[int] tags_to_write(self, int number)
    cdef vector[int] matching_tags(self, int number, Cohort* cohort, Reading* reading)
    cdef vector[int] _own_tags(self, int number, Cohort* cohort, Reading* reading)
    cdef int _write(self, const Rule* rule, Cohort* cohort, Reading* reading) except -1
    cdef size_t _insert(
        self, vector[int]& tags, size_t at, vector[int]& new_tags, vector[int]& mappings
    ) noexcept
    cdef bint _substitute(self, const Rule* rule, Cohort* cohort, Reading* reading) except -1
    cdef int anchor(self, int number) except -2
