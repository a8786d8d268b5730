"""The tokeniser's inner loops, as one extension. Each part uses only those above it."""

cimport cython
from libc.math cimport INFINITY, exp, fabs, log, sqrt
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport floats, mix, packed
from wfst_tagger.automata.interning cimport Interner, interned
from wfst_tagger.automata.letters cimport append, category, lower, starts_letter
from wfst_tagger.automata.ranker cimport Ranker, is_hidden
from wfst_tagger.formats.batch cimport (
    CUT, NO_ORIGIN, ONE_SPACE, PARAGRAPH, RAW_SENTENCE, Batch, SentenceRow, Span, WordRow, find,
    new_word,
)
from wfst_tagger.lexicon cimport cohort as shapes
from wfst_tagger.lexicon.lexicon cimport ContextTrie, Lexicon
from wfst_tagger.lexicon.listing cimport Listing, list_lexicons, may_list

import re
import zlib
from functools import lru_cache
from unicodedata import category as unicode_category, name as unicode_name

from wfst_tagger import limits, typography
from wfst_tagger.tokenising.uncut import ADDRESS, uncut

include "spans.pxi"
include "passage.pxi"
include "token_ends.pxi"
include "tokens.pxi"
include "pairs.pxi"
include "end_priors.pxi"
include "sure_ends.pxi"
include "dialogue.pxi"
include "end_features.pxi"
include "sentence_ends.pxi"
include "segmenter.pxi"
include "assembly.pxi"
