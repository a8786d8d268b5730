from libc.math cimport llrint
from libc.string cimport memchr
from libcpp cimport bool
from libcpp.string cimport string
from libcpp.vector cimport vector


cdef struct Span:
    int start, end

cdef enum:
    ONE_SPACE = -1  # as the start of what follows a word
    NO_ORIGIN = -1

cdef enum Stage:
    GIVEN_AS_WORDS
    PARAGRAPH  # raw text, to be cut into sentences
    RAW_SENTENCE  # raw text, to be cut into words
    CUT  # so its words have offsets

cdef struct WordRow:
    Span form, space  # in the text; and what follows it there
    Span token  # as it was written, if that is several words and this is the first
    int token_words
    bool is_guessed  # no source of readings knew it
    long line
    long start, end  # in characters of raw text

cdef struct SentenceRow:
    int first_word, end_word, first_tagging, end_tagging
    Span source  # its raw text; or what its own format gives back round the words
    int origin  # the record, row or block that it came from, as its reader counts them
    Stage stage
    bool opens_paragraph, opens_passage
    long offset  # of its passage of raw text
    long line, number

cdef struct TaggingRow:
    int first_word, first_result, size, breaches
    double cost

cdef struct Result:
    Span lemma  # in `Batch.lemmas`
    int tag  # in `Batch.tags`
    int choice  # among the readings that came with the word, or -1
    double confidence  # or -1


cdef class Batch:
    cdef readonly str file
    cdef public str document
    cdef public bint opens_document
    cdef readonly bint has_raw_text  # that is not yet cut
    cdef string text
    cdef vector[WordRow] words
    cdef vector[SentenceRow] sentences
    cdef int first_open  # the first word of the sentence that is being read
    cdef readonly list readings, annotation, rows
    # The worker's columns.
    cdef vector[TaggingRow] taggings
    cdef vector[Result] results
    cdef string lemmas
    cdef list tags

    cdef Span add_text(self, const char* text, size_t size) noexcept nogil
    cdef Span add_str(self, str text) except *
    cdef str str_at(self, Span span)
    cdef WordRow* add_form(self, Span form, long line) except NULL
    cdef SentenceRow* close_sentence(self, Span source) noexcept
    cdef void spell_out(self, const SentenceRow& sentence, string& out) noexcept

    cdef inline void copy(self, int start, int end, string& out) noexcept nogil:
        out.append(self.text.data() + start, end - start)

    cdef inline void copy_lemma(self, const Result& result, string& out) noexcept nogil:
        """Or `_`, if it has none."""
        if result.lemma.start == result.lemma.end:
            out.push_back(b"_")
        out.append(self.lemmas.data() + result.lemma.start, result.lemma.end - result.lemma.start)


cdef inline WordRow new_word(Span form, long line) noexcept nogil:
    return WordRow(
        form=form, space=Span(ONE_SPACE, 0), token=Span(0, 0), token_words=0, is_guessed=False,
        line=line, start=0, end=0,
    )


cdef inline int find(const char* text, int start, int end, char wanted) noexcept nogil:
    cdef const char* found = <const char*>memchr(text + start, wanted, end - start)
    return found - text if found != NULL else end


cdef inline void add_integer(string& out, unsigned long long number) noexcept nogil:
    if number > 9:
        add_integer(out, number // 10)
    out.push_back(<char>(ord("0") + number % 10))


cdef inline void add_decimal(string& out, double number, bint is_trimmed) noexcept nogil:
    """With four decimals; or trimmed of the zeros at its end, as Python writes it."""
    cdef long long units = llrint(abs(number) * 10_000)
    cdef int place = 1000
    if number < 0:
        out.push_back(b"-")
    add_integer(out, units // 10_000)
    out.push_back(b".")
    while place and (place == 1000 or not is_trimmed or units % (10 * place)):
        out.push_back(<char>(ord("0") + units // place % 10))
        place //= 10
