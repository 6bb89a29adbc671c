/* The Hurst exponent of a series, with an interval and a verdict. docs/hurst.md has the methods. */
#ifndef SELFSIM_HURST_H
#define SELFSIM_HURST_H

#include "selfsim/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    SELFSIM_INCONCLUSIVE = 0, /* the data cannot tell */
    SELFSIM_LONG_RANGE,
    SELFSIM_SHORT_RANGE,
    SELFSIM_ANTI_PERSISTENT,
    SELFSIM_NON_STATIONARY
} selfsim_verdict;

typedef struct {
    /* NULL for the headline estimate, which allows for short memory, trends, shifts and cycles. Or
     * a classical estimator: "variance", "rs", "idc", "dfa", "periodogram", "whittle",
     * "whittle_farima", "local_whittle" or "wavelet". These run no tests, so their verdict is
     * always SELFSIM_INCONCLUSIVE. */
    const char *method;
    uint64_t seed; /* for the intervals that come from a bootstrap */
    uint64_t reserved[6];
} selfsim_hurst_options;

typedef struct {
    double h; /* not clamped to (0, 1) */
    double ci95[2];
    selfsim_verdict verdict;
    uint64_t reserved[8];
} selfsim_hurst_result;

/* Estimates H of the series x, such as packets in each interval (not their running sum). Shifting
 * or scaling x does not change the result. O(n log n) time, O(n) memory.
 * Fails with SELFSIM_TOO_SHORT below 128 values (64 for a classical estimator), SELFSIM_CONSTANT,
 * SELFSIM_BAD_INPUT if a value is not finite, SELFSIM_BAD_ARGUMENT for an unknown method, and
 * SELFSIM_NO_RESULT if nothing in x is random, as in a periodic signal or a straight line. On
 * failure `result` is untouched. */
SELFSIM_API selfsim_status selfsim_hurst(const double *x, size_t n,
                                         const selfsim_hurst_options *options,
                                         selfsim_hurst_result *result, selfsim_error *error);

/* "long-range", "short-range", "anti-persistent", "non-stationary" or "inconclusive". */
SELFSIM_API const char *selfsim_verdict_name(selfsim_verdict verdict);

#ifdef __cplusplus
}
#endif
#endif
