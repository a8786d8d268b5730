# distutils: extra_compile_args = -O2
"""The interpreter of CG-3. Its parts are one extension, which compiles much faster than many.

Each part uses only those above it. They share one namespace, and the imports here.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport (
    binary_search, count, find, lower_bound, remove, reverse, search, stable_sort, unique,
)
from libcpp.deque cimport deque
from libcpp.string cimport string, to_string
from libcpp.unordered_map cimport unordered_map
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.interning cimport Interner, interned
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.formats.streams cimport fields as f
from wfst_tagger.formats.streams.fields cimport Field, StreamBatch
from wfst_tagger.formats.streams.stream cimport Passage, Stream
from wfst_tagger.rules.sets.matcher cimport (
    MAYBE, NO, YES, CompiledSets, Matcher, ReadingClass, Run, Set, is_form, is_quoted,
    is_secondary, sort_distinct, verdict_on,
)
from wfst_tagger.rules.syntax cimport numbers as n
from wfst_tagger.rules.syntax cimport positions as p

import re

from wfst_tagger import limits
from wfst_tagger.automata.tables import part
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.rules.interpreter.variables import Variables
from wfst_tagger.rules.readings import Outcome
from wfst_tagger.rules.sets import matching
from wfst_tagger.rules.syntax.tags import comparison, kind_of, precedence, text_of
from wfst_tagger.sentence import Level

include "tables.pxi"
include "vocabulary.pxi"
include "window.pxi"
include "graph.pxi"
include "binder.pxi"
include "relatives.pxi"
include "contexts.pxi"
include "editor.pxi"
include "linker.pxi"
include "reshaper.pxi"
include "applier.pxi"
include "runner.pxi"
include "driver.pxi"
include "output.pxi"
include "batches.pxi"
include "sentences.pxi"
