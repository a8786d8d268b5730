"""The weights of a learned method's features: for each, a row with a weight for some tags' parts.

Most rows have a few weights, and list them. The long rows are the commonest features', and a word
needs only a few of their weights, so they are dense. A feature costs a hash look-up, and an
addition for each entry of its row or for each part that is asked for.
"""

cdef enum:
    SHORT_ROW = 32  # bytes, which are copied at one go

# A weight in a sparse row: a signed number of steps, with its part in the low bits.
ctypedef fused Entry:
    int16_t
    int32_t


@cython.final
cdef class FeatureRows:
    """Weights are integers, so their sum does not depend on the order of adding."""

    cdef object arrays
    cdef KeyIndex index
    cdef int dense_count, width
    cdef const int16_t* dense  # steps: `width` for each of the first rows
    cdef Ints firsts  # of the other rows, among the entries
    cdef const char* entries
    cdef size_t entry_count, entry_bytes
    cdef int part_bits, step  # a step is so many units

    def __init__(self, object arrays, int part_count):
        cdef const int* shape = ints(arrays, "shape", 4, 0, 2**31).at
        self.arrays = arrays
        self.dense_count, self.width = shape[0], shape[1]
        self.part_bits, self.step = shape[2], shape[3]
        self.dense = <const int16_t*>items(
            arrays, "dense", "h", <Py_ssize_t>self.dense_count * self.width
        )
        entries = memoryview(arrays["entries"])
        self.entry_count, self.entry_bytes = len(entries), entries.itemsize
        self.entries = <const char*>items(
            arrays, "entries", "h" if self.entry_bytes == 2 else "i", -1
        )
        if self.width > part_count or self.part_bits > 16:
            raise ValueError("a feature weighs a sub-label that does not exist")
        self.firsts = offsets(arrays, "firsts", -1, self.entry_count)
        self.index = KeyIndex(arrays["slots"], self.dense_count + self.firsts.size - 1)


@cython.final
cdef class RowSums:
    """One thread's working space: `look_up` some keys, and then `sum` stretches of them."""

    cdef FeatureRows rows
    cdef vector[int] of  # each part's sum, in steps
    cdef vector[int] numbers  # the row of each key that was last looked up; -1 if it has none
    cdef vector[const int16_t*] dense_rows
    cdef vector[int] sparse_rows
    cdef vector[char] joined  # the entries of the sparse rows, end to end

    def __init__(self, FeatureRows rows not None, int part_count):
        self.rows = rows
        self.of.resize(max(part_count, 1 << rows.part_bits))  # so no entry can point past it

    cdef void look_up(self, const vector[uint64_t]& keys) noexcept nogil:
        """Each pass fetches ahead for the next, so that cache misses overlap."""
        cdef const uint64_t* slots = self.rows.index.slots
        cdef const int* firsts = self.rows.firsts.at
        cdef size_t at, mask = self.rows.index.mask, count = keys.size()
        cdef size_t entry_bytes = self.rows.entry_bytes
        cdef int dense_count = self.rows.dense_count
        if self.numbers.size() < count:
            self.numbers.resize(count)
            self.dense_rows.resize(count)
            self.sparse_rows.resize(count)
        cdef int* numbers = self.numbers.data()
        for at in range(count):
            prefetch(slots + (keys[at] & mask))
        for at in range(count):
            numbers[at] = find_key(slots, mask, keys[at])
            prefetch(firsts + max(numbers[at] - dense_count, 0))
        for at in range(count):
            prefetch(self.rows.entries + firsts[max(numbers[at] - dense_count, 0)] * entry_bytes)

    cdef void sum(self, int first, int end, vector[uint16_t]* parts) noexcept nogil:
        """With `parts`, only their sums are sound."""
        cdef const int16_t** dense = self.dense_rows.data()
        cdef int* sums = self.of.data()
        cdef int at, row, part, steps, dense_count = 0, sparse_count = 0
        for at in range(first, end):
            row = self.numbers[at]
            dense[dense_count] = self.rows.dense + <Py_ssize_t>row * self.rows.width
            self.sparse_rows[sparse_count] = row - self.rows.dense_count
            dense_count += <unsigned>row < <unsigned>self.rows.dense_count
            sparse_count += row >= self.rows.dense_count
        if parts == NULL:
            memset(sums, 0, self.rows.width * sizeof(int))
            for at in range(0, dense_count - 1, 2):
                add_two_rows(sums, dense[at], dense[at + 1], self.rows.width)
            if dense_count % 2:
                add_row(sums, dense[dense_count - 1], self.rows.width)
        else:
            for part in parts[0]:
                steps = 0
                for at in range(dense_count):
                    steps += dense[at][part]
                sums[part] = steps
        cdef size_t size = self._join(sparse_count)
        if self.rows.entry_bytes == 2:
            add_entries(sums, <int16_t*>self.joined.data(), size // 2, self.rows.part_bits)
        else:
            add_entries(sums, <int32_t*>self.joined.data(), size // 4, self.rows.part_bits)

    cdef size_t _join(self, int count) noexcept nogil:
        """Copy the sparse rows, and return their bytes. One loop can then add them all, where the
        end of a short loop for each would be mispredicted.
        """
        cdef const int* firsts = self.rows.firsts.at
        cdef size_t start, size, joined = 0, entry_bytes = self.rows.entry_bytes
        cdef int at, row
        for at in range(count):
            row = self.sparse_rows[at]
            start, size = firsts[row] * entry_bytes, (firsts[row + 1] - firsts[row]) * entry_bytes
            if self.joined.size() < joined + size + SHORT_ROW:
                self.joined.resize(2 * (joined + size + SHORT_ROW))
            if size <= SHORT_ROW and start + SHORT_ROW <= self.rows.entry_count * entry_bytes:
                memcpy(&self.joined[joined], self.rows.entries + start, SHORT_ROW)
            else:
                memcpy(&self.joined[joined], self.rows.entries + start, size)
            joined += size
        return joined


cdef inline void add_two_rows(
    int* sums, const int16_t* one, const int16_t* other, int width
) noexcept nogil:
    cdef int part
    for part in range(width):
        sums[part] += <int16_t>(one[part] + other[part])


cdef inline void add_row(int* sums, const int16_t* row, int width) noexcept nogil:
    cdef int part
    for part in range(width):
        sums[part] += row[part]


cdef inline void add_entries(int* sums, Entry* entries, size_t count, int bits) noexcept nogil:
    cdef int mask = (1 << bits) - 1
    cdef size_t at
    for at in range(count):
        sums[entries[at] & mask] += (entries[at] >> bits)
