cimport cython
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.tables cimport Tables
from wfst_tagger.rules.interpreter.vocabulary cimport Vocabulary
from wfst_tagger.rules.interpreter.window cimport Cohort, Window


@cython.final
cdef class Graph:
    cdef Tables tables
    cdef long count  # of the cohorts made so far
    cdef unordered_map[long, Cohort*] by_id
    cdef unordered_map[long, long] stated_ids  # the `id` for each ID: of the input
    cdef bint shows_parents, shows_relations  # the input or a rule has given some
    cdef bint has_spanned  # a dependency has crossed windows, so numbers are written in full
    cdef bint bars_crossing

    cdef Cohort* new_cohort(self, int form, Window* window) except NULL
    cdef void forget(self, Cohort* cohort) noexcept
    cdef Cohort* find(self, long id) noexcept
    cdef Cohort* parent(self, Cohort* cohort) noexcept
    cdef vector[Cohort*] children(self, Cohort* cohort) noexcept
    cdef bint descends(self, Cohort* cohort, Cohort* ancestor) noexcept
    cdef bint attach(self, Cohort* parent, Cohort* child, int flags) noexcept
    cdef void detach(self, Cohort* child) noexcept
    cdef bint relate(self, Cohort* cohort, const string& name, long target) noexcept
    cdef bint unrelate(self, Cohort* cohort, const string& name, long target) noexcept
    cdef void redirect(self, long old, Cohort* new) noexcept
    cdef int read_tags(self, Cohort* cohort, Vocabulary words) except -1
    cdef void resolve(self, Window* first, Window* end) noexcept
    cdef void _resolve_tree(self, unordered_map[long, Cohort*]& tree) noexcept
