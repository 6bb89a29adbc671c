/* The decay of the autocorrelation: with long memory it falls as lag^-beta, and H = 1 - beta / 2.
 */
#ifndef SS_HURST_DECAY_H
#define SS_HURST_DECAY_H

#include "hurst/estimator.h"

/* Fits lags spaced evenly in their logarithm, out of correlation[0..max_lag] of n values. By
 * default the fit stops where the correlation sinks into the noise. Fails with SELFSIM_NO_RESULT or
 * SELFSIM_TOO_SHORT if too few lags are left. It gives no standard error. */
selfsim_status ss_fit_decay(const double *correlation, size_t max_lag, size_t n, ss_range range,
                            ss_estimate *estimate, selfsim_error *error);

/* Independent values keep their autocorrelation within this of 0, at 95 % of lags. */
double ss_correlation_noise(size_t n);

#endif
