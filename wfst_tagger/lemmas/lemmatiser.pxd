cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.ranker cimport Ranker
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.dictionaries.morphology cimport Morphology
from wfst_tagger.lexicon.cohort cimport Cohort
from wfst_tagger.lexicon.lexicon cimport Lexicon
from wfst_tagger.lexicon.listing cimport Listing

cdef enum:
    POS_BITS = 30  # of a set of parts of speech; further ones share them


@cython.final
cdef class KnownWords:
    cdef object sources
    cdef Morphology dictionary
    cdef Symbols raw
    cdef Ints raw_counts
    cdef Listing listing

    cdef int raw_band(self, const string& word) noexcept nogil
    cdef void classes(
        self, const string& word, bint has_capitals, vector[uint64_t]& found
    ) noexcept nogil
    cdef int listed_bits(self, const string& word, const int* pos_of) except -1 nogil
    cdef int _ask_lexicons(self, const string& word, const int* pos_of) except -1 with gil


@cython.final
cdef class Pieces:
    cdef object arrays
    cdef Symbols texts
    cdef Ints as_first, as_later, part_firsts, parts
    cdef string mark

    cdef void cut(
        self, const string& plain, const string& answer, vector[string]& found
    ) noexcept nogil
    cdef string recased(self, const string& marked, const string& cased) noexcept nogil
    cdef void describe(
        self, const string& marked, int tag, const string& answer, Ranker ranker
    ) noexcept nogil
    cdef int _uses(
        self, const char* piece, size_t size, bint is_first, const string& answer
    ) noexcept nogil


cdef struct Change:  # at the front of a word, or inside it
    int pos
    string old, new


@cython.final
cdef class LemmaTables:
    cdef object arrays
    cdef Symbols endings, affixes, known, heads
    cdef Ints firsts, edits, forms, spellings, pos_bits, support
    cdef string mark
    cdef bint combines_edits  # formats 1 and 2 do not, and lack the features that go with it
    cdef vector[Change] fronts, insides
    cdef Pieces pieces


cdef enum:
    REGULAR = 10  # lemmas that have an edit

# Stored models depend on these numbers.
cdef enum Kind:
    UNCHANGED = 1
    ANALYSED, SMALL, AS_WRITTEN, CAPITALISED, AS_KNOWN, COMPOUND, PIECES

# How an option was made: hashes of its edits, or a `Kind`. Those at the front and inside may be 0.
cdef struct EditScript:
    uint64_t ending, front, inside
    int support  # how many of the corpus's lemmas have the edit at the end

cdef struct Option:
    string text
    uint64_t hash
    EditScript script

# A tag, or a part of speech with a minus sign. Its key for an ending is its name, which is that
# number and a space, and then the ending.
cdef struct Group:
    string key
    size_t name_size
    uint64_t name_hash

# A place where a compound's mark may go, with the hashes of what is before and after it.
cdef struct Joint:
    size_t place
    uint64_t head, tail


@cython.final
cdef class Options:
    cdef LemmaTables tables
    cdef Lexicon lexicon
    cdef KnownWords known_words
    cdef const int* pos_of
    cdef vector[Option] at  # the first `size`; the others keep their memory for the next word
    cdef size_t size
    cdef string answer  # while learning: the plain lemma, which must not vouch for itself
    cdef vector[uint64_t] classes, late_bytes
    cdef vector[Joint] joints

    cdef int position(self, const string& text) noexcept nogil
    cdef int known(self, const string& plain, uint64_t hash) noexcept nogil
    cdef bint is_word(self, const string& plain, uint64_t hash) noexcept nogil
    cdef void propose(self, const string& text, Kind kind) noexcept nogil
    cdef int propose_edits(self, const string& word, size_t letter_count, int tag) except -1 nogil
    cdef void propose_compounds(self, const string& plain, const string& cased) noexcept nogil
    cdef inline string* _draft(self) noexcept nogil
    cdef void _keep_draft(self, EditScript script) noexcept nogil
    cdef void _edit_ending(self, const string& word, int tag, uint64_t front) noexcept nogil
    cdef bint _edit(self, const string& word, Group& group, int cut, uint64_t front) noexcept nogil
    cdef inline bint _has_made(self, uint64_t kind, uint64_t front) noexcept nogil
    cdef int _edit_inside(self, int pos) except -1 nogil
    cdef bint _is_lemma(self, const string& plain, int pos) except -1 nogil
    cdef void _find_joints(self, const string& plain) noexcept nogil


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
