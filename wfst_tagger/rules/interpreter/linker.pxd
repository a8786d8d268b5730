cimport cython

from wfst_tagger.rules.interpreter.binder cimport Binder
from wfst_tagger.rules.interpreter.contexts cimport Contexts
from wfst_tagger.rules.interpreter.editor cimport Editor
from wfst_tagger.rules.interpreter.graph cimport Graph
from wfst_tagger.rules.interpreter.tables cimport Rule, Tables, Test
from wfst_tagger.rules.interpreter.window cimport Cohort


cdef struct Partner:
    Cohort* cohort  # NULL if the first test finds none
    bint passes  # the other tests
    bint is_last  # a barrier stood there


@cython.final
cdef class Linker:
    cdef Tables tables
    cdef Binder binder
    cdef Contexts contexts
    cdef Editor editor
    cdef Graph graph

    cdef Partner partner(self, const Rule* rule, const Test* finder, Cohort* start) except *
    cdef bint link(self, int number, Cohort* cohort) except -1
    cdef int switch_parent(self, int number, Cohort* child) except -1
    cdef bint _relate(self, const Rule* rule, int names, Cohort* cohort, Cohort* other) except -1
