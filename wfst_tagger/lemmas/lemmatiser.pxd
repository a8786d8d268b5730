cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.ranker cimport Ranker
from wfst_tagger.lemmas.known cimport KnownWords
from wfst_tagger.lemmas.options cimport Option, Options
from wfst_tagger.lemmas.tables cimport LemmaTables
from wfst_tagger.lexicon.cohort cimport Cohort
from wfst_tagger.lexicon.lexicon cimport Lexicon


@cython.final
cdef class Lemmatiser:
    cdef LemmaTables tables
    cdef Lexicon lexicon
    cdef readonly Ranker ranker
    cdef Options options
    cdef KnownWords known_words
    cdef vector[string] analysed  # the plain lemma of each analysis
    cdef vector[uint64_t] suffixes, classes
    cdef string answer_spelling  # while learning
    cdef string plain, as_written, capitalised, as_known
    cdef vector[int] letters, form_letters

    cdef const string* lemma(self, const Cohort& word, int tag) except NULL nogil
    cdef int learn(self, const Cohort& word, int tag, const string& lemma) except -1 nogil
    cdef string _plain(self, const string& lemma) noexcept nogil
    cdef int _list_plain(self, const Cohort& word, int tag) except -1 nogil
    cdef int _describe_plain(self, const Cohort& word, size_t number, int tag) except -1 nogil
    cdef void _describe_script(
        self, const Cohort& word, size_t number, int tag, int attested
    ) noexcept nogil
    cdef void _list_spellings(self, const Cohort& word, int tag) noexcept nogil
    cdef void _describe_spelling(
        self, const Cohort& word, const Option& option, int tag, bint is_known
    ) noexcept nogil
    cdef bint _is_acronym(self, const Cohort& word, uint64_t hash) noexcept nogil
