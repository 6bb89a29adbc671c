#include "hurst/checks.h"

#include "hurst/clean.h"
#include "hurst/qu.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

/* A part must have this many ordinates in the fitted range. */
#define MIN_SEGMENT_ORDINATES 64

/* Several tests are run on every series, so each is strict. */
#define TEST_LEVEL 0.01

#define LEVEL_STEP 4

/* Qu's critical values are asymptotic. */
#define MIN_QU_ORDINATES 16

/* Leaves h_error at 0 if the part cannot be fitted. */
static selfsim_status fit_segment(const double *x, size_t n, ss_taper taper,
                                  const ss_headline *headline, ss_hurst_segment *segment,
                                  selfsim_error *error)
{
    ss_background background;
    const selfsim_status status = ss_background_make(x, n, NULL, taper, &background, error);
    size_t count = background.bands.count;
    while (count > 0 && background.bands.items[count - 1].edge > 1.05 * headline->range.high)
        count--;
    ss_model_fit fit;
    if (background.power > SS_NEGLIGIBLE_POWER &&
        ss_model_fit_bands(headline->fit.model, &background.bands, count, &fit)) {
        segment->h = fit.parameters[SS_H];
        segment->h_error = fit.h_error;
    }
    ss_background_free(&background);
    return status;
}

/* Cochran's Q: chi-square, if every part has the same H and the errors are right. Where the parts
 * scatter more than that, the whole is less certain in the same ratio (Birge 1932). */
static void compare_segments(ss_headline *headline)
{
    ss_line_sums sums = {0};
    for (size_t i = 0; i < headline->segment_count; i++)
        ss_line_add(&sums, headline->segments[i].h, 0, pow(headline->segments[i].h_error, -2));
    const double freedom = (double)headline->segment_count - 1;
    /* GSL reports the underflow of a far tail as an error. */
    headline->segments_p = gsl_cdf_chisq_Q(fmin(sums.xx, 1000), freedom);
    headline->tests.segments = headline->segments_p < TEST_LEVEL ? SS_FAILED : SS_PASSED;
    headline->inflation = fmax(headline->inflation, sqrt(sums.xx / freedom));
}

selfsim_status ss_check_segments(const double *x, size_t n, ss_taper taper, ss_headline *headline,
                                 selfsim_error *error)
{
    size_t parts = SS_MAX_SEGMENTS;
    while (parts > 1 && (double)n * headline->range.high < MIN_SEGMENT_ORDINATES * (double)parts)
        parts /= 2;
    for (size_t i = 0; parts > 1 && i < parts; i++) {
        const size_t length = n / parts, start = i * length;
        ss_hurst_segment segment = {
            .start = ss_index_before_cuts(&headline->findings, start),
            .end = ss_index_before_cuts(&headline->findings, start + length - 1) + 1};
        SS_TRY(fit_segment(x + start, length, taper, headline, &segment, error));
        if (segment.h_error > 0)
            headline->segments[headline->segment_count++] = segment;
    }
    if (headline->segment_count > 1)
        compare_segments(headline);
    return SELFSIM_OK;
}

void ss_check_levels(const ss_candidates *candidates, ss_headline *headline)
{
    const double *whole = headline->estimate.ci95;
    for (size_t m = 1; headline->level_count < SS_MAX_LEVELS; m *= LEVEL_STEP) {
        const double highest = 0.5 / (double)m;
        if (!ss_best_candidate(candidates, highest))
            return;
        const ss_interval level = ss_average_h(candidates, highest, headline->inflation);
        headline->levels[headline->level_count++] = (ss_hurst_level){m, level};
        if (level.ci95[0] > whole[1] || level.ci95[1] < whole[0])
            headline->tests.levels = SS_FAILED;
        else if (m > 1 && headline->tests.levels == SS_NOT_RUN)
            headline->tests.levels = SS_PASSED;
    }
}

/* Short memory and trends make Qu's test reject as well, and those are already allowed for. So it
 * gets the periodogram over the fitted spectrum, which is flat if the model is right. */
selfsim_status ss_check_qu(const ss_background *background, ss_headline *headline,
                           selfsim_error *error)
{
    const ss_periodogram *periodogram = &background->periodogram;
    const double length = (double)periodogram->length;
    const size_t m = (size_t)fmin((double)ss_default_bandwidth(periodogram->length),
                                  headline->range.high * length);
    if (m < MIN_QU_ORDINATES)
        return SELFSIM_OK;
    ss_periodogram flat = {calloc(m + 1, sizeof(double)), m, periodogram->length};
    if (!flat.power)
        return SS_NO_MEMORY(error);
    for (size_t j = 1; j <= m; j++) {
        const ss_model_power fitted = ss_model_power_at(&headline->fit, (double)j / length);
        flat.power[j] = j < background->first || background->masked[j]
                            ? 1
                            : periodogram->power[j] / (fitted.stationary + fitted.drift);
    }
    double w = 0;
    const selfsim_status status = ss_qu_statistic(&flat, m, &w, error);
    free(flat.power);
    if (status != SELFSIM_OK)
        return status == SELFSIM_NO_RESULT ? SELFSIM_OK : status;
    headline->qu_w = w / sqrt(background->dispersion);
    headline->tests.qu = headline->qu_w > SS_QU_1_PERCENT ? SS_FAILED : SS_PASSED;
    return SELFSIM_OK;
}
