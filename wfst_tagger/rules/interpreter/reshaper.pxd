cimport cython
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.binder cimport Binder
from wfst_tagger.rules.interpreter.contexts cimport Contexts
from wfst_tagger.rules.interpreter.editor cimport Editor
from wfst_tagger.rules.interpreter.graph cimport Graph
from wfst_tagger.rules.interpreter.tables cimport Rule, Tables
from wfst_tagger.rules.interpreter.window cimport Cohort, Reading, Window


@cython.final
cdef class Reshaper:
    cdef Tables tables
    cdef Binder binder
    cdef Contexts contexts
    cdef Editor editor
    cdef Graph graph

    cdef Cohort* add(self, int number, Cohort* cohort) except NULL
    cdef int remove(self, int number, Cohort* cohort) except -1
    cdef Cohort* split(self, int number, Cohort* cohort) except NULL
    cdef Cohort* merge(self, int number, Cohort* target, Cohort* cohort) except? NULL
    cdef int copy(self, int number, Cohort* cohort, Cohort* partner) except -1
    cdef bint move(self, int number, Cohort* cohort, Cohort* partner) except -1
    cdef void restore_ignored(self, Window* window) noexcept
    cdef vector[Cohort*] _made(self, int number, Cohort* model) except *
    cdef Reading* _add_reading(self, int number, Cohort* cohort, vector[int]& listed) except NULL
    cdef vector[Cohort*] _with_children(self, Cohort* head, int children) except *
    cdef int _put(self, Cohort* new, Cohort* beside, int children, bint is_before) except -1
    cdef void _depart(self, int number, Cohort* cohort, bint is_ignored) noexcept
    cdef void _inherit(
        self, Cohort* merged, Cohort* target, Cohort* place, vector[Cohort*]& parts
    ) noexcept
    cdef int _mark_end(self, Window* window) except -1
