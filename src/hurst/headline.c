#include "hurst/headline.h"

#include "hurst/checks.h"
#include "hurst/clean.h"
#include "hurst/slow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With less of its variance than this in the fitted bands, a series has no random part: what is
 * left is leakage from its lines, or the rounding of its values. A long running sum of counts keeps
 * only about 1 / n there, so a trend gets the lower limit. */
#define LEAST_BESIDE_LINES 1e-6
#define LEAST_BESIDE_TREND 1e-16

typedef struct {
    double *x; /* the repaired series */
    size_t n;
    bool changed;
    ss_trend trend;
    ss_background background;
    ss_candidates candidates;
} workspace;

static void workspace_free(workspace *work)
{
    free(work->x);
    ss_background_free(&work->background);
    free(work->candidates.items);
}

/* Outages and outliers can hold nearly all of the variance, so what remains is standardised again.
 */
static selfsim_status restandardize(workspace *work, selfsim_error *error)
{
    if (work->n >= SS_MIN_HEADLINE_LENGTH &&
        ss_standardize(work->x, work->n, work->x, NULL, NULL) == SELFSIM_OK)
        return SELFSIM_OK;
    return SS_FAIL(error, SELFSIM_TOO_SHORT,
                   "the series is constant but for a few changes: fewer than %d values lie outside "
                   "its long flat stretches",
                   SS_MIN_HEADLINE_LENGTH);
}

static selfsim_status repair(const ss_sample *sample, workspace *work, ss_findings *findings,
                             selfsim_error *error)
{
    work->x = malloc(sample->n * sizeof *work->x);
    if (!work->x)
        return SS_NO_MEMORY(error);
    memcpy(work->x, sample->x, sample->n * sizeof *work->x);
    work->n = ss_cut_outages(work->x, sample->n, findings);
    if (findings->count > 0)
        SS_TRY(restandardize(work, error));
    const size_t outages = findings->count;
    SS_TRY(ss_tame_values(work->x, work->n, findings, error));
    if (findings->count > outages)
        SS_TRY(restandardize(work, error));
    SS_TRY(ss_remove_shifts(work->x, work->n, findings, error));
    work->trend = ss_measure_trend(work->x, work->n);
    work->changed = ss_remove_steep_trend(work->x, work->n, work->trend) || findings->count > 0;
    return SELFSIM_OK;
}

/* A timer's spikes may have gone as outliers, so lines are also looked for as the series came. */
static selfsim_status report_cycles(const ss_sample *sample, const workspace *work,
                                    ss_findings *findings, selfsim_error *error)
{
    const ss_background *background = &work->background;
    if (background->lines.count > 0 || !ss_findings_first(findings, SS_OUTLIERS)) {
        ss_report_cycles(&background->lines, background->periodogram.length, findings);
        return SELFSIM_OK;
    }
    bool *masked = calloc(sample->periodogram.count + 1, sizeof *masked);
    if (!masked)
        return SS_NO_MEMORY(error);
    ss_spectral_lines lines;
    ss_find_lines(&sample->periodogram, SS_NO_TAPER, masked, &lines);
    ss_report_cycles(&lines, sample->periodogram.length, findings);
    free(masked);
    return SELFSIM_OK;
}

/* Sets H, or else the ground for having none. */
static selfsim_status fit(const ss_sample *sample, workspace *work, ss_headline *headline,
                          selfsim_error *error)
{
    *headline = (ss_headline){.estimate = {NAN, {NAN, NAN}}, .segments_p = NAN, .qu_w = NAN};
    SS_TRY(ss_check_length(sample->n, SS_MIN_HEADLINE_LENGTH, error));
    SS_TRY(repair(sample, work, &headline->findings, error));
    ss_background *background = &work->background;
    SS_TRY(ss_background_make(work->x, work->n, work->changed ? NULL : &sample->periodogram,
                              SS_NO_TAPER, background, error));
    if (background->bands.power >
        (background->lines.count > 0 ? LEAST_BESIDE_LINES : LEAST_BESIDE_TREND))
        SS_TRY(ss_fit_candidates(&background->bands, &work->candidates, error));
    const ss_candidate *best = ss_best_candidate(&work->candidates, INFINITY);
    if (!best || best->fit.parameters[SS_H] >= SS_MOST_H) {
        const bool periodic = background->lines.count > 0 || work->trend.share < SS_TREND_SHARE;
        headline->ground = periodic ? SS_ONLY_CYCLES : SS_ONLY_TREND;
        return SELFSIM_OK;
    }
    headline->fit = best->fit;
    const double lowest = background->bands.lowest;
    headline->range = (ss_range){lowest, best->edge};
    headline->octaves = log2(best->edge / lowest);
    headline->estimate = ss_average_h(&work->candidates, INFINITY, 1);
    return SELFSIM_OK;
}

/* The best fit's chi-square over its expected value, if that is above 1. */
static double misfit(const ss_model_fit *best, const ss_log_bands *bands)
{
    double expected = -2 - (double)ss_model_term_count(best->model);
    for (size_t i = 0; i < best->band_count; i++)
        expected += bands->items[i].chance;
    return fmax(1, best->chi_square / fmax(1, expected));
}

static selfsim_status test(const ss_sample *sample, const workspace *work, ss_headline *headline,
                           selfsim_error *error)
{
    const ss_background *background = &work->background;
    SS_TRY(report_cycles(sample, work, &headline->findings, error));
    if (isnan(headline->estimate.h))
        return SELFSIM_OK;
    ss_report_slow(work->trend, background, &headline->fit, &headline->findings);
    headline->inflation = sqrt(misfit(&headline->fit, &background->bands));
    SS_TRY(ss_check_segments(work->x, work->n, background->taper, headline, error));
    headline->estimate = ss_average_h(&work->candidates, INFINITY, headline->inflation);
    ss_check_levels(&work->candidates, headline);
    return ss_check_qu(background, headline, error);
}

selfsim_status ss_headline_estimate(const ss_sample *sample, ss_headline *headline,
                                    selfsim_error *error)
{
    workspace work = {0};
    selfsim_status status = fit(sample, &work, headline, error);
    if (status == SELFSIM_OK)
        status = test(sample, &work, headline, error);
    if (status == SELFSIM_OK)
        ss_reach_verdict(headline);
    workspace_free(&work);
    return status;
}

selfsim_status ss_headline_check(const ss_headline *headline, selfsim_error *error)
{
    if (!isnan(headline->estimate.h))
        return SELFSIM_OK;
    return SS_FAIL(error, SELFSIM_NO_RESULT, "the series is %s with no random part, so it has no H",
                   headline->ground == SS_ONLY_CYCLES ? "periodic" : "a smooth trend");
}

selfsim_status ss_headline_h(const double *x, size_t n, double *h, selfsim_error *error)
{
    ss_sample sample;
    workspace work = {0};
    ss_headline headline;
    selfsim_status status =
        ss_sample_make(x, n, SS_MIN_HEADLINE_LENGTH, SS_WITH_PERIODOGRAM, &sample, error);
    if (status == SELFSIM_OK)
        status = fit(&sample, &work, &headline, error);
    if (status == SELFSIM_OK)
        status = ss_headline_check(&headline, error);
    if (status == SELFSIM_OK)
        *h = headline.estimate.h;
    workspace_free(&work);
    ss_sample_free(&sample);
    return status;
}
