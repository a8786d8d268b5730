"""CoNLL-U. Tagging changes LEMMA, UPOS, XPOS and FEATS, and no other byte. One pass each way."""

import re
from functools import lru_cache, partial

from libc.string cimport memcmp
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.formats.batch cimport (
    CUT, ONE_SPACE, Batch, Result, SentenceRow, Span, TaggingRow, WordRow, add_decimal, add_integer,
    find,
)

from wfst_tagger.errors import error_at, excerpt
from wfst_tagger.formats.base import BATCH_BYTES, by_blocks
from wfst_tagger.formats.conllu_plus import Table
from wfst_tagger.sentence import Tag, composed


cdef class ConlluBatch(Batch):
    """A sentence's source is its lines, tidied, and in the standard columns."""

    cdef object plus  # the file's own columns, if they are others
    cdef dict plus_rows  # as they came, by line


include "conllu_reader.pxi"
include "conllu_writer.pxi"


cdef inline bint starts_with(const char* text, int size, const char* start, int letters) noexcept:
    return size >= letters and memcmp(text, start, letters) == 0
