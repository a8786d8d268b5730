cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.ranker cimport Ranker
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.lexicon.lexicon cimport Lexicon
from wfst_tagger.lexicon.cohort cimport Cohort


@cython.final
cdef class LemmaTables:
    cdef object arrays
    cdef Symbols endings, affixes, known, heads
    cdef Ints firsts, edits, forms, spellings, pos_bits
    cdef string mark


@cython.final
cdef class Lemmatiser:
    cdef LemmaTables tables
    cdef Lexicon lexicon
    cdef readonly Ranker ranker
    cdef const int* pos_of
    cdef vector[string] options, analysed
    cdef vector[uint64_t] kinds, suffixes
    cdef vector[int] letters, form_letters
    cdef string answer  # while learning: the plain lemma, which must not vouch for itself

    cdef string lemma(self, const Cohort& word, int tag) noexcept nogil
    cdef void learn(self, const Cohort& word, int tag, const string& lemma) noexcept nogil
    cdef string _plain(self, const string& lemma) noexcept nogil
    cdef void _propose(self, const string& option, uint64_t kind) noexcept nogil
    cdef bint _edit(self, const Cohort& word, int group, int cut) noexcept nogil
    cdef int _known(self, const string& plain) noexcept nogil
    cdef void _list_plain(self, const Cohort& word, int tag) noexcept nogil
    cdef void _list_spellings(self, const Cohort& word, int tag, string plain) noexcept nogil
    cdef void _list_compounds(self, const string& plain, const string& cased) noexcept nogil
