cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.lemmas.known cimport KnownWords
from wfst_tagger.lemmas.tables cimport LemmaTables
from wfst_tagger.lexicon.lexicon cimport Lexicon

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
