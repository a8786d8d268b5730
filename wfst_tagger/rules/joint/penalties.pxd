from libcpp.vector cimport vector

from wfst_tagger.automata.lattice cimport Lattice
from wfst_tagger.automata.machine cimport State
from wfst_tagger.rules.joint.diagrams cimport Diagrams


cdef enum:
    START = 1  # state 0 is done with the word

cdef struct Penalty:
    int word, rule  # the rule is -1 for the hard ones
    vector[State] states
    vector[int] labels, targets
    vector[float] weights

cdef void build_penalty(
    Penalty* penalty, Diagrams diagrams, int root, Lattice lattice, float weight
) noexcept nogil
cdef object as_machine(Penalty* penalty, str name)
