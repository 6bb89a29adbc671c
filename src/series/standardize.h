/* Taking the level and the unit out of a series, so that neither can change a result. */
#ifndef SS_SERIES_STANDARDIZE_H
#define SS_SERIES_STANDARDIZE_H

#include "selfsim/status.h"

typedef struct {
    double mean;
    double deviation; /* the root of the mean square about the mean */
    double least;
} ss_moments;

/* Fails with SELFSIM_BAD_INPUT, naming the first value that is NaN or infinite. */
selfsim_status ss_check_finite(const double *x, size_t n, selfsim_error *error);

/* Writes (x - mean) / deviation to `out`, which may be x, without overflow or underflow for any
 * finite values. n must be at least 1, and `moments` may be NULL. Fails as ss_check_finite does, or
 * with SELFSIM_CONSTANT. */
selfsim_status ss_standardize(const double *x, size_t n, double *out, ss_moments *moments,
                              selfsim_error *error);

#endif
