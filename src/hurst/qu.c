#include "hurst/qu.h"

#include "hurst/estimator.h"

#include <math.h>

/* The share of the sums, at their start, that the critical values leave out. */
#define TRIMMING 0.02

/* With G the mean of I_j j^2d, and v_j = ln j less its mean, W is the largest
 * |sum over j <= k of v_j (I_j j^2d / G - 1)|, over the root of the sum of v_j^2. */
selfsim_status ss_qu_statistic(const ss_periodogram *periodogram, size_t m, double *w,
                               selfsim_error *error)
{
    const ss_sample sample = {.periodogram = *periodogram};
    const ss_range range = {0, (double)m / (double)periodogram->length};
    ss_estimate estimate = {0};
    SS_TRY(ss_fit_local_whittle(&sample, range, &estimate, error));
    const double exponent = 2 * estimate.h - 1;
    ss_line_sums sums = {0};
    for (size_t j = 1; j <= m; j++)
        ss_line_add(&sums, log((double)j), periodogram->power[j] * pow((double)j, exponent), 1);
    double sum = 0, largest = 0;
    for (size_t j = 1; j <= m; j++) {
        const double ratio = periodogram->power[j] * pow((double)j, exponent) / sums.mean_y;
        sum += (log((double)j) - sums.mean_x) * (ratio - 1);
        if (j >= (size_t)(TRIMMING * (double)m))
            largest = fmax(largest, fabs(sum));
    }
    *w = largest / sqrt(sums.xx);
    return SELFSIM_OK;
}
