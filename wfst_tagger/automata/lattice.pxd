cimport cython
from libcpp.vector cimport vector


# The labels that a machine can read off an arc. Label 0 is the sentence boundary in each view,
# and -1 is a label that the corpus never had.
cpdef enum View:
    TAG = 0
    ENTRY = 1  # word, lemma and tag together: an entry of the lexicon
    COMMON_TAG = 2  # the tag if it is a common one, else the nearest that is
    POS = 3  # the tag's first sub-label
    WORD = 4  # the word in lower case
    ARC = 5  # the arc's own number in its lattice, from 1

cdef enum:
    VIEWS = 6
    NO_WORD_LABEL = -3  # on the arc of an empty slot

cdef struct Arc:
    float weight
    int labels[VIEWS]

# The arcs `first` to `end` of one word, which lead from one position to a later one.
cdef struct Slot:
    int source, target, first, end
    double weight  # of the word, whatever its reading
    float behind  # how far its target is behind its rivals, which narrows the beam there
    bint is_empty  # it is no word: it has one arc, which no machine reads


@cython.final
cdef class Lattice:
    cdef vector[Arc] arcs
    cdef vector[Slot] slots
    cdef readonly int more_views  # a design's or a constraint's, numbered from `VIEWS`
    cdef vector[int] all_labels  # if there are such: a row for each arc, with every view
    cdef vector[char] shut  # for each arc, whether a search leaves it out; empty if none does

    cdef void clear(self) noexcept nogil
    cdef void open_slot(self, int source, int target) noexcept nogil
    cdef Arc* add(self, size_t count) noexcept nogil
