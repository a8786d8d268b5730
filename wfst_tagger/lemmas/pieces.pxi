"""Lemmas of several pieces, with a mark between: the morphemes of Korean, or a compound's parts.

While it learns, `answer` is the right lemma, whose own pieces must not vouch for it.
"""

cdef enum:
    MOST_CUTS = 48
    LONGEST_PIECE = 30  # bytes
    SHORTEST_PIECE = 2

# These go on from the lemmatiser's feature templates. Stored models depend on the numbers.
cdef enum PieceTemplate:
    COUNT_TAG = 60, COUNT_PARTS, USES_LENGTH, USES_ROLE, PIECE, PIECE_ROLE, PIECE_AFTER, SUFFIX_ROLE


@cython.final
cdef class Pieces:
    """How many lemmas have each piece first, or later; and the parts of each tag's XPOS."""

    cdef object arrays
    cdef Symbols texts
    cdef Ints as_first, as_later, part_firsts, parts
    cdef string mark

    def __init__(self, object arrays, string mark):
        self.arrays, self.mark, self.texts = arrays, mark, Symbols(part("texts", arrays))
        self.as_first = ints(arrays, "as_first", self.texts.size, 0, 2**31 - 1)
        self.as_later = ints(arrays, "as_later", self.texts.size, 0, 2**31 - 1)
        self.parts = ints(arrays, "parts", -1, 0, 2**31 - 1)
        self.part_firsts = offsets(arrays, "part_firsts", -1, self.parts.size)

    cdef int _uses(
        self, const char* piece, size_t size, bint is_first, const string& answer
    ) noexcept nogil:
        cdef int index = self.texts.find_bytes(piece, size), uses
        cdef string own
        if index < 0:
            return 0
        uses = self.as_first.at[index] if is_first else self.as_later.at[index]
        if answer.size():
            own = string(piece, size) + self.mark
            if is_first:
                uses -= (answer + self.mark).compare(0, own.size(), own) == 0
            else:
                uses -= (answer + self.mark).find(self.mark + own) < answer.size()
        return max(uses, 0)

    cdef void cut(
        self, const string& plain, const string& answer, vector[string]& found
    ) noexcept nogil:
        """The ways to cut known pieces off the end, those with the fewest first."""
        cdef vector[int] heads  # the bytes before each option's first mark
        cdef size_t taken = 0
        cdef int at, end
        found.assign(1, plain)
        heads.push_back(plain.size())
        while taken < found.size() and found.size() < MOST_CUTS:
            end = heads[taken]
            for at in range(max(SHORTEST_PIECE, end - LONGEST_PIECE), end - SHORTEST_PIECE + 1):
                if (
                    starts_letter(plain[at])
                    and self._uses(plain.data() + at, end - at, False, answer)
                ):
                    found.push_back(
                        found[taken].substr(0, at) + self.mark + found[taken].substr(at)
                    )
                    heads.push_back(at)
            taken += 1

    cdef string recased(self, const string& marked, const string& cased) noexcept nogil:
        """`cased` with the marks of `marked`."""
        cdef string both = marked
        cdef size_t at, taken = 0
        for at in range(marked.size()):
            if taken < cased.size() and (marked[at] != self.mark[0] or cased[taken] == marked[at]):
                both[at] = cased[taken]
                taken += 1
        return both

    cdef void describe(
        self, const string& marked, int tag, const string& answer, Ranker ranker
    ) noexcept nogil:
        """Each piece by itself, after the one before it, and beside its part of the tag."""
        cdef size_t start = 0, end
        cdef int count = 1, number = 0, uses, parts = 0
        cdef uint64_t piece, before = 0, band, size, role, is_last
        cdef const int* roles = NULL
        if tag + 1 < self.part_firsts.size:
            roles = self.parts.at + self.part_firsts.at[tag]
            parts = self.part_firsts.at[tag + 1] - self.part_firsts.at[tag]
        for end in range(marked.size()):
            count += marked[end] == self.mark[0]
        ranker.feature(mix(mix(COUNT_TAG, count), tag))
        ranker.feature(mix(mix(COUNT_PARTS, count - parts), parts > 1))
        while start < marked.size():
            end = min(marked.find(self.mark, start + 1), marked.size())
            uses = self._uses(marked.data() + start, end - start, start == 0, answer)
            band, size = min(uses, 2) + (uses > 4) + (uses > 20), min(end - start, <size_t>12)
            piece = hash_bytes(marked.data() + start, end - start)
            role, is_last = roles[number] if count == parts else 0, end == marked.size()
            ranker.feature(mix(mix(mix(USES_LENGTH, band), start == 0), mix(size, is_last)))
            ranker.feature(mix(mix(mix(USES_ROLE, band), start == 0), role))
            if start:
                ranker.feature(mix(mix(PIECE, piece), is_last))
                ranker.feature(mix(mix(PIECE_ROLE, piece), role))
                ranker.feature(mix(mix(PIECE_AFTER, piece), before))
            size = min(end - start, <size_t>3)
            before = hash_bytes(marked.data() + end - size, size)
            ranker.feature(mix(mix(mix(SUFFIX_ROLE, before), role), is_last))
            start, number = end + self.mark.size(), number + 1
