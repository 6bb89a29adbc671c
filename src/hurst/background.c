#include "hurst/background.h"

#include "core/error.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A line this far above its surroundings leaks into too many ordinates to mask. */
#define LEAKY_HEIGHT 200

/* The level of the spectrum is the median of this many ordinates on each side. */
#define LEVEL_REACH 7

/* The spectrum at an ordinate, from the median around it. */
static double level_at(const ss_periodogram *periodogram, size_t middle)
{
    double window[2 * LEVEL_REACH + 1];
    memcpy(window, periodogram->power + middle - LEVEL_REACH, sizeof window);
    return gsl_stats_median(window, 1, SS_COUNT(window)) / M_LN2;
}

/* The jump between the two ends of a series leaks as 1 / j^2. This looks whether the lowest
 * ordinates, carried on in that way, would make up half of the spectrum near j = sqrt(n). */
static bool is_steep(const ss_periodogram *periodogram)
{
    const size_t lowest = 4;
    double leak = 0;
    for (size_t j = 1; j <= lowest; j++)
        leak += periodogram->power[j] * (double)(j * j) / (double)lowest;
    const size_t middle = (size_t)sqrt((double)periodogram->length) + LEVEL_REACH;
    return leak / (double)(middle * middle) > level_at(periodogram, middle) / 2;
}

/* A slow cycle can leak over all its neighbours, and so escape being found as a line. */
static bool has_slow_peak(const ss_periodogram *periodogram)
{
    const double peak = gsl_stats_max(periodogram->power + 2, 1, SS_MOST_SKIPPED);
    return peak > LEAKY_HEIGHT * level_at(periodogram, 3 * SS_MOST_SKIPPED);
}

/* The lines of the plain periodogram stay masked: there, close harmonics are easier to tell apart.
 */
static selfsim_status apply_taper(const double *x, size_t n, ss_background *background,
                                  selfsim_error *error)
{
    if (!background->borrowed)
        ss_periodogram_free(&background->periodogram);
    background->periodogram = (ss_periodogram){0};
    background->borrowed = false;
    background->taper = SS_HANN_TAPER;
    SS_TRY(ss_periodogram_make(x, n, SS_HANN_TAPER, &background->periodogram, error));
    const size_t count = background->periodogram.count;
    memset(background->masked, 0, (count + 1) * sizeof *background->masked);
    ss_mask_tapered_lines(&background->lines, background->masked, count);
    ss_spectral_lines lines;
    ss_find_lines(&background->periodogram, SS_HANN_TAPER, background->masked, &lines);
    ss_mask_tapered_lines(&lines, background->masked, count);
    if (lines.count > background->lines.count)
        background->lines = lines;
    return SELFSIM_OK;
}

selfsim_status ss_background_make(const double *x, size_t n, const ss_periodogram *plain,
                                  ss_taper taper, ss_background *background, selfsim_error *error)
{
    *background = (ss_background){.borrowed = plain != NULL};
    if (plain)
        background->periodogram = *plain;
    else
        SS_TRY(ss_periodogram_make(x, n, SS_NO_TAPER, &background->periodogram, error));
    const size_t count = background->periodogram.count;
    background->masked = calloc(count + 1, sizeof *background->masked);
    if (!background->masked)
        return SS_NO_MEMORY(error);
    ss_find_lines(&background->periodogram, SS_NO_TAPER, background->masked, &background->lines);
    const bool steep = is_steep(&background->periodogram);
    if (steep || taper == SS_HANN_TAPER || background->lines.height > LEAKY_HEIGHT ||
        has_slow_peak(&background->periodogram))
        SS_TRY(apply_taper(x, n, background, error));
    ss_log_bands_make(&background->periodogram, background->masked, background->taper, steep,
                      &background->bands);
    return SELFSIM_OK;
}

void ss_background_free(ss_background *background)
{
    if (!background->borrowed)
        ss_periodogram_free(&background->periodogram);
    free(background->masked);
    *background = (ss_background){0};
}
