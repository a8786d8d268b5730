cimport cython
from libc.stdint cimport uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.applier cimport Applier
from wfst_tagger.rules.interpreter.tables cimport Tables
from wfst_tagger.rules.interpreter.window cimport Cohort, Window


# What a rule has to do in the window in hand.
cdef struct Agenda:
    vector[Cohort*] cohorts  # in order
    long tried  # `Applier.clock` when it was last run


@cython.final
cdef class Runner:
    cdef Tables tables
    cdef Applier applier
    cdef vector[Agenda] agendas
    cdef vector[uint64_t] listed  # a bit for each rule that has had a cohort
    cdef vector[int] sections  # those that have rules, in order
    cdef unordered_map[uint64_t, bint] mentions
    cdef int section, furthest  # how far the run has got: a section, and a rule of it
    cdef int most_runs  # of a section; 0 for as many as it takes
    cdef bint has_final_rules, traces_passes

    cdef int run(self, Window* window) except -1
    cdef int _run_sections(self, Window* window) except -1
    cdef bint _run_rules(self, Window* window, int low, int high) except -1
    cdef bint _run_rule(self, int number, Window* window) except -1
    cdef int _next_listed(self, int number) noexcept
    cdef int _index(self, Window* window) except -1
    cdef int _index_again(self, Cohort* cohort) except -1
    cdef bint _has_passed(self, int number, Cohort* cohort) noexcept
    cdef bint _mentions(self, int number, int atom) except -1
    cdef int _enclose(self, Window* window) except -1
    cdef bint _open_enclosure(self, Window* window) noexcept
    cdef bint _has_atom(self, Cohort* cohort, int atom) noexcept
