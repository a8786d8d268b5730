from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.binder cimport Binder
from wfst_tagger.rules.interpreter.graph cimport Graph
from wfst_tagger.rules.interpreter.tables cimport Test
from wfst_tagger.rules.interpreter.window cimport Cohort


cdef vector[Cohort*] line(Graph graph, const Test* test, Cohort* cohort) noexcept
cdef vector[Cohort*] kin(Graph graph, const Test* test, Cohort* cohort) noexcept
cdef vector[Cohort*] related(Binder binder, const Test* test, Cohort* cohort) except *
