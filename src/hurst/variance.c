/* Variance-time: Var X^(m) falls as m^(2H - 2). And the index of dispersion for counts, which is
 * m Var X^(m) / mean and grows as m^(2H - 1) (Leland, Taqqu, Willinger and Wilson 1994). */
#include "hurst/estimator.h"

#include <math.h>

/* The variance of fewer blocks is too noisy, and biased low because they share one mean. */
#define MIN_BLOCKS 20

static double block_variance(const double *sums, size_t m, size_t blocks)
{
    const double mean_sum = sums[blocks * m] / (double)blocks;
    double squares = 0;
    for (size_t k = 0; k < blocks; k++) {
        const double deviation = sums[(k + 1) * m] - sums[k * m] - mean_sum;
        squares += deviation * deviation;
    }
    const double variance = squares / ((double)(blocks - 1) * (double)m * (double)m);
    return variance > SS_NEGLIGIBLE_POWER ? variance : 0;
}

/* By default, over the `span` of scales below the largest that has enough blocks. */
static selfsim_status fit(const ss_sample *sample, ss_range range, double span,
                          ss_estimate *estimate, selfsim_error *error)
{
    double high = 0;
    for (size_t m = 1; m <= sample->n / 2; m = ss_next_scale(m)) {
        const size_t blocks = sample->n / m;
        estimate->points[estimate->point_count++] = (ss_scale_point){
            .x = (double)m, .y = block_variance(sample->sums, m, blocks), .count = blocks};
        if (blocks >= MIN_BLOCKS || m <= SS_MIN_FIT_POINTS)
            high = (double)m;
    }
    high = range.high > 0 ? range.high : high;
    range = ss_range_or(range, (ss_range){fmax(1, floor(high / span)), high});
    SS_TRY(ss_fit_points(estimate, range, error));
    estimate->h = 1 + estimate->line.slope / 2;
    return SELFSIM_OK;
}

selfsim_status ss_fit_variance(const ss_sample *sample, ss_range range, ss_estimate *estimate,
                               selfsim_error *error)
{
    return fit(sample, range, 1000, estimate, error);
}

/* The index's slope is the variance's plus 1, whatever the mean. It is read over the top two
 * decades, where that of short-range counts has levelled off. */
selfsim_status ss_fit_idc(const ss_sample *sample, ss_range range, ss_estimate *estimate,
                          selfsim_error *error)
{
    SS_TRY(fit(sample, range, 100, estimate, error));
    for (size_t i = 0; i < estimate->point_count; i++)
        estimate->points[i].y *= estimate->points[i].x;
    return ss_fit_points(estimate, estimate->range, error);
}
