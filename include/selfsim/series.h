/* Aggregation and autocovariance of a series. */
#ifndef SELFSIM_SERIES_H
#define SELFSIM_SERIES_H

#include "selfsim/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* X^(m): writes the n / m means of consecutive blocks of m values to `out`, which may be x. A
 * partial last block is left out. O(n) time.
 * Fails with SELFSIM_BAD_ARGUMENT if m is 0, SELFSIM_TOO_SHORT if m > n, and SELFSIM_BAD_INPUT if
 * a value is not finite. On failure `out` is untouched. */
SELFSIM_API selfsim_status selfsim_aggregate(const double *x, size_t n, size_t m, double *out,
                                             selfsim_error *error);

/* The autocovariance of x at lags 0..max_lag, divided by n at every lag so that it stays positive
 * semidefinite. O(n log n) time, O(n) memory.
 * Fails with SELFSIM_TOO_SHORT if max_lag >= n, SELFSIM_BAD_INPUT if a value is not finite, and
 * SELFSIM_TOO_LARGE if the variance overflows. On failure `out` is untouched. */
SELFSIM_API selfsim_status selfsim_autocovariance(const double *x, size_t n, size_t max_lag,
                                                  double *out, selfsim_error *error);

#ifdef __cplusplus
}
#endif
#endif
