"""The learned methods, as one extension. Each part uses only those above it."""

cimport cython
from libc.math cimport INFINITY, exp, fabs, round, sqrtf
from libc.stdint cimport int16_t, uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport as_floats, as_ints, mix, packed
from wfst_tagger.automata.keys cimport KeyIndex, prefetch
from wfst_tagger.automata.letters cimport decode
from wfst_tagger.lattices.builder cimport LatticeBuilder
from wfst_tagger.lexicon.cohort cimport Cohort
from wfst_tagger.scoring.learned cimport (
    EVIDENCE_KINDS, EVIDENCE_PER_READING, context_features, evidence, head_start, own_features,
)
from wfst_tagger.scoring.guided cimport STRETCH
from wfst_tagger.scoring.learned cimport UNITS_PER_NAT

from wfst_tagger.scoring.learned import laid_out

include "examples.pxi"
include "chain.pxi"
include "trellis.pxi"
include "crf.pxi"
include "perceptron.pxi"
include "easiest_first.pxi"
include "mean.pxi"
