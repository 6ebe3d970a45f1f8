/* heap.c: huge pages for a process that is about to compute. */
#include <stdlib.h>
#include <sys/mman.h>

#include "cli/batch/pool.h"

#define HUGE_PAGE ((size_t)2 << 20)
#define HUGE_PAGES 4

/* The first touch of each page costs a short run as much as its arithmetic. glibc's heap goes on
   after the padding, at the first huge page. */
void *offer_huge_pages(void)
{
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    char *block = malloc((HUGE_PAGES + 1) * HUGE_PAGE);
    if (!block)
        return NULL;
    size_t padding = HUGE_PAGE - (uintptr_t)block % HUGE_PAGE;
    (void)madvise(block + padding, HUGE_PAGES * HUGE_PAGE, MADV_HUGEPAGE);
    void *kept = realloc(block, padding);
    return kept ? kept : block;
#else
    return NULL;
#endif
}
