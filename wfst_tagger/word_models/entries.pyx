"""The lines of an ARPA file that list n-grams: a log probability, words, and perhaps a backoff."""

cimport cython
from cpython.conversion cimport PyOS_string_to_double
from libc.math cimport M_LN10, NAN, isnan
from libcpp.string_view cimport string_view
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport as_floats, as_ints
from wfst_tagger.automata.interning cimport Interner, interned

from wfst_tagger.errors import excerpt
from wfst_tagger.word_models.marks import IMPOSSIBLE_COST

# Of a logarithm. Below the negative of this, a tool has spelt "minus infinity" in digits.
cdef double LARGEST_MAGNITUDE = 1e9


cdef inline bint is_gap(char byte) noexcept:
    """Any other space, such as U+00A0, belongs to a word."""
    return byte == c" " or byte == c"\t"


cdef str text_of(string_view field):
    return field.data()[:field.size()].decode("utf-8", "replace")


cdef double number_in(string_view field) except? -1:
    """NaN if it is none. Unlike `strtod`, this is the same in every locale."""
    cdef char* end
    cdef double number
    try:
        number = PyOS_string_to_double(field.data(), &end, NULL)
    except ValueError:
        return NAN
    return number if end == field.data() + field.size() and number <= LARGEST_MAGNITUDE else NAN


cdef double cost_of(double logarithm) except? -1:
    """It is always finite, since a search subtracts one cost from another."""
    return IMPOSSIBLE_COST if logarithm < -LARGEST_MAGNITUDE else -M_LN10 * logarithm


@cython.final
cdef class EntryReader:
    """It gathers one section after another, from the unigrams up to a model's order."""

    cdef public long long line  # the number of the next to be read
    cdef readonly list vocabulary
    cdef object source
    cdef size_t order, length
    cdef Interner numbers  # of the words in `vocabulary`
    cdef vector[string_view] fields
    cdef vector[int] words, lines
    cdef vector[float] costs, backoff_costs

    def __init__(self, object source, size_t order):
        self.source, self.order, self.length, self.vocabulary = source, order, 1, []

    def read(self, bytes block, size_t start):
        """Take entries up to a line that opens with a backslash, and say where that starts.

        If there is none, it is the length of the block, which must end with a line's end.
        """
        if not block.endswith(b"\n"):
            raise ValueError("the block ends within a line")
        cdef const char* text = block
        cdef size_t following, size = len(block)
        while start < size:
            following = self.split(text + start) - text
            if not self.fields.empty():
                if self.fields[0][0] == c"\\":
                    break
                self.add_entry()
            start = following
            self.line += 1
        return start

    def end_section(self):
        """Its words, costs, backoff costs and line numbers. The next one's n-grams are longer."""
        section = (
            as_ints(self.words),
            as_floats(self.costs),
            as_floats(self.backoff_costs),
            as_ints(self.lines),
        )
        self.words.clear()
        self.costs.clear()
        self.backoff_costs.clear()
        self.lines.clear()
        self.length += 1
        return section

    cdef const char* split(self, const char* text) noexcept:
        """Find the fields of a line, and give the start of the next."""
        cdef const char* start
        self.fields.clear()
        while True:
            while is_gap(text[0]):
                text += 1
            if text[0] == c"\n":
                return text + 1
            start = text
            while text[0] != c"\n" and not is_gap(text[0]):
                text += 1
            self.fields.push_back(string_view(start, text - start))

    cdef int add_entry(self) except -1:
        cdef size_t place, count = self.fields.size()
        if not self.length + 1 <= count <= self.length + 2:
            raise self.error(
                f"a {self.length}-gram has {self.length + 1} fields, or {self.length + 2} with a "
                f"backoff, but this line has {count}"
            )
        self.costs.push_back(self.probability_cost(self.fields[0]))
        for place in range(1, self.length + 1):
            self.words.push_back(self.word_number(self.fields[place]))
        if count == self.length + 2:
            self.backoff_costs.push_back(self.backoff_cost(self.fields.back()))
        else:
            self.backoff_costs.push_back(0)
        self.lines.push_back(self.line)

    cdef double probability_cost(self, string_view field) except? -1:
        cdef double logarithm = number_in(field)
        if isnan(logarithm):
            raise self.error(f"the log probability {excerpt(text_of(field))} is not a number")
        if logarithm > 0:
            raise self.error(
                f"the log probability {excerpt(text_of(field))} is positive, so the probability "
                "is above 1; if rounding did that, write 0"
            )
        return cost_of(logarithm)

    cdef double backoff_cost(self, string_view field) except? -1:
        cdef double logarithm = number_in(field)
        if self.length == self.order and logarithm != 0:
            raise self.error(
                f"{excerpt(text_of(field))} is a field too many: a {self.length}-gram has "
                f"{self.length + 1} fields, and no backoff in a model of order {self.order}"
            )
        if isnan(logarithm):
            raise self.error(
                f"the backoff {excerpt(text_of(field))} is not a number, or else it is a field "
                f"too many for a {self.length}-gram"
            )
        return cost_of(logarithm)

    cdef int word_number(self, string_view field) except -1:
        cdef int number = interned(self.numbers, field.data(), field.size())
        if number == len(self.vocabulary):
            if self.length > 1:
                raise self.error(f"the word {excerpt(text_of(field))} is not among the unigrams")
            self.vocabulary.append(text_of(field))
        return number

    cdef object error(self, str cause):
        return self.source.error(self.line, cause)
