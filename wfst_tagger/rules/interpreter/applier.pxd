cimport cython
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.contexts cimport Contexts
from wfst_tagger.rules.interpreter.editor cimport Editor
from wfst_tagger.rules.interpreter.binder cimport Binder
from wfst_tagger.rules.interpreter.linker cimport Linker
from wfst_tagger.rules.interpreter.reshaper cimport Reshaper
from wfst_tagger.rules.interpreter.tables cimport Rule, Tables
from wfst_tagger.rules.interpreter.window cimport Cohort


@cython.final
cdef class Applier:
    cdef Tables tables
    cdef Binder binder
    cdef Contexts contexts
    cdef Editor editor
    cdef Linker linker
    cdef Reshaper reshaper
    cdef vector[char] idle  # for each rule, whether it is left to the joint search
    cdef list states  # for each reading, what it bound and captured; or None
    cdef vector[Cohort*] reached  # by each context of the rule in hand
    cdef vector[Cohort*] edited  # the cohorts that have new tags
    cdef long clock  # counts the changes that rules have made
    cdef bint had_target  # the last cohort had a reading in the rule's target, or was not tried
    cdef bint delimited, in_final_pass
    cdef bint reshaped, moved  # the window has other cohorts now, or another order
    cdef int resume  # once it is reshaped: the position from which the rule goes on
    cdef int jump  # the rule to go on with, or -1

    cdef bint apply(self, int number, Cohort* cohort) except -1
    cdef bint _is_eligible(self, const Rule* rule, Cohort* cohort) noexcept
    cdef int _mark(self, const Rule* rule, Cohort* cohort) except -2
    cdef bint _contexts_hold(self, const Rule* rule, Cohort* cohort) except -1
    cdef bint _choose(self, int number, Cohort* cohort, int operation, bint failed) except -1
    cdef bint _act(self, int number, Cohort* cohort) except -1
    cdef bint _act_on_cohort(self, int number, Cohort* target) except -1
    cdef bint _reshape(self, int number, Cohort* target, Cohort* cohort) except -1
    cdef int _assign(self, const Rule* rule) except -1
    cdef int _recall(self, const Rule* rule, size_t reading) except -1
    cdef bint _run_block(self, int number, Cohort* cohort) except -1
    cdef vector[Cohort*] _targets_in_block(self, int number, Cohort* cohort) noexcept
