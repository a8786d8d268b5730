"""Sets the allocator up: quick to reach into, flat over a long stream, and able to fail.

It is a few calls, at start-up.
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
    static std::atomic<void*> spare;
    static void* checked_malloc(void*, size_t size) {
        void* block = malloc(size ? size : 1);
        if (!block) free(spare.exchange(nullptr));
        return block;
    }
    static void keep(size_t size) {
        PyMemAllocatorEx raw;
        PyMem_GetAllocator(PYMEM_DOMAIN_RAW, &raw);
        raw.malloc = raw.ctx ? raw.malloc : checked_malloc;  // unless it is traced or debugged
        spare = malloc(size);
        PyMem_SetAllocator(PYMEM_DOMAIN_RAW, &raw);
    }
    """
    void keep(size_t size)
    void prepare(size_t reserve, int large)


def prepare_heap():
    """Tagging reads its tables at random, which is a tenth faster on large pages, so the heap
    starts with room for a model on those. Past that, large blocks are mapped by themselves:
    glibc would learn to put them on its heap, which then fragments and creeps up.
    """
    prepare(64 << 20, 1 << 19)


def keep_spare_memory():
    """It is freed when memory runs out. Python needs some to handle that, or else it spins."""
    keep(4 << 20)
