"""Checked pointers into named flat arrays: the only way that C code reads a model.

Each function raises ValueError unless the array is as asked. A `size` of -1 takes any length.
The caller keeps the arrays alive for as long as it uses the pointer.
A check is linear in its array.
"""

from array import array

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer

cdef float LARGEST = 1e30


cdef const void* items(arrays, str name, str code, Py_ssize_t size) except NULL:
    """The start of an array whose type is the `struct` module's `code`."""
    cdef Py_buffer buffer
    view = memoryview(arrays[name])
    if view.format.replace("L", "Q") != code or view.ndim != 1 or size not in (-1, len(view)):
        raise ValueError(f"the array {name} has the wrong type or length")
    PyObject_GetBuffer(view, &buffer, PyBUF_SIMPLE)
    cdef void* start = buffer.buf if len(view) else <void*>&LARGEST
    PyBuffer_Release(&buffer)
    return start


cdef Ints ints(arrays, str name, Py_ssize_t size, Py_ssize_t low, Py_ssize_t end) except *:
    """Integers in `range(low, end)`."""
    cdef Ints found = Ints(<const int*>items(arrays, name, "i", size), len(arrays[name]))
    cdef int least = low, most = low
    cdef Py_ssize_t at
    for at in range(found.size):
        least = min(least, found.at[at])
        most = max(most, found.at[at])
    if found.size and (least < low or most >= end):
        raise ValueError(f"the array {name} holds an index that is out of range")
    return found


cdef Ints offsets(arrays, str name, Py_ssize_t rows, Py_ssize_t total) except *:
    """Where each of `rows` rows starts among `total` items, and where the last one ends."""
    cdef Ints found = ints(arrays, name, rows + 1 if rows >= 0 else -1, 0, total + 1)
    cdef bint falls = found.size == 0
    cdef Py_ssize_t at
    for at in range(1, found.size):
        falls |= found.at[at] < found.at[at - 1]
    if falls:
        raise ValueError(f"the array {name} is not a list of offsets")
    return found


cdef const float* floats(arrays, str name, Py_ssize_t size, float low) except NULL:
    """Finite numbers, `low` or above."""
    cdef const float* found = <const float*>items(arrays, name, "f", size)
    cdef int sound = 1
    cdef Py_ssize_t at
    for at in range(<Py_ssize_t>len(arrays[name])):
        sound &= (found[at] >= low) & (found[at] <= LARGEST)
    if not sound:
        raise ValueError(f"the array {name} holds a number that is out of range")
    return found


cdef object packed(str code, const void* start, Py_ssize_t size):
    """A copy of `size` items as an array."""
    copy = array(code)
    if size:
        copy.frombytes((<const char*>start)[:size * copy.itemsize])
    return copy


cdef object as_ints(const vector[int]& values):
    return packed("i", values.data(), values.size())


cdef object as_floats(const vector[float]& values):
    return packed("f", values.data(), values.size())
