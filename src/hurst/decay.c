#include "hurst/decay.h"

#include <math.h>

/* Taking out the sample's own mean pulls the correlation down at lags above this share of n. */
#define MAX_LAG_SHARE 0.02

double ss_correlation_noise(size_t n)
{
    return SS_Z95 / sqrt((double)n);
}

selfsim_status ss_fit_decay(const double *correlation, size_t max_lag, size_t n, ss_range range,
                            ss_estimate *estimate, selfsim_error *error)
{
    *estimate = (ss_estimate){0};
    const double longest = fmax(10, MAX_LAG_SHARE * (double)n);
    size_t positive = 0;
    for (size_t lag = 1; lag <= max_lag; lag = ss_next_scale(lag)) {
        const double x = (double)lag;
        if (x < range.low)
            continue;
        if (range.high > 0 ? x > range.high
                           : x > longest || correlation[lag] <= ss_correlation_noise(n))
            break;
        estimate->points[estimate->point_count++] = (ss_scale_point){.x = x, .y = correlation[lag]};
        positive += correlation[lag] > SS_NEGLIGIBLE_POWER;
    }
    if (positive < SS_MIN_FIT_POINTS)
        return SS_FAIL(error, SELFSIM_NO_RESULT,
                       "the autocorrelation is clearly above 0 at %zu of the lags to fit, and a "
                       "fit needs %d",
                       positive, SS_MIN_FIT_POINTS);
    SS_TRY(ss_fit_points(estimate, (ss_range){1, (double)max_lag}, error));
    estimate->h = 1 + estimate->line.slope / 2;
    return SELFSIM_OK;
}
