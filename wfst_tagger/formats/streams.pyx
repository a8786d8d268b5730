"""`cg` and `apertium` from bytes to bytes, for text in which nothing is out of the ordinary.

As in `columns.pyx`, the format's own reader deals with any other. Sentences end where it would
end them. Scanning and writing are each one pass over the bytes.
"""

from libc.string cimport memcmp
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.letters cimport category, decode
from wfst_tagger.formats.batch cimport Batch, Choice, Token, find, words_so_far

from wfst_tagger import limits
from wfst_tagger.formats.base import STOPS

cdef extern from "Python.h" nogil:
    bint Py_UNICODE_ISSPACE(int letter)

cdef int LONGEST_WORD = limits.WORD_LETTERS, MOST_WORDS = limits.RAW_SENTENCE_WORDS
cdef int MOST_READINGS = limits.READINGS_PER_WORD
cdef vector[int] stops = [ord(stop) for stop in STOPS]
cdef string COMMAND = b"<STREAMCMD:", FLUSH = b"<STREAMCMD:FLUSH>"


def scan(bytes text not None, bint is_cg, bint is_last, parse):
    """The text's whole sentences as a `Batch`, or None. If it `is_last`, all are whole."""
    cdef Batch batch = Batch(text, parse)
    cdef int size = len(text)
    cdef bint ordinary
    batch.size, batch.has_escapes = 0, not is_cg
    with nogil:
        ordinary = scan_cg(batch, size, is_last) if is_cg else scan_apertium(batch, size, is_last)
        if is_last:
            end_sentence(batch, size)
        batch.tokens.resize(batch.sentence_ends.back() if batch.sentence_ends.size() else 0)
    return batch if ordinary else None


cdef inline void end_sentence(Batch batch, int at) noexcept nogil:
    if words_so_far(batch):
        batch.sentence_ends.push_back(batch.tokens.size())
    batch.size = at


cdef inline bint add_token(Batch batch, int start, int end) noexcept nogil:
    cdef int first = batch.choices.size()
    batch.tokens.push_back(Token(start, end, 0, 0, first, first, -1))
    return 0 < end - start <= LONGEST_WORD


cdef inline bint add_choice(Batch batch, Choice choice) noexcept nogil:
    cdef Token* token = &batch.tokens.back()
    batch.choices.push_back(choice)
    token.end_choice += 1
    return token.end_choice - token.first_choice <= MOST_READINGS


cdef bint follows_stop(Batch batch, int start, int end) noexcept nogil:
    """Whether this form starts with a capital, and the one before it is made of stops."""
    cdef vector[int] letters
    cdef int letter, stop
    if b"a" <= batch.start[start] <= b"z" or b"A" <= batch.start[batch.tokens.back().start] <= b"z":
        return False
    decode(batch.form(batch.tokens.back()), letters)
    for letter in letters:
        for stop in stops:
            if letter == stop:
                break
        else:
            return False
    decode(string(batch.start + start, end - start), letters)
    return letters.size() and category(letters[0]) == ord("X")


cdef inline bint is_lone_quote(const char* text, int at, int end) noexcept nogil:
    """`cg-conv` leaves these between words. They are text, and open no lemma."""
    return text[at + 1] == b" " and find(text, at + 1, end, b'"') == end


cdef bint opens_with_space(const char* text, int size) noexcept nogil:
    """Of any kind, such as a no-break space."""
    cdef vector[int] letters
    decode(string(text, size), letters)
    return letters[0] < 33 or Py_UNICODE_ISSPACE(letters[0])


cdef bint scan_cg(Batch batch, int size, bint is_last) noexcept nogil:
    """A word's readings stand together, and any text comes after them."""
    cdef const char* text = batch.start
    cdef int start = 0, end, at, close, depth = 0, readings_end = -1
    while start < size:
        end, at = find(text, start, size, b"\n"), start
        if end == size:
            return not is_last
        while text[at] == b" " or text[at] == b"\t":
            at += 1
        if at == end or end - start > 11 and not memcmp(text + start, COMMAND.data(), 11):
            if at < end and string(text + start, end - start) != FLUSH:
                return False
            end_sentence(batch, end + 1)
        elif at == start and text[at] == b'"' and text[at + 1] == b"<":
            close = at + 2
            while close < end and not (
                text[close] == b">" and text[close + 1] == b'"' and text[close + 2] in b" \t\n"
            ):
                close += 1
            if words_so_far(batch):
                if words_so_far(batch) >= MOST_WORDS or follows_stop(batch, at + 2, close):
                    end_sentence(batch, start)
            if close == end or not add_token(batch, at + 2, close):
                return False
            readings_end, depth = end + 1, 0
        elif not words_so_far(batch):
            batch.size = end + 1
        elif text[at] == b'"' and start < at < end - 1 and not is_lone_quote(text, at, end):
            close = find(text, at + 1, end, b'"')
            if start != readings_end or close == end:
                return False
            if find(text, close + 1, end, b'"') < end or text[close + 1] not in b" \n" or (
                find(text, at, close, b"\t") < close
            ):
                close = at + 1
            if depth and at - start > depth:
                batch.choices.back().end = end + 1
            elif not add_choice(batch, Choice(start, end + 1, at + 1, close)):
                return False
            else:
                depth = at - start
            readings_end = end + 1
        elif opens_with_space(text + at, end - at):
            return False
        start = end + 1
    return True


cdef inline int unescaped(const char* text, int at, int size, char one, char other) noexcept nogil:
    """Where either sign next stands with no backslash before it, or a NUL, or the end."""
    while at < size and text[at] != one and text[at] != other and text[at]:
        at += 2 if text[at] == b"\\" else 1
    return min(at, size)


cdef bint scan_apertium(Batch batch, int size, bint is_last) noexcept nogil:
    cdef const char* text = batch.start
    cdef int at = 0, end
    cdef bint on_blank_line = False, ends
    while at < size:
        end, ends = at, text[at] == 0 or text[at] == b"\n" and on_blank_line
        if text[at] == b"^":
            end = unescaped(text, at + 1, size, b"$", b"^")
            if end < size and (text[end] != b"$" or not scan_unit(batch, at + 1, end)):
                return False
            ends = words_so_far(batch) >= MOST_WORDS
            ends |= string(text + at, end - at).find(b"<sent>") < <size_t>size
        elif text[at] == b"[":
            end = unescaped(text, at + 1, size, b"]", b"]")
            end += end < size and text[end] != 0 and text[at + 1] == b"["
            if end < size and text[end] != b"]":
                return False
        elif text[at] == b"\\":
            end += 1
        if end >= size:
            return not is_last
        on_blank_line = text[at] == b"\n" or on_blank_line and text[at] in b" \t"
        at = end + 1
        if ends or not words_so_far(batch):
            end_sentence(batch, at)
    return True


cdef bint scan_unit(Batch batch, int start, int end) noexcept nogil:
    cdef const char* text = batch.start
    cdef int at = unescaped(text, start, end, b"/", b"/"), close, lemma
    if at == end or not add_token(batch, start, at):
        return False
    while at < end:
        close, lemma = unescaped(text, at + 1, end, b"/", b"/"), at + 1
        while lemma < close and text[lemma] not in b"<>\\[@+":
            lemma += 1
        lemma = lemma if lemma == close or text[lemma] == b"<" else at + 1
        if not add_choice(batch, Choice(at, close, at + 1, lemma)):
            return False
        at = close
    return True


def write(Batch batch not None, bint with_surface, labels):
    """The text with one choice for each token. One of CG-3 that has none gets a reading of the
    model's, whose tags are the `labels` of its number.
    """
    cdef const char* text = batch.start
    cdef int copied = 0, lemma = 0, end
    cdef Token token
    cdef Choice choice
    cdef string out
    with nogil:
        for token in batch.tokens:
            if token.first_choice == token.end_choice:
                end = find(text, token.end, batch.size, b"\n") + 1
                out.append(text + copied, end - copied).append(b'\t"')
                if token.lemma_end == lemma:
                    out.append(batch.form(token))
                out.append(batch.lemmas.data() + lemma, token.lemma_end - lemma)
                with gil:
                    out.append(<string>f'" {labels(token.tag)}\n'.encode())
                copied = end
            else:
                end = batch.choices[token.first_choice].start if with_surface else token.start
                choice = batch.choices[token.first_choice + max(token.chosen, 0)]
                choice.start += not with_surface
                out.append(text + copied, end - copied)
                out.append(text + choice.start, choice.end - choice.start)
                copied = batch.choices[token.end_choice - 1].end
            lemma = token.lemma_end
        out.append(text + copied, batch.size - copied)
    return out
