from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.editor cimport Editor
from wfst_tagger.rules.interpreter.binder cimport Binder
from wfst_tagger.rules.interpreter.runner cimport Runner
from wfst_tagger.rules.interpreter.tables cimport Tables
from wfst_tagger.rules.interpreter.vocabulary cimport Vocabulary
from wfst_tagger.rules.interpreter.window cimport Cohort, Reading, Readings, Window


cdef class Driver:
    cdef Tables tables
    cdef Vocabulary words
    cdef Binder binder
    cdef Editor editor
    cdef Runner runner
    cdef Window* oldest  # the windows in hand are a chain, from here to `newest`
    cdef Window* waiting  # the first that has not been run
    cdef Window* newest
    cdef bint is_open  # more cohorts may join the newest
    cdef Cohort* last  # the latest cohort, until it is written
    cdef bint has_looked_back
    cdef bint uses_variables  # the grammar or the input has some
    cdef int soft_limit, hard_limit, span  # in cohorts, cohorts and windows
    cdef long windows_done
    cdef long tree_gap, latest_in_tree  # where dependencies delimit windows

    cdef Cohort* start_cohort(self, const string& form) except NULL
    cdef int end_cohort(self, bint counted) except -1
    cdef int close_window(self) except -1
    cdef int run_ready(self, bint flushing) except -1
    cdef int add_reading(self, vector[int]& tags, Reading* above) except -1
    cdef int map_readings(self) except -1
    cdef int _run(self, Window* window) except -1
    cdef int _release_oldest(self) except -1
    cdef int _part_trees(self) except -1
    cdef int write_window(self, Window* window) except -1
    cdef int _renew(self) except -1
    cdef int _carry_over(self, Cohort* cohort, Vocabulary old) except -1
