#include "hurst/background.h"

#include "core/error.h"

#include <gsl/gsl_sf_psi.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Trends and slow cycles sit in the lowest ordinates. A short series can spare fewer of them. */
#define MOST_SKIPPED 8
#define FEWEST_SKIPPED 2
#define VALUES_PER_SKIPPED 256

/* The logarithm of a mean of fewer ordinates is too skewed for least squares. */
#define MIN_BAND_COUNT 4

/* No model of real data is right to better than this. Without it the highest bands, which hold
 * most of the ordinates and say least about long memory, would decide everything. */
#define MODEL_ERROR 0.02

/* A line this far above its surroundings leaks into too many ordinates to mask. */
#define LEAKY_HEIGHT 200

/* Neighbouring ordinates under Hann's taper are correlated: 1 + 2 (2/3)^2 + 2 (1/6)^2. */
#define HANN_DISPERSION (35.0 / 18)

/* Dispersion is measured between neighbouring groups of this many ordinates, and theory counts for
 * as much as this many pairs of groups. */
#define GROUP 16
#define THEORY_PAIRS 8

/* The jump between the two ends of a series leaks as 1 / j^2. This looks whether the lowest
 * ordinates, carried on in that way, would make up much of the spectrum at j = sqrt(n). */
static bool is_steep(const ss_periodogram *periodogram)
{
    enum {
        LOWEST = 4,
        WINDOW = 15
    };
    double leak = 0, window[WINDOW];
    for (size_t j = 1; j <= LOWEST; j++)
        leak += periodogram->power[j] * (double)(j * j) / LOWEST;
    const size_t middle = (size_t)sqrt((double)periodogram->length) + WINDOW / 2;
    memcpy(window, periodogram->power + middle - WINDOW / 2, sizeof window);
    return leak / (double)(middle * middle) > 0.5 * gsl_stats_median(window, 1, WINDOW) / M_LN2;
}

/* Changing variance and bursts tie neighbouring ordinates together. For two sums a and b of k
 * independent ordinates each, ((a - b) / (a + b))^2 has the mean 1 / (2k + 1). */
static double measure_dispersion(const ss_background *background)
{
    const double theory = background->taper == SS_HANN_TAPER ? HANN_DISPERSION : 1;
    double squares = THEORY_PAIRS / (2 * GROUP / theory + 1), pairs = THEORY_PAIRS;
    double before = 0, sum = 0;
    size_t count = 0;
    for (size_t j = 4 * GROUP; j <= background->periodogram.count; j++) {
        if (background->masked[j])
            continue;
        sum += background->periodogram.power[j] + SS_NEGLIGIBLE_POWER;
        if (++count % GROUP != 0)
            continue;
        if (before > 0) {
            squares += pow((sum - before) / (sum + before), 2);
            pairs += 1;
        }
        before = sum;
        sum = 0;
    }
    return fmax(theory, 2 * GROUP / (pairs / squares - 1));
}

/* A band's mean is gamma distributed, which gives the bias and the variance of its logarithm. */
static ss_log_band log_band(const ss_background *background, const ss_band *band)
{
    const double count = (double)band->count;
    /* Ordinates at a band's ends have fewer neighbours to be tied to. */
    const double shape = 1 + (count - 1) / background->dispersion;
    const double sampling = gsl_sf_psi_1(shape);
    const double variance = sampling + MODEL_ERROR * MODEL_ERROR;
    return (ss_log_band){.frequency = ss_frequency_of(band->frequency),
                         .edge = (double)band->last / (double)background->periodogram.length,
                         .log_power = log(band->power + SS_NEGLIGIBLE_POWER) - gsl_sf_psi(shape) +
                                      log(shape),
                         .weight = 1 / variance,
                         .chance = sampling / variance};
}

static void make_bands(ss_background *background)
{
    const ss_periodogram *periodogram = &background->periodogram;
    const double skipped = (double)periodogram->length / VALUES_PER_SKIPPED;
    background->first = 1 + (size_t)fmin(fmax(skipped, FEWEST_SKIPPED), MOST_SKIPPED);
    background->dispersion = measure_dispersion(background);
    const ss_banding banding = {.first = background->first,
                                .last = periodogram->count,
                                .per_octave = SS_BANDS_PER_OCTAVE,
                                .min_count = MIN_BAND_COUNT,
                                .masked = background->masked};
    ss_band bands[SS_MAX_BANDS];
    const size_t count = ss_periodogram_bands(periodogram, banding, bands, SS_MAX_BANDS);
    for (size_t i = 0; i < count; i++) {
        background->bands.items[i] = log_band(background, &bands[i]);
        background->power += bands[i].power * (double)bands[i].count / (double)periodogram->count;
    }
    background->bands.count = count;
    if (count > 0)
        background->bands.lowest = (double)bands[0].first / (double)periodogram->length;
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
    if (taper == SS_HANN_TAPER || background->lines.height > LEAKY_HEIGHT ||
        is_steep(&background->periodogram))
        SS_TRY(apply_taper(x, n, background, error));
    make_bands(background);
    return SELFSIM_OK;
}

void ss_background_free(ss_background *background)
{
    if (!background->borrowed)
        ss_periodogram_free(&background->periodogram);
    free(background->masked);
    *background = (ss_background){0};
}
