"""What vouches for a lemma beside the corpus: lexicons, the dictionary and raw text."""

cdef enum:
    POS_BITS = 30  # of a set of parts of speech; further ones share them


@cython.final
cdef class KnownWords:
    cdef object sources
    cdef Morphology dictionary
    cdef Symbols raw
    cdef Ints raw_counts
    cdef Listing listing
    cdef vector[Description] descriptions
    cdef vector[uint64_t] clues

    def __init__(self, object sources):
        self.sources, self.dictionary = sources, sources.dictionary
        if sources.raw_words:
            self.raw = sources.raw_words.words
            self.raw_counts = ints(sources.raw_words.arrays, "counts", self.raw.size, 0, 2**31 - 1)
        list_lexicons(self.listing, sources.word_lists)

    cdef int raw_band(self, const string& word) noexcept nogil:
        """0 if raw text lacks the word, and up to 3 for a common one."""
        cdef int index = -1 if self.raw is None else self.raw.find(word)
        if index < 0:
            return 0
        return 1 + (self.raw_counts.at[index] > 4) + (self.raw_counts.at[index] > 30)

    cdef void classes(
        self, const string& word, bint has_capitals, vector[uint64_t]& found
    ) noexcept nogil:
        """How the dictionary inflects this lemma; nothing if it has no such entry."""
        found.clear()
        if self.dictionary is not None and word.size() > 2:  # the shortest are abbreviations
            self.dictionary.lemma_classes(word, found)
            if found.empty() and has_capitals:
                self.dictionary.lemma_classes(capitalised(word), found)

    cdef bint knows_whole(self, const Cohort& word) noexcept nogil:
        """Whether the dictionary has it, and not just its last part."""
        return is_whole(word.clues)

    cdef bint spells(self, const string& text) noexcept nogil:
        """Whether the dictionary has it in any way: `defer` may be `fer` with a prefix."""
        self.dictionary.describe(text, text, False, self.descriptions, self.clues)
        return is_whole(self.clues)

    cdef int listed_bits(self, const string& word, const int* pos_of) except -1 nogil:
        """A bit for each part of speech with which a lexicon has this lemma."""
        return self._ask_lexicons(word, pos_of) if has_form(self.listing, word) else 0

    cdef int _ask_lexicons(self, const string& word, const int* pos_of) except -1 with gil:
        cdef int tag, bits = 0
        for tag in self.sources.tags_as_lemma(word.decode("utf-8", "replace")):
            bits |= 1 << pos_of[tag] % POS_BITS
        return bits
