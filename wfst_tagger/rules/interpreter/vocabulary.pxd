cimport cython
from libcpp.deque cimport deque
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.interning cimport Interner
from wfst_tagger.rules.interpreter.tables cimport Tables
from wfst_tagger.rules.sets.matcher cimport Matcher, ReadingClass, verdict_on


cdef enum Measure:
    UNREAD = 0
    NO_NUMBER = -1
    RANGE = -2  # such as <W>5>

cdef struct Tag:
    string text
    vector[int] atoms  # those of the grammar that it satisfies
    bint is_form, is_lemma, is_secondary, is_mapping
    bint is_dependency, is_relation  # such as #2->1; or ID:2 and R:name:1
    int measure  # of a tag such as <W:5>: the tag that spells its name; or a `Measure`
    double value

# The tags of a reading at one level. Equal readings share one.
cdef struct Analysis:
    vector[int] tags  # in order, with the word form
    int lemma, mapping  # tags, or -1
    int plain  # the same number for the same set of tags, mapping aside; -1 until it is asked for
    ReadingClass* reading_class


@cython.final
cdef class Vocabulary:
    cdef Tables tables
    cdef Matcher matcher
    cdef deque[Tag] tags
    cdef deque[Analysis] analyses
    cdef Interner tag_numbers, analysis_numbers, plain_numbers
    cdef string key
    cdef size_t size  # roughly, in bytes
    cdef int start_tag, end_tag

    cdef int tag(self, const string& text) except -1
    cdef Analysis* analysis(self, const vector[int]& tags, int lemma) except NULL
    cdef int plain(self, Analysis* analysis) except -1
    cdef int measure(self, int tag) except? -1
    cdef list texts(self, const vector[int]& tags)
    cdef vector[int]* rules_for(self, Analysis* analysis) except NULL


cdef inline int verdict(Vocabulary words, int number, Analysis* analysis) noexcept:
    """Whether a set holds a reading with this analysis."""
    return verdict_on(words.matcher, number, analysis.reading_class)
