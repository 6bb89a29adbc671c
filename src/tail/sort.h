/* Sorting positive numbers. */
#ifndef SS_TAIL_SORT_H
#define SS_TAIL_SORT_H

#include <stddef.h>

/* Puts x, which holds no negative number, negative zero or NaN, in rising order, in O(n) time.
 * `scratch` has room for n numbers. */
void ss_sort_positive(double *x, double *scratch, size_t n);

#endif
