/* Log-periodogram regression: near 0 the spectrum goes as frequency^(1 - 2H) (Geweke and
 * Porter-Hudak 1983, in the form of Robinson 1995). */
#include "hurst/estimator.h"

#include <gsl/gsl_math.h>
#include <math.h>

#define POINTS_PER_OCTAVE 4

static void set_points(const ss_periodogram *periodogram, ss_estimate *estimate)
{
    const ss_banding banding = {
        .first = 1, .last = periodogram->count, .per_octave = POINTS_PER_OCTAVE, .min_count = 1};
    ss_band bands[SS_MAX_POINTS];
    estimate->point_count = ss_periodogram_bands(periodogram, banding, bands, SS_COUNT(bands));
    for (size_t i = 0; i < estimate->point_count; i++)
        estimate->points[i] =
            (ss_scale_point){.x = bands[i].frequency,
                             .y = bands[i].power > SS_NEGLIGIBLE_POWER ? bands[i].power : 0,
                             .count = bands[i].count};
}

selfsim_status ss_fit_periodogram(const ss_sample *sample, ss_range range, ss_estimate *estimate,
                                  selfsim_error *error)
{
    const ss_periodogram *periodogram = &sample->periodogram;
    const double length = (double)periodogram->length;
    size_t first = 0, last = 0;
    SS_TRY(ss_ordinates_in(periodogram, range, ss_default_bandwidth(periodogram->length), &first,
                           &last, error));
    /* An ordinate is exponential about the spectrum, so its natural logarithm is low by Euler's
     * constant and has variance pi^2 / 6. */
    ss_line_sums sums = {0};
    for (size_t j = first; j <= last; j++)
        if (periodogram->power[j] > SS_NEGLIGIBLE_POWER)
            ss_line_add(&sums, log10((double)j / length),
                        log10(periodogram->power[j]) + M_EULER / M_LN10, 1);
    estimate->line = ss_line_fit(&sums);
    estimate->h = (1 - estimate->line.slope) / 2;
    estimate->standard_error = M_PI / M_LN10 / sqrt(6 * sums.xx) / 2;
    estimate->range = (ss_range){(double)first / length, (double)last / length};
    set_points(periodogram, estimate);
    return SELFSIM_OK;
}
