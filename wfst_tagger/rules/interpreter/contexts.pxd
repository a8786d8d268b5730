cimport cython
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.binder cimport Binder
from wfst_tagger.rules.interpreter.tables cimport Test, Tables
from wfst_tagger.rules.interpreter.vocabulary cimport Analysis
from wfst_tagger.rules.interpreter.window cimport Cohort, Reading


# One look at one cohort.
cdef struct Visit:
    const Test* test  # NULL for a barrier
    int flags
    Cohort* origin  # which a scan may not pass
    bint matched  # some reading is in the set
    bint has_linked, link_holds

cdef struct Outcome:
    Cohort* cohort  # NULL if it was the origin, or there was none
    bint holds, stops
    bint is_barred


@cython.final
cdef class Contexts:
    cdef Tables tables
    cdef Binder binder
    cdef bint keeps_bindings  # even those of a reading whose link fails
    cdef Cohort* reached  # the last cohort that a test looked at
    cdef Cohort* chosen  # the one that a test marked with `w`
    cdef vector[int] waiting  # the links that follow the templates in hand
    cdef Cohort* leftmost  # of the cohorts that the templates' tests started at
    cdef Cohort* rightmost
    cdef int templates, depth
    cdef unsigned work
    cdef bint met_barrier
    cdef vector[Cohort*] searched  # by a deep test, which may meet a loop

    cdef bint passes(self, int number, Cohort* cohort) except -1
    cdef bint holds_at(self, const Test* test, Cohort* cohort, Cohort* origin) except -1
    cdef bint cohort_has(self, int number, Cohort* cohort) except -1
    cdef Cohort* _test(self, const Test* test, Cohort* start, Cohort* origin) except? NULL
    cdef Cohort* _template(
        self, const Test* test, int number, Cohort* start, Cohort* origin
    ) except? NULL
    cdef bint _stands_at(self, const Test* test, Cohort* start, Cohort* found) noexcept
    cdef Cohort* _jump(self, int jump) noexcept
    cdef Outcome _look(self, const Test* test, Cohort* start, Cohort* first, Cohort* origin)
    cdef Outcome _scan_both_ways(self, const Test* test, Cohort* first, Cohort* origin)
    cdef Outcome _along_line(self, const Test* test, Cohort* first, Cohort* origin)
    cdef Cohort* _among_kin(
        self, const Test* test, Cohort* cohort, Cohort* origin, size_t searched_from
    ) except? NULL
    cdef Cohort* _among_related(self, const Test* test, Cohort* cohort, Cohort* origin) except? NULL
    cdef Outcome _in_bag(self, const Test* test, Cohort* start, Cohort* origin)
    cdef Outcome _visit(self, const Test* test, Cohort* cohort, Cohort* origin, bint is_self)
    cdef bint _bars(self, const Test* test, Cohort* cohort) except -1
    cdef bint _has(self, int number, Cohort* cohort, Visit* visit, bint careful) except -1
    cdef bint _reading_has(
        self, int number, Analysis* analysis, Reading* reading, Cohort* cohort, Visit* visit
    ) except -1
    cdef bint _link_holds(self, int number, Cohort* cohort, Visit* visit) except -1
