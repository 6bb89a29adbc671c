/* How many threads to use. Parallel regions take num_threads(ss_threads(n)), so the library leaves
 * the program's own OpenMP settings alone. */
#ifndef SS_CORE_THREADS_H
#define SS_CORE_THREADS_H

#include <stdint.h>

#ifdef _OPENMP
#include <omp.h>
#endif

#define SS_MAX_THREADS 256

/* `asked`, or one for each core if it is 0; always 1 without OpenMP. */
static inline int32_t ss_threads(int32_t asked)
{
#ifdef _OPENMP
    const int32_t threads = asked > 0 ? asked : omp_get_max_threads();
    return threads < SS_MAX_THREADS ? threads : SS_MAX_THREADS;
#else
    (void)asked;
    return 1;
#endif
}

/* This thread's place in its team, from 0. */
static inline int32_t ss_thread_index(void)
{
#ifdef _OPENMP
    return omp_get_thread_num();
#else
    return 0;
#endif
}

#endif
