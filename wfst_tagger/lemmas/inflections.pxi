"""Would this lemma, under this tag, be written so? The corpus's pairs say, by the lemma's suffix.

A question costs one look-up of a text, and O(suffix) binary searches.
"""

cdef char DOUBLED = 1  # in an ending: the letter before it, once more
cdef float UNSEEN_CHANCE = 0.02  # of a new inflection: that it is this one


@cython.final
cdef class Inflections:
    """A trie from a tag and a lemma's reversed suffix to what becomes of the lemma's end."""

    cdef Symbols changes
    cdef ContextTrie trie
    cdef bint has_wordlike_lemmas  # so that the spelling of words says something of theirs

    def __init__(self, object arrays):
        self.changes = Symbols(part("changes", arrays))
        self.trie = ContextTrie(part("trie", arrays), self.changes.size)
        self.has_wordlike_lemmas = ints(arrays, "wordlike", 1, 0, 2).at[0]

    cdef float chance(self, int change, int tag, const vector[int]& lemma) noexcept nogil:
        """p(change | tag, lemma). A change that the corpus lacks is -1."""
        cdef int node = self.trie.child(0, tag), at = lemma.size()
        cdef float chance = UNSEEN_CHANCE, left
        while node >= 0:
            left = self.trie.backoff(node, 1)
            chance *= left
            chance += (1 - left) * self.trie.count(node, change) / self.trie.totals[node]
            at -= 1
            node = self.trie.child(node, lemma[at] + 1 if at >= 0 else 0) if at >= -1 else -1
        return chance

    cdef bint is_rare(self, int change, int tag, int most, int among) noexcept nogil:
        """Whether the tag has at least `among` pairs, and at `most` so many have this change."""
        cdef int node = self.trie.child(0, tag)
        if node < 0 or self.trie.totals[node] < among:
            return False
        return self.trie.count(node, change) <= most


cdef void spell_change(const string& lemma, const string& form, string& key) noexcept nogil:
    """What each has after the letters that they share, with a tab between."""
    cdef size_t shared = 0, doubled
    while shared < min(lemma.size(), form.size()) and lemma[shared] == form[shared]:
        shared += 1
    while shared and shared < form.size() and not starts_letter(form[shared]):
        shared -= 1
    key.assign(lemma.data() + shared, lemma.size() - shared)
    key.push_back(b"\t")
    doubled = doubled_size(form, shared)
    if doubled:
        key.push_back(DOUBLED)
    key.append(form.data() + shared + doubled, form.size() - shared - doubled)


cdef inline size_t doubled_size(const string& word, size_t place) noexcept nogil:
    """The bytes of the letter at this place, if the letter before it is the same; else 0."""
    cdef size_t size = 1, at
    if place >= word.size():
        return 0
    while place + size < word.size() and not starts_letter(word[place + size]):
        size += 1
    if size > place:
        return 0
    for at in range(size):
        if word[place + at] != word[place - size + at]:
            return 0
    return size


def change_of(str lemma, str form):
    cdef string key
    spell_change(lemma.encode(), form.encode(), key)
    return key.decode()
