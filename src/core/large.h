/* Memory for arrays of megabytes that are filled once. Faulting it in 4 KiB at a time can cost
 * more than filling it, so huge pages are asked for where the system has them. */
#ifndef SS_CORE_LARGE_H
#define SS_CORE_LARGE_H

#include <stddef.h>

#define SS_HUGE_PAGE_BYTES ((size_t)2 << 20)

/* As malloc, which serves anything below half a huge page; released with free. */
void *ss_allocate_large(size_t bytes) __attribute__((malloc));

#endif
