"""From a passage's tokens to a batch's words, with their places. Linear in the tokens."""

cdef int CACHED_TOKENS = 1 << 16
cdef Interner NO_TOKENS
_LINE_END = re.compile("\r*\n\ufeff?|\r")


cdef class Assembler:
    """`options_of` gives the words that a token may be, or None. It is asked once about each."""

    cdef object options_of
    cdef Interner tokens
    cdef list options  # of each of those
    cdef Batch batch
    cdef vector[Span] places  # in the batch's text, of each token of the passage in hand

    def __init__(self, object options_of):
        self.options_of, self.options = options_of, []

    def cut(self, Batch batch not None, object cut, object words_of):
        """Put sentences in place of each passage of raw text.

        `cut` finds a passage's boundaries, and `words_of` the words of a sentence's tokens.
        """
        cdef vector[SentenceRow] passages
        cdef SentenceRow passage
        if len(self.options) > CACHED_TOKENS:
            self.tokens, self.options = NO_TOKENS, []
        self.batch, batch.has_raw_text = batch, False
        passages.swap(batch.sentences)
        for passage in passages:
            if passage.stage == PARAGRAPH or passage.stage == RAW_SENTENCE:
                text = batch.str_at(passage.source)
                self._add_passage(passage, text, cut(text, passage.stage == RAW_SENTENCE), words_of)
            else:
                batch.sentences.push_back(passage)
        self.batch, batch.first_open = None, batch.words.size()

    cdef int _add_passage(self, SentenceRow row, str text, object cut, object words_of) except -1:
        cdef Spans tokens = cut.tokens
        cdef vector[SentenceRow]* sentences = &self.batch.sentences
        cdef int first = 0, end, at
        cdef bint has_cuts = bool(cut.cuts)
        cdef bint follows_own = sentences.size() and sentences.back().origin == row.origin
        cdef dict words
        row.stage, row.opens_passage = CUT, True
        if not cut.ends and row.origin != NO_ORIGIN and not follows_own:
            sentences.push_back(row)  # with no words, to stand for its origin
        elif cut.ends and follows_own and sentences.back().first_word == sentences.back().end_word:
            sentences.pop_back()
        self._find_places(tokens, row.source.start)
        for end in cut.ends:
            words = self._options(first, end)
            if words or has_cuts:
                words = words_of(text, cut, first, end, words)
            row.first_word = self.batch.words.size()
            for at in range(first, end):
                self._add_token(at, tokens.at.at(at), row.offset, words.get(at) if words else None)
            row.end_word, first = self.batch.words.size(), end
            sentences.push_back(row)
            row.opens_paragraph = row.opens_passage = False

    cdef void _find_places(self, Spans tokens, int start) noexcept:
        cdef const char* text = self.batch.text.c_str()
        cdef Py_ssize_t reached = 0
        cdef Span token
        cdef int end = start
        self.places.clear()
        for token in tokens.at:
            start = after_letters(text, end, token.start - reached)
            end, reached = after_letters(text, start, token.end - token.start), token.end
            self.places.push_back(Span(start, end))

    cdef dict _options(self, int first, int end):
        """By their indexes, for those of the tokens that may be other than one word."""
        cdef dict found = {}
        cdef int at, number
        cdef Span place
        if self.options_of is None:
            return found
        for at in range(first, end):
            place = self.places.at(at)
            number = interned(
                self.tokens, self.batch.text.data() + place.start, place.end - place.start
            )
            if number == len(self.options):
                self.options.append(self.options_of(self.batch.str_at(self._form(place))))
            if self.options[number]:
                found[at] = self.options[number]
        return found

    cdef Span _form(self, Span place) except *:
        """A token that holds a line's end, say, has one space there."""
        cdef int at
        cdef unsigned char byte
        for at in range(place.start, place.end):
            byte = self.batch.text[at]
            if byte < ord(" ") or byte == 0x7F or byte == 0xC2 or byte >= 0xE1:
                form = self.batch.str_at(place)
                return place if form.isprintable() else self.batch.add_str(" ".join(form.split()))
        return place

    cdef int _add_token(self, size_t at, Span letters, long offset, list parts) except -1:
        """Words that spell their token share out its offsets. Others each have them all."""
        cdef WordRow word = new_word(self._form(self.places[at]), 0)
        cdef vector[WordRow]* words = &self.batch.words
        cdef size_t first = words.size()
        cdef Span token = word.form
        word.start, word.end = letters.start + offset, letters.end + offset
        if parts is None:
            words.push_back(word)
        else:
            is_spelt = len(parts) > 1 and "".join(parts) == self.batch.str_at(token)
            for form in parts:
                word.form = self.batch.add_str(form)
                word.end = word.start + len(form) if is_spelt else word.end
                words.push_back(word)
                word.start = word.end if is_spelt else word.start
            if len(parts) > 1:
                words[0][first].token, words[0][first].token_words = token, len(parts)
        if at + 1 < self.places.size():
            words.back().space = self._space(self.places[at].end, self.places[at + 1].start)

    cdef Span _space(self, int start, int end) except *:
        cdef const char* text = self.batch.text.data()
        if end == start + 1 and text[start] == b" ":
            return Span(ONE_SPACE, 0)
        if find(text, start, end, b"\r") < end or find(text, start, end, <char>0xEF) < end:
            return self.batch.add_str(_LINE_END.sub("\n", text[start:end].decode()))
        return Span(start, end)


cdef inline int after_letters(const char* text, int at, Py_ssize_t count) noexcept:
    while count > 0:
        at += 1
        count -= starts_letter(text[at])
    return at


cdef class Joiner:
    """Only a word of `before_space` starts an entry with a space. An entry has `most` tokens."""

    cdef Listing listing
    cdef object sources, is_entry
    cdef size_t most
    cdef set before_space
    cdef string form

    def __init__(self, object sources, size_t most, set before_space, object is_entry):
        self.sources, self.most, self.before_space = sources, most, before_space
        self.is_entry = is_entry
        list_lexicons(self.listing, sources.word_lists)

    def joined(self, str text, Spans tokens not None):
        """With the tokens that spell a lexicon's entry as one. The longest entry wins."""
        cdef Spans kept = Spans.__new__(Spans)
        cdef const Span* spans = tokens.at.data()
        cdef size_t first = 0, last, count = tokens.at.size()
        cdef Py_ssize_t start
        cdef bint spaces = False
        while first < count:
            start, last = spans[first].start, first
            if self.before_space:
                spaces = text[start:spans[first].end].lower() in self.before_space
            while last + 1 < min(count, first + self.most):
                if not spaces and spans[last].end < spans[last + 1].start:
                    break
                last += 1
            while last > first and not self._spells_entry(text, start, spans[last].end):
                last -= 1
            kept.at.push_back(Span(start, spans[last].end))
            first = last + 1
        return kept

    cdef bint _spells_entry(self, str text, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef bint is_plain = True
        cdef Py_UCS4 letter
        cdef Py_ssize_t at
        self.form.clear()
        for at in range(start, end):
            letter = text[at]
            is_plain &= not letter.isspace() and (at > start or letter < 128 or letter.islower())
            append(self.form, letter)
        if is_plain and not may_list(self.listing, self.form):
            if text[start] < 128:
                self.form[0] = lower(text[start])
            if not may_list(self.listing, self.form):
                return False
        return self.is_entry(text[start:end])
