"""Lossless packing of a model's arrays, which takes a few nanoseconds an item to undo.

General compression takes ten times as long, and would double the time to the first sentence.
docs/model-file.md gives the layout.
"""

from array import array

from cpython.array cimport array as TypedArray, clone
from libc.stdint cimport int16_t, int32_t, int64_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef enum:
    FLOAT_UNITS = 256  # floats are packed if each is a whole number of these parts of one
    REPEAT = 0
    MOST_ITEMS = 1 << 30
    MOST_GAIN = 64  # items to a packed byte, but for an array of long runs

ctypedef fused Item:
    int16_t
    int32_t
    float

cdef struct Cursor:
    const unsigned char* at
    const unsigned char* end


def pack(object values):
    """The packed bytes; None for an array that this would not make a tenth smaller."""
    view = memoryview(values)
    cdef const unsigned char[::1] raw = view.cast("B")
    cdef size_t at, lane, count = len(view), lanes = 2 if view.format == "h" else 1
    cdef vector[int64_t] numbers
    cdef string packed, plain, differences
    cdef const void* start = &raw[0]
    cdef float scaled
    cdef int kind = ord(view.format)
    if count < lanes or view.format == "B":
        return None
    if view.itemsize == 8:
        pack_slots(<const uint64_t*>start, count, packed)
        return <bytes>packed if 10 * packed.size() < 9 * <size_t>raw.shape[0] else None
    for lane in range(lanes):
        numbers.clear()
        for at in range(lane, count, lanes):
            if kind == ord("f"):
                scaled = (<const float*>start)[at] * <int>FLOAT_UNITS
                if not -1e12 < scaled < 1e12 or scaled != <int64_t>scaled:
                    return None
                numbers.push_back(<int64_t>scaled)
            elif kind == ord("h"):
                numbers.push_back((<const int16_t*>start)[at])
            else:
                numbers.push_back((<const int32_t*>start)[at])
        plain, differences = packed_lane(numbers, False), packed_lane(numbers, True)
        packed.append(plain if plain.size() <= differences.size() else differences)
    return <bytes>packed if 10 * packed.size() < 9 * <size_t>raw.shape[0] else None


def unpack(const unsigned char[::1] packed, str code, Py_ssize_t count):
    """An array of `count` items of a type. Raises ValueError unless the bytes hold just that."""
    if code not in ("Q", "i", "f", "h") or not 0 < count <= MOST_ITEMS or not packed.shape[0]:
        raise ValueError("a packed array has the wrong type or length")
    cdef TypedArray values = clone(array(code), 2, False)
    if count > MOST_GAIN * packed.shape[0]:  # a wrong count must not be given its memory
        fill(packed, values, count, 0)
    values = clone(values, count, False)
    fill(packed, values, count, 1)
    return values


cdef void fill(const unsigned char[::1] packed, TypedArray values, size_t count, size_t stride):
    """With a stride of 0, this only checks the bytes."""
    cdef Cursor cursor = Cursor(&packed[0], &packed[0] + packed.shape[0])
    cdef void* out = values.data.as_voidptr
    cdef bint is_sound
    if values.typecode == "Q":
        is_sound = unpack_slots(cursor, <uint64_t*>out, count, stride)
    elif values.typecode == "i":
        is_sound = unpack_lane(cursor, <int32_t*>out, count, stride)
    elif values.typecode == "f":
        is_sound = unpack_lane(cursor, <float*>out, count, stride)
    else:
        is_sound = unpack_lane(cursor, <int16_t*>out, (count + 1) // 2, 2 * stride)
        is_sound = is_sound and unpack_lane(cursor, <int16_t*>out + 1, count // 2, 2 * stride)
    if not is_sound or cursor.at != cursor.end:
        raise ValueError("a packed array does not have its stated length")


cdef void put(string& out, uint64_t number) noexcept:
    while number >= 0x80:
        out.push_back(<char>(number | 0x80))
        number >>= 7
    out.push_back(<char>number)


cdef inline bint take(Cursor& cursor, uint64_t* number) noexcept:
    cdef int shift = 0
    number[0] = 0
    while cursor.at < cursor.end and shift < 64:
        number[0] |= <uint64_t>(cursor.at[0] & 0x7F) << shift
        cursor.at += 1
        if cursor.at[-1] < 0x80:
            return True
        shift += 7
    return False


cdef string packed_lane(vector[int64_t] numbers, bint as_differences) noexcept:
    cdef string out
    cdef int64_t number, bits = 0
    cdef size_t at, run, shift = 0
    for number in numbers:
        bits |= number
    while bits and not bits >> shift & 1:
        shift += 1
    put(out, 2 * shift + as_differences)
    for at in reversed(range(numbers.size())):
        numbers[at] = numbers[at] - (numbers[at - 1] if at and as_differences else 0) >> shift
    at = 0
    while at < numbers.size():
        number, run = numbers[at], 1
        while at + run < numbers.size() and numbers[at + run] == number:
            run += 1
        put(out, 1 + (<uint64_t>number << 1 ^ <uint64_t>(number >> 63)))
        if run > 3:
            put(out, REPEAT)
            put(out, run - 1)
        at += run if run > 3 else 1
    return out


cdef bint unpack_lane(Cursor& given, Item* out, size_t count, size_t stride) noexcept:
    cdef Cursor cursor = given
    cdef uint64_t form, token, run, number = 0, value = 0
    cdef size_t at = 0
    if not take(cursor, &form) or form >= 128:
        return False
    cdef uint64_t carried = -(form & 1)
    cdef uint64_t[0x80] small  # the number that each token of one byte stands for
    for token in range(0x80):
        small[token] = number_of(token, form >> 1)
    while at < count:
        if cursor.at < cursor.end and REPEAT < cursor.at[0] < 0x80:
            number = small[cursor.at[0]]
            cursor.at += 1
        elif not take(cursor, &token):
            return False
        elif token != REPEAT:
            number = number_of(token, form >> 1)
        elif not take(cursor, &run) or run > count - at:
            return False
        else:
            for token in range(run):
                value = (value & carried) + number
                store(out + (at + token) * stride, value)
            at += run
            continue
        value = (value & carried) + number
        store(out + at * stride, value)
        at += 1
    given.at = cursor.at
    return True


cdef inline uint64_t number_of(uint64_t token, int shift) noexcept:
    return ((token - 1) >> 1 ^ -((token - 1) & 1)) << shift


cdef inline void store(Item* item, uint64_t value) noexcept:
    if Item is float:
        item[0] = <int64_t>value / <float>FLOAT_UNITS
    else:
        item[0] = <Item>value


cdef void pack_slots(const uint64_t* slots, size_t count, string& out) noexcept:
    cdef size_t at, free = 0
    for at in range(count):
        if slots[at]:
            put(out, free)
            out.append(<const char*>(slots + at), 8)
        free = 0 if slots[at] else free + 1
    put(out, free)


cdef bint unpack_slots(Cursor& cursor, uint64_t* out, size_t count, size_t stride) noexcept:
    cdef uint64_t free, at = 0
    memset(out, 0, 8 * count * stride)
    while take(cursor, &free) and free <= count - at:
        at += free
        if at == count or cursor.end - cursor.at < 8:
            return at == count
        memcpy(out + at * stride, cursor.at, 8)
        cursor.at, at = cursor.at + 8, at + 1
    return False
