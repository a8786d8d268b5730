"""A second look at a lemma's spellings: a new name keeps its capital, and a word of the dictionary
gets no compound mark before a piece that is no word.
"""

cdef float NAME_HEAD_START = 3  # of the word's own capital, on a lemma that nothing knows


@cython.final
cdef class SpellingReview:
    cdef Options options
    cdef Lexicon lexicon
    cdef vector[float] scores

    def __init__(self, Options options not None):
        self.options, self.lexicon = options, options.lexicon

    cdef int best(
        self, const Cohort& word, int tag, const string& plain, const string& as_written,
        bint is_known, Ranker ranker,
    ) except -1 nogil:
        """Among the spellings of `plain` that `ranker` has in hand."""
        cdef const string* text
        cdef size_t number, place
        cdef bint is_entry = self.options.known_words.knows_whole(word)
        cdef bint is_name = not (is_known or is_entry) and self._may_be_name(word, tag)
        ranker.score_all(self.scores)
        for number in range(self.scores.size()):
            text = &self.options.at[number].text
            if is_name and text[0] == as_written:
                self.scores[number] += NAME_HEAD_START
            if is_entry and self.options.tables.mark.size():
                place = text.rfind(self.options.tables.mark)
                if place < text.size() > plain.size() and not self._is_word(text.substr(place + 1)):
                    self.scores[number] = -INFINITY
        return argmax(self.scores)

    cdef bint _may_be_name(self, const Cohort& word, int tag) noexcept nogil:
        """It has a capital: inside a sentence, or with a tag that small words seldom have."""
        if word.lower_index >= 0 or word.form.find(b".") < word.form.size():  # as a file's name has
            return False
        if word.shape != SENTENCE_INITIAL:
            return word.shape == CAPITALISED_INSIDE
        cdef int small = self.lexicon.suffixes.child(0, LOWER_CASE)
        cdef int large = self.lexicon.suffixes.child(0, CAPITALISED_INSIDE)
        if small < 0 or large < 0:
            return False
        return self.lexicon.suffixes.count(large, tag) > self.lexicon.suffixes.count(small, tag)

    cdef inline bint _is_word(self, const string& text) noexcept nogil:
        """A dictionary has nearly any short run of letters."""
        cdef uint64_t hash = hash_bytes(text.data(), text.size())
        if text.size() <= SHORTEST_HEAD:
            return self.options.known(text, hash) >= 0
        return self.options.is_word(text, hash)
