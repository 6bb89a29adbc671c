/* The Poisson distribution. Its terms are built outwards from the mode, so no factorial or power
 * is formed, and time grows with the square root of the mean. */
#ifndef SS_MODEL_POISSON_H
#define SS_MODEL_POISSON_H

#include "model/counts.h"

#define SS_MAX_POISSON_MEAN 1e10

/* Every term that a double can hold. Fails with SELFSIM_TOO_LARGE past SS_MAX_POISSON_MEAN. */
selfsim_status ss_poisson_counts(double mean, ss_counts *counts, selfsim_error *error);

/* The mean of value(context, n) over a Poisson n; NaN past SS_MAX_POISSON_MEAN. */
double ss_poisson_average(double mean, double (*value)(const void *context, double n),
                          const void *context);

#endif
