"""Line counting that leaves other threads running, which `bytes.count` does not.

It is one pass over the bytes.
"""


def count_lines(bytes text not None):
    cdef const char* letters = text
    cdef Py_ssize_t at, size = len(text)
    cdef int count = 0
    with nogil:
        for at in range(size):
            count += letters[at] == 10
    return count
