cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.ranker cimport Ranker
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.lemmas.known cimport KnownWords
from wfst_tagger.lemmas.pieces cimport Pieces
from wfst_tagger.lexicon.lexicon cimport Lexicon
from wfst_tagger.lexicon.cohort cimport Cohort


cdef struct Change:  # at the front of a word, or inside it
    int pos
    string old, new


# How an option was made: hashes of its edits. Those at the front and inside may be 0.
cdef struct Making:
    uint64_t ending, front, inside
    int support  # how many of the corpus's lemmas have the edit at the end


@cython.final
cdef class LemmaTables:
    cdef object arrays
    cdef Symbols endings, affixes, known, heads
    cdef Ints firsts, edits, forms, spellings, pos_bits, support
    cdef string mark
    cdef bint combines_edits  # formats 1 and 2 do not, and lack the features that go with it
    cdef vector[Change] fronts, insides
    cdef Pieces pieces


@cython.final
cdef class Lemmatiser:
    cdef LemmaTables tables
    cdef Lexicon lexicon
    cdef readonly Ranker ranker
    cdef const int* pos_of
    cdef vector[string] options, analysed
    cdef KnownWords known_words
    cdef vector[Making] kinds
    cdef vector[uint64_t] suffixes, classes
    cdef string answer_spelling
    cdef vector[int] letters, form_letters
    cdef string answer  # while learning: the plain lemma, which must not vouch for itself

    cdef string lemma(self, const Cohort& word, int tag) noexcept nogil
    cdef void learn(self, const Cohort& word, int tag, const string& lemma) noexcept nogil
    cdef string _plain(self, const string& lemma) noexcept nogil
    cdef void _propose(self, const string& option, Making making) noexcept nogil
    cdef bint _edit(self, const string& word, int group, int cut, uint64_t front) noexcept nogil
    cdef void _edit_ending(self, const string& word, int tag, uint64_t front) noexcept nogil
    cdef void _edit_inside(self, int pos) noexcept nogil
    cdef bint _is_word(self, const string& option) noexcept nogil
    cdef bint _is_acronym(self, const Cohort& word, const string& plain) noexcept nogil
    cdef bint _is_lemma(self, const string& option, int pos) noexcept nogil
    cdef void _describe_making(
        self, const Cohort& word, size_t option, int tag, int standing
    ) noexcept nogil
    cdef int _known(self, const string& plain) noexcept nogil
    cdef void _list_plain(self, const Cohort& word, int tag) noexcept nogil
    cdef void _list_spellings(self, const Cohort& word, int tag, string plain) noexcept nogil
    cdef void _list_compounds(self, const string& plain, const string& cased) noexcept nogil
