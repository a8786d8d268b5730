# The cohorts of the words that have come lately, in bounded memory.
#
# Finding one is a hash look-up. Making room is linear in the cache, and frees a fifth or more.

cdef enum:
    SLOTS = 1 << 16
    CACHED_WORDS = 30_000
    CACHED_BYTES = 25 << 20
    KEPT_PERCENT = 80
    MOST_USES = 255
    OTHER_BYTES = 96  # of a cohort: its lemma, and what the allocator keeps of each block

cdef Cohort NO_WORD


@cython.final
cdef class CohortCache:
    def __cinit__(self, int scale):
        """It holds `scale` times the usual, which is a power of two."""
        self.most, self.mask = Load(scale * CACHED_WORDS, scale * CACHED_BYTES), scale * SLOTS - 1
        self.clear()

    cdef Cohort* find(self, const char* key, size_t size) noexcept nogil:
        """One that is new has no readings. It stays where it is until room is next made."""
        cdef uint64_t hash = hash_bytes(key, size)
        cdef size_t slot = hash & self.mask
        cdef Cohort* word
        while self.slots[slot].word != NULL:
            word = self.slots[slot].word
            if self.slots[slot].hash == hash and word.key.size() == size:
                if not memcmp(word.key.data(), key, size):
                    word.uses += word.uses < MOST_USES
                    return word
            slot = (slot + 1) & self.mask
        if self.unused.empty():
            self.cohorts.push_back(NO_WORD)
            word = &self.cohorts.back()
        else:
            word = self.unused.back()
            self.unused.pop_back()
        word.key.assign(key, size)
        self.load.words += 1
        if self.load.words < self.mask * 3 // 4:  # else it lives only until its sentence ends
            self.slots[slot] = CacheSlot(hash, word)
        return word

    cdef void fetch(self, const char* key, size_t size) noexcept nogil:
        """Ask for a key's slot well before it is to be found, and for an earlier one's word."""
        cdef size_t* slot = &self.fetched[self.fetches % 4]
        if self.slots[slot[0]].word != NULL:
            prefetch(&self.slots[slot[0]].word.key)
        slot[0], self.fetches = hash_bytes(key, size) & self.mask, self.fetches + 1
        prefetch(&self.slots[slot[0]])

    cdef void count(self, const Cohort& word) noexcept nogil:
        """Take the measure of a new cohort, once it is filled."""
        self.load.bytes += size_of(word)

    cdef bint make_room(self) noexcept nogil:
        """If the cache is full, keep the words that have come again; their uses fade by half.
        What room they leave goes to words of the corpus, which are the next likeliest to come.
        """
        cdef size_t at
        cdef Cohort* word
        if self.load.words <= self.most.words and self.load.bytes <= self.most.bytes:
            return False
        self.load = Load(0, 0)
        self.unused.clear()
        self.slots.assign(self.mask + 1, CacheSlot(0, NULL))
        for at in range(self.cohorts.size()):
            word = &self.cohorts[at]
            if word.uses and not take_room(self.load, self.most, word[0]):
                word.uses = 0
        for at in range(self.cohorts.size()):
            word = &self.cohorts[at]
            if word.uses or word.count and take_room(self.load, self.most, word[0]):
                word.uses //= 2
                self._enter(word, hash_bytes(word.key.data(), word.key.size()))
            else:
                empty(word[0])
                self.unused.push_back(word)
        return True

    cdef void clear(self) noexcept nogil:
        self.cohorts.clear()
        self.unused.clear()
        self.slots.assign(self.mask + 1, CacheSlot(0, NULL))
        self.load = Load(0, 0)

    cdef void _enter(self, Cohort* word, uint64_t hash) noexcept nogil:
        cdef size_t slot = hash & self.mask
        while self.slots[slot].word != NULL:
            slot = (slot + 1) & self.mask
        self.slots[slot] = CacheSlot(hash, word)


cdef inline size_t size_of(const Cohort& word) noexcept nogil:
    """In bytes, roughly."""
    cdef size_t size = sizeof(Cohort) + OTHER_BYTES + 4 * word.key.size()
    size += word.readings.capacity() * sizeof(Reading) + word.parts.capacity() * sizeof(uint16_t)
    return size + word.analyses.capacity() * sizeof(Analysis)


cdef bint take_room(Load& load, Load most, const Cohort& word) noexcept nogil:
    """Add a word to the load that is kept, unless that is full."""
    if load.words * 100 >= most.words * KEPT_PERCENT:
        return False
    if load.bytes * 100 >= most.bytes * KEPT_PERCENT:
        return False
    load.words += 1
    load.bytes += size_of(word)
    return True


cdef void empty(Cohort& word) noexcept nogil:
    """Its memory is given back too, which plain assignment would keep."""
    cdef Cohort discarded = NO_WORD
    swap[Cohort](word, discarded)
