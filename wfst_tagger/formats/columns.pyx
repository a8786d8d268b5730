"""`conllu` and `vertical` from bytes to bytes, for blocks in which nothing is out of the ordinary.

A scanner returns None for any other block. The format's own reader then deals with it, so every
error message, and every allowance for an untidy file, stands there alone.
Scanning and writing are each one pass over the bytes.
"""

from json import dumps

from libc.math cimport llrint
from libcpp.string cimport string, to_string
from libcpp.vector cimport vector

from wfst_tagger.formats.batch cimport Batch, Token, find, words_so_far

from wfst_tagger import limits

cdef int LONGEST_WORD = limits.WORD_LETTERS
cdef int LONGEST_SENTENCE = limits.SENTENCE_WORDS
cdef enum:
    TAB = 9
    NEWLINE = 10
    SPACE = 32


def scan(bytes block not None, bint is_conllu):
    """The block's words as a `Batch`, or None."""
    cdef Batch batch = Batch(block)
    cdef const char* text = block
    cdef int size = len(block)
    cdef bint ordinary
    if not block.endswith(b"\n\n"):
        return None
    with nogil:
        ordinary = scan_conllu(text, size, batch) if is_conllu else scan_vertical(text, size, batch)
    return batch if ordinary else None


cdef inline bint add_token(Batch batch, int start, int end) noexcept nogil:
    batch.tokens.push_back(Token(
        start=start, end=end, lemma_end=0, tag=0, first_choice=0, end_choice=0, chosen=-1,
        choices_start=end, line=0,
    ))
    return 0 < end - start <= LONGEST_WORD and words_so_far(batch) <= LONGEST_SENTENCE


cdef bint scan_vertical(const char* text, int size, Batch batch) noexcept nogil:
    cdef int start = 0, end
    while start < size:
        end = start
        while text[end] != NEWLINE and text[end] != TAB:
            end += 1
        if text[start] == NEWLINE:
            if words_so_far(batch):
                batch.sentence_ends.push_back(batch.tokens.size())
        elif not add_token(batch, start, end) or text[start] == SPACE or text[end - 1] == SPACE:
            return False
        start = 1 + (end if text[end] == NEWLINE else find(text, end, size, NEWLINE))
    return True


cdef bint scan_conllu(const char* text, int size, Batch batch) noexcept nogil:
    cdef int start = 0, end, at, number, last, tabs
    cdef char after_number
    while start < size:
        end = find(text, start, size, NEWLINE)
        if end == start:
            if not words_so_far(batch):
                return False
            batch.sentence_ends.push_back(batch.tokens.size())
        elif text[end - 1] == TAB:
            return False
        elif text[start] == b"#":
            if words_so_far(batch):
                return False
        else:
            tabs = 0
            for at in range(start, end):
                tabs += text[at] == TAB
            at = start
            number = read_number(text, &at)
            after_number, last = text[at], 0
            if after_number == b"-" or after_number == b".":
                at += 1
                last = read_number(text, &at)
            if tabs != 9 or text[at] != TAB or text[at + 1] == TAB or min(number, last) < 0:
                return False
            if after_number != b"." and (number != words_so_far(batch) + 1 or text[start] == b"0"):
                return False
            if after_number == b"-" and last <= number:
                return False
            if after_number == TAB and not add_token(batch, at + 1, find(text, at + 1, end, TAB)):
                return False
        start = end + 1
    return True


cdef inline int read_number(const char* text, int* at) noexcept nogil:
    """The digits at `at`, which moves past them; -1 if there are none."""
    cdef int start = at[0], number = 0
    while b"0" <= text[at[0]] <= b"9" and at[0] < start + 8:
        number = number * 10 + text[at[0]] - 48
        at[0] += 1
    return number if at[0] > start else -1


cdef class Writer:
    """Writes tagged batches. `tags` holds each tag as its format writes it."""

    cdef vector[string] tags
    cdef string out

    def __len__(self):
        return self.tags.size()

    def add_tag(self, str text):
        self.tags.push_back(text.encode())

    def write(self, Batch batch not None, bint is_conllu, bint with_lemmas):
        cdef const char* text = batch.text
        cdef int size = len(batch.text), first = 0, end, at, copied = 0, lemma = 0, _
        cdef Token token
        cdef bint is_confident = batch.confidences.size() > 0
        for token in batch.tokens:
            self.tags.at(token.tag)
        with nogil:
            self.out.clear()
            for end in batch.sentence_ends:
                for at in range(first, end):
                    token = batch.tokens[at]
                    copied = copied if is_conllu else token.start
                    self.out.append(text + copied, token.end - copied)
                    self.out.push_back(TAB)
                    if with_lemmas or is_conllu:
                        if token.lemma_end == lemma:
                            self.out.push_back(b"_")
                        self.out.append(batch.lemmas.data() + lemma, token.lemma_end - lemma)
                        self.out.push_back(TAB)
                    self.out.append(self.tags[token.tag])
                    lemma, copied = token.lemma_end, token.end
                    if is_conllu:
                        for _ in range(4):
                            copied = find(text, copied + 1, size, TAB)
                        if is_confident:
                            copied = self._add_to_misc(text, copied, size, batch.confidences[at])
                    else:
                        if is_confident:
                            self.out.push_back(TAB)
                            add_number(self.out, batch.confidences[at], False)
                        self.out.push_back(NEWLINE)
                if not is_conllu:
                    self.out.push_back(NEWLINE)
                first = end
            if is_conllu:
                self.out.append(text + copied, size - copied)
        return self.out

    cdef int _add_to_misc(
        self, const char* text, int start, int size, double confidence
    ) noexcept nogil:
        """Copy the rest of a row, with a confidence. Returns where its newline is."""
        cdef int end = find(text, start, size, NEWLINE)
        cdef bint is_blank = text[end - 1] == b"_" and text[end - 2] == TAB
        self.out.append(text + start, end - start - is_blank)
        if not is_blank:
            self.out.push_back(b"|")
        self.out.append(b"Confidence=")
        add_number(self.out, confidence, False)
        return end

    def members(self, Batch batch not None, list offsets):
        """For each sentence, the members of its JSON object. `offsets` may be empty."""
        cdef int first = 0, lemma = 0, at, end, number
        cdef Token token
        cdef list found = []
        for number in range(<int>batch.sentence_ends.size()):
            end, places = batch.sentence_ends[number], offsets[number] if offsets else None
            self.out.assign(b'"words": [')
            for at in range(first, end):
                token = batch.tokens[at]
                self.out.append(b'{"form": "')
                add_escaped(self.out, batch.start + token.start, token.end - token.start)
                self.out.append(b'", "lemma": "')
                add_escaped(self.out, batch.lemmas.data() + lemma, token.lemma_end - lemma)
                self.out.append(b'", ').append(self.tags.at(token.tag)).append(b', "confidence": ')
                add_number(self.out, batch.confidences.at(at), True)
                if places:
                    start, stop = places[at - first]
                    self.out.append(b', "start": ').append(to_string(<long>start))
                    self.out.append(b', "end": ').append(to_string(<long>stop))
                self.out.push_back(b"}")
                if at + 1 < end:
                    self.out.append(b", ")
                lemma = token.lemma_end
            self.out.append(b'], "cost": ')
            add_number(self.out, batch.costs.at(number), True)
            if batch.breaches[number]:
                self.out.append(b', "breaches": ').append(to_string(batch.breaches[number]))
            found.append(self.out)
            first = end
        return found


cdef void add_number(string& out, double number, bint is_trimmed) noexcept nogil:
    """With four decimals; or trimmed of the zeros at its end, as Python writes it."""
    cdef long long units = llrint(abs(number) * 10_000)
    cdef int place = 1000
    if number < 0:
        out.push_back(b"-")
    out.append(to_string(units // 10_000)).push_back(b".")
    while place and (place == 1000 or not is_trimmed or units % (10 * place)):
        out.push_back(<char>(48 + units // place % 10))
        place //= 10


cdef int add_escaped(string& out, const char* text, int size) except -1:
    cdef int at
    for at in range(size):
        if text[at] == b'"' or text[at] == b"\\" or <unsigned char>text[at] < SPACE:
            out.append(<string>dumps(chr(text[at]))[1:-1].encode())
        else:
            out.push_back(text[at])
    return 0
