#include "core/large.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

void *ss_allocate_large(size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes >= SS_HUGE_PAGE_BYTES / 2 && bytes < SIZE_MAX - SS_HUGE_PAGE_BYTES) {
        const size_t whole =
            (bytes + SS_HUGE_PAGE_BYTES - 1) / SS_HUGE_PAGE_BYTES * SS_HUGE_PAGE_BYTES;
        void *memory = aligned_alloc(SS_HUGE_PAGE_BYTES, whole);
        if (memory)
            (void)madvise(memory, whole, MADV_HUGEPAGE);
        return memory;
    }
#endif
    return malloc(bytes);
}
