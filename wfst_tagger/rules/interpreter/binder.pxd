cimport cython
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.graph cimport Graph
from wfst_tagger.rules.interpreter.tables cimport Tables
from wfst_tagger.rules.interpreter.vocabulary cimport Analysis, Vocabulary, verdict
from wfst_tagger.rules.interpreter.window cimport Cohort, Reading
from wfst_tagger.rules.sets.matcher cimport CAPTURES, MAYBE, YES


cdef struct Binding:
    int set  # a list under $$, or a set with &&
    int value  # the list's member, or one of the subsets

# A WITH whose block is running.
cdef struct Frame:
    Cohort* target
    Cohort* mark
    vector[Cohort*] contexts


@cython.final
cdef class Binder:
    cdef Tables tables
    cdef Vocabulary words
    cdef Graph graph
    cdef object variables
    cdef vector[Binding] bindings  # the latest counts
    cdef int same[3]  # the lemma, the form and the secondary tag that $$ has met
    cdef list captures
    cdef bint capturing  # the rule in hand has a use for captures
    cdef Analysis* basic  # of the reading that the rule is tried on
    cdef Cohort* target
    cdef Cohort* mark
    cdef Cohort* attached
    cdef Cohort* left  # the parentheses that were opened last
    cdef Cohort* right
    cdef vector[Frame] frames
    cdef int depth

    cdef int begin(self, Cohort* cohort, Analysis* analysis) except -1
    cdef Analysis* at_level(self, Reading* reading, int level) except? NULL
    cdef bint evaluate(
        self, int number, Analysis* analysis, Cohort* cohort, bint unifying
    ) except -1
    cdef int tags_in(self, int number, vector[int]& atoms, bint unifying) except -1
    cdef int tag_to_write(self, int atom) except -1
    cdef int tag_matching(self, int atom, Analysis* analysis, Cohort* cohort) except -2
    cdef int _is_extreme(self, int atom, Analysis* analysis, Cohort* cohort) except -1
    cdef Cohort* context_named(self, int atom) noexcept
    cdef int bound(self, int number) noexcept
    cdef bint _list(self, int number, Analysis* analysis, Cohort* cohort, bint unifying) except -1
    cdef bint _expression(
        self, int number, Analysis* analysis, Cohort* cohort, bint unifying
    ) except -1
    cdef bint _subsets(
        self, int number, Analysis* analysis, Cohort* cohort, bint unifying
    ) except -1
    cdef bint _atom(self, int atom, Analysis* analysis, Cohort* cohort, bint unifying) except -1
    cdef bint _same(self, int kind, Analysis* analysis, Cohort* cohort) noexcept
    cdef bint _captured(self, atom, list tags, Cohort* cohort) except -1
    cdef object expanded(self, int atom)


cdef inline bint holds(Binder binder, int number, Analysis* analysis, Cohort* cohort) except -1:
    """Whether a set holds a reading of this cohort. It may bind and capture."""
    cdef int found = verdict(binder.words, number, analysis)
    if found == YES and binder.capturing and binder.tables.sets[number].traits & CAPTURES:
        found = MAYBE
    return binder.evaluate(number, analysis, cohort, False) if found == MAYBE else found == YES


cdef inline Reading* level_of(Reading* reading, int level) noexcept:
    """Sub-readings count from 1 below the reading, or from -1 at the deepest. NULL if none."""
    cdef Reading* below = reading
    if level < 0 and reading.below == NULL:
        return NULL
    if level < 0:
        while below != NULL:
            below, level = below.below, level + 1
    while level > 0 and reading != NULL:
        reading, level = reading.below, level - 1
    return reading
