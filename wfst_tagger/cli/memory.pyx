"""Keeps a long stream's memory flat.

It is one call to the allocator, at start-up.
"""

cdef extern from *:
    """
    #ifdef __GLIBC__
    #include <malloc.h>
    #define fix_mmap_threshold(size) mallopt(M_MMAP_THRESHOLD, size)
    #else
    #define fix_mmap_threshold(size) 0
    #endif
    """
    int fix_mmap_threshold(int size)


def map_large_blocks():
    """glibc learns to put large blocks on its heap, which then fragments and creeps up."""
    fix_mmap_threshold(1 << 19)
