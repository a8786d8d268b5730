"""The weights of a linear-chain model, for every learned method."""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from wfst_tagger.training.learned.examples cimport Choice, Examples, Span, Token


cdef enum:
    SPARSE_ROW = 32  # a longer row is laid out in full

cdef struct Weight:
    float value
    float history  # AdaGrad's sum of squares, or the perceptron's sum for averaging

cdef struct Cell:
    int part
    Weight weight

cdef struct Row:
    vector[Cell] cells
    size_t full  # 1 + where it starts in `Chain.values`, once it is laid out in full

# A choice that survived pruning.
cdef struct Survivor:
    int choice  # among its token's; -1 for the sentence boundary
    int common, pos
    float score
    bint allowed


@cython.final
cdef class Chain:
    cdef Examples examples
    cdef vector[Token] tokens  # its own copies, since it retires choices
    cdef vector[Choice] choices
    cdef int part_count, order
    cdef bint averaged, training
    cdef float rate, dropout, clock, averaging
    cdef uint64_t random
    cdef vector[Row] rows
    cdef vector[float] values, histories  # of the rows that are laid out in full
    cdef vector[Weight] evidence, pairs, skips, triples
    cdef vector[vector[int]] common_parts, common_labels
    cdef vector[float] sums, gradient_of
    cdef vector[int] wanted, is_wanted
    cdef vector[size_t] full_rows
    cdef vector[char] dropped

    cdef uint64_t draw(self) noexcept nogil
    cdef void begin(self, const Span& sentence, bint training) noexcept nogil
    cdef void _fetch_ahead(self, const int* features) noexcept nogil
    cdef void score(self, const Span& sentence, int at, vector[float]& scores) noexcept nogil
    cdef float pair(self, const Survivor& one, const Survivor& two) noexcept nogil
    cdef float skip(self, const Survivor& one, const Survivor& three) noexcept nogil
    cdef float triple(self, Survivor one, Survivor two, Survivor three) noexcept nogil
    cdef void push(self, Span sentence, int at, const vector[float]& gradients) noexcept nogil
    cdef void push_pair(self, Survivor one, Survivor two, float gradient) noexcept nogil
    cdef void push_skip(self, Survivor one, Survivor three, float gradient) noexcept nogil
    cdef void push_triple(
        self, const Survivor& one, const Survivor& two, const Survivor& three, float gradient
    ) noexcept nogil
    cdef void _move(self, float* value, float* history, float gradient) noexcept nogil
    cdef void _push_row(self, Row* row) noexcept nogil
    cdef void retire(self, int at, vector[float]& scores) noexcept nogil
    cdef void _nudge(self, Weight* weight, float gradient) noexcept nogil
    cdef float _value(self, const Weight& weight) noexcept nogil
