"""A stretch of raw text as the tokeniser's features see it: each letter, and its kind."""

cdef str STOPS = typography.STOPS
# Unicode's other common ends of sentences. From format 4, they are of one kind with the danda.
cdef str MORE_STOPS = "॥။፧፨។៕᙮᠃᠉།༎߹܀܁܂꓿꘎꩝᱾‼‽⁇⁈⁉｡．"

cdef enum:
    SPACE = 32
    SMALL = 120  # the categories x, X and 0
    CAPITAL = 88
    DIGIT = 48
    PRIOR = 3  # the log odds that a rule of thumb is right, before anything is learned


@cython.final
cdef class Passage:
    """Its places count three spaces before the text. With no `lexicon`, boundaries are judged by
    letters alone. The abbreviations of `cutting` are in lower case and without their stop.
    """

    cdef str text
    cdef vector[int] letters, kinds  # with three spaces before and after
    cdef Lexicon lexicon
    cdef dict abbreviations
    cdef bint knows_prose, reads_dialogue
    cdef str typed  # the text before it was made plain, if its quotation marks say more
    cdef list places  # in that, of each letter; None if they are the same

    def __init__(self, str text not None, Lexicon lexicon, dict cutting):
        cdef Py_UCS4 letter
        cdef int kind
        cdef bint has_more_stops = cutting["pairs_marks"]
        self.text, self.lexicon = text, lexicon
        self.abbreviations, self.knows_prose = cutting["abbreviations"], cutting["knows_prose"]
        self.reads_dialogue = cutting["reads_dialogue"]
        self.kinds.reserve(len(text) + 6)
        self.letters.reserve(len(text) + 6)
        for letter in f"   {text}   ":
            kind = SPACE if letter.isspace() else category(letter)
            if kind >= 0x300 and (kind in (0x200C, 0x200D) or unicode_category(letter)[0] == "M"):
                # A mark is of its letter.
                kind = self.kinds.back() if self.kinds.back() != SPACE else SMALL
            elif kind >= 0x700 and has_more_stops and letter in MORE_STOPS:
                kind = ord("।")
            self.kinds.push_back(kind)
            self.letters.push_back(kind if kind == SPACE or kind == DIGIT else lower(letter))

    def was_typed(self, str text not None, list places):
        self.typed, self.places = text, places

    cdef int typed_sign(self, int at) except -1:
        if self.typed is None or self.kinds[at] != ord('"'):
            return self.kinds[at]
        return ord(self.typed[at - 3 if self.places is None else self.places[at - 3]])

    cdef object abbreviation(self, int start, int stop):
        """Whether the word before this stop may end a sentence; None if it is not listed."""
        if self.kinds[stop] != ord(".") or self.kinds[stop + 1] == ord(".") or stop - start > 20:
            return None
        return self.abbreviations.get(self.text[start - 3:stop - 3].lower())

    cdef uint64_t spelling(self, int start, int end) noexcept:
        cdef uint64_t key = 0
        cdef int at
        for at in range(max(start, end - 20), end):
            key = mix(key, self.letters[at])
        return key

    cdef uint64_t pattern(self, int start, int end) noexcept:
        """The categories of a stretch, with runs of one category as one."""
        cdef uint64_t key = 0
        cdef int at
        for at in range(max(start, end - 20), end):
            if at == start or self.kinds[at] != self.kinds[at - 1]:
                key = mix(key, self.kinds[at])
        return key

    cdef uint64_t word(self, int at, int direction) noexcept:
        """The letters and digits that run on from a place."""
        cdef int start = at, end = at
        while direction < 0 and is_wordlike(self.kinds[start - 1]) and start > at - 20:
            start -= 1
        while direction > 0 and is_wordlike(self.kinds[end]) and end < at + 20:
            end += 1
        return self.spelling(start, end)


def crowded_stops(str text not None):
    """The place after each stop that may have a note's mark beside it."""
    cdef Py_ssize_t at, following, size = len(text)
    cdef Py_UCS4 letter
    found = []
    for at in range(1, size - 1):
        letter = text[at]
        if letter in ".!?":
            following = at + 1
            while following < min(size - 1, at + 5) and text[following] in " \"')«»›‹":
                following += 1
            letter = text[following]
            if letter in "[(*†‡_" or letter.isdigit():
                found.append(at + 1)
    return found


cdef inline bint is_stop(int kind) except -1:
    return not is_wordlike(kind) and <Py_UCS4>kind in STOPS


cdef inline bint is_letter(int kind) noexcept:
    return kind == SMALL or kind == CAPITAL


cdef inline bint is_wordlike(int kind) noexcept:
    return is_letter(kind) or kind == DIGIT


cdef bint decide(Ranker ranker, object truth, int at) except -1:
    """Whether the option in hand beats no boundary. Given the right places, it is taught."""
    ranker.option(0)
    if truth is None:
        return ranker.best() == 0
    ranker.teach(at not in truth)
    return at in truth
