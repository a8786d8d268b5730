"""Lays the features' weights out as `rows.pxi` reads them, in time linear in the weights."""

cdef enum:
    SPARSEST = 10  # a dense row has a weight for one part in so many, at least
    SHORTEST_DENSE = 8
    MOST_DENSE_STEPS = 0x3FFF  # so that the sum of two has two bytes too
    LEAST_WEIGHT_BITS = 4  # of an entry of two bytes

cdef struct PartWeight:
    uint16_t part
    int16_t units


def laid_out(object arrays):
    """The arrays of `FeatureRows`, from `slots`, `firsts`, and `weights` of (part, units)."""
    cdef const PartWeight* weights = <const PartWeight*>items(arrays, "weights", "h", -1)
    cdef size_t at, size = len(arrays["weights"]) // 2
    cdef Ints firsts = offsets(arrays, "firsts", -1, size)
    cdef KeyIndex index = KeyIndex(arrays["slots"], firsts.size - 1)
    cdef int row, steps, width = 0, unit_bits = 0, dense_count = 0
    for at in range(size):
        width = max(width, weights[at].part + 1)
        unit_bits |= weights[at].units
    cdef int step = unit_bits & -unit_bits or 1, step_bits = int(step - 1).bit_length()
    cdef int part_bits = int(max(width - 1, 0)).bit_length()
    cdef bint is_narrow = fits_two_bytes(weights, size, step_bits, 16 - part_bits)
    cdef int most = (1 << (15 - part_bits if is_narrow else 15)) - 1

    cdef vector[int] numbers = vector[int](firsts.size - 1, -1), sparse_firsts = [0]
    for row in range(firsts.size - 1):
        if is_dense(
            weights + firsts.at[row], firsts.at[row + 1] - firsts.at[row], width, step_bits
        ):
            numbers[row] = dense_count
            dense_count += 1
    cdef vector[int16_t] dense = vector[int16_t](<size_t>dense_count * width, 0), narrow
    cdef vector[int32_t] entries
    entries.reserve(size)
    for row in range(firsts.size - 1):
        if numbers[row] >= 0:
            for at in range(firsts.at[row], firsts.at[row + 1]):
                steps = weights[at].units >> step_bits
                dense[<size_t>numbers[row] * width + weights[at].part] = steps
            continue
        numbers[row] = dense_count + sparse_firsts.size() - 1
        for at in range(firsts.at[row], firsts.at[row + 1]):
            steps = weights[at].units >> step_bits
            append_entries(entries, weights[at].part, steps, part_bits, most)
        sparse_firsts.push_back(entries.size())
    if is_narrow:
        narrow.assign(entries.begin(), entries.end())
        stored = packed("h", narrow.data(), narrow.size())
    else:
        stored = packed("i", entries.data(), entries.size())
    cdef int[4] shape = [dense_count, width, part_bits, step]
    return {
        "slots": renumbered(index, numbers),
        "shape": packed("i", shape, 4),
        "dense": packed("h", dense.data(), dense.size()),
        "firsts": as_ints(sparse_firsts),
        "entries": stored,
    }


cdef bint is_dense(const PartWeight* row, int size, int width, int step_bits) noexcept:
    cdef int at
    if size < max(width // SPARSEST, <int>SHORTEST_DENSE):
        return False
    for at in range(size):
        if labs(row[at].units >> step_bits) > MOST_DENSE_STEPS:
            return False
    return True


cdef bint fits_two_bytes(const PartWeight* weights, size_t size, int step_bits, int bits) noexcept:
    """Whether the weights that need more than so many `bits` would add few entries."""
    cdef size_t at, added = 0
    if bits < LEAST_WEIGHT_BITS:
        return False
    for at in range(size):
        added += labs(weights[at].units) >> (step_bits + bits - 1)
    return added * 8 <= size


cdef inline void append_entries(
    vector[int32_t]& entries, int part, int steps, int part_bits, int most
) noexcept:
    """A weight of more than `most` steps takes several entries."""
    cdef int taken
    while steps:
        taken = max(-most, min(steps, most))
        entries.push_back(taken * (1 << part_bits) + part)
        steps -= taken


cdef object renumbered(KeyIndex index, vector[int]& numbers):
    cdef vector[uint64_t] slots
    cdef uint64_t number
    cdef size_t at
    slots.assign(index.slots, index.slots + index.mask + 1)
    for at in range(slots.size()):
        if number := slots[at] & ((1 << INDEX_BITS) - 1):
            slots[at] += numbers[number - 1] + 1 - number
    return packed("Q", slots.data(), slots.size())
