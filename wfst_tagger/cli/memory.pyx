"""Sets the allocator up for tagging: quick to reach into, and flat over a long stream.

It is a few calls, at start-up, which do nothing outside glibc.
"""

cdef extern from *:
    """
    #ifdef __GLIBC__
    #include <malloc.h>
    #include <stdint.h>
    #include <sys/mman.h>
    static void prepare(size_t reserve, int large) {
        mallopt(M_TRIM_THRESHOLD, 2 * reserve);
        mallopt(M_MMAP_MAX, 0);
        if (void* block = malloc(reserve)) {
            uintptr_t page = 1 << 21, start = ((uintptr_t)block + page - 1) / page * page;
            madvise((void*)start, reserve - page, MADV_HUGEPAGE);
            free(block);
        }
        mallopt(M_MMAP_MAX, 1 << 16);
        mallopt(M_MMAP_THRESHOLD, large);
    }
    #else
    #define prepare(reserve, large)
    #endif
    """
    void prepare(size_t reserve, int large)


def prepare_heap():
    """Tagging reads its tables at random, which is a tenth faster on large pages, so the heap
    starts with room for a model on those. Past that, large blocks are mapped by themselves:
    glibc would learn to put them on its heap, which then fragments and creeps up.
    """
    prepare(64 << 20, 1 << 19)
