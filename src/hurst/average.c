#include "hurst/average.h"

#include "core/error.h"

#include <math.h>
#include <stdlib.h>

/* What a nuisance term must gain in chi-square: between Akaike's price, 2, and Schwarz's, ln n.
 * That of white noise rises as Schwarz's does, from Akaike's at 1,024 values. */
#define TERM_PRICE 6
#define WHITE_PRICE_SLOPE 0.28
#define LOUD_PRICE 0.5

/* Leaving out the highest bands costs what they would add to a right model's chi-square, a little
 * more for each, and a fixed price for doing so at all. So an octave goes once it misfits by 5. */
#define LOST_BAND_PRICE 1.25
#define CUT_PRICE 2

/* The narrowest range, which is about three octaves. */
#define MIN_BANDS 10

/* A range ends where the misfit can first be seen, so some of that misfit is inside it. */
#define CUT_INFLATION 1.25

/* Below this frequency, fGn and FARIMA have one shape. */
#define ALIAS_FREE 0.2

/* The prior belief in H: a density of 1 from 1/2 to 1, less elsewhere, and a lump at each of the
 * two values that whole families of processes share, 1/2 for short memory and 3/2 for its running
 * sum. It weighs the candidates and moves none of them. */
#define RARE_DENSITY 0.15
#define NEGATIVE_DENSITY 0.03
#define SHORT_MEMORY_MASS 0.5
#define RANDOM_WALK_MASS (SHORT_MEMORY_MASS * RARE_DENSITY)

/* A model that holds H at 1/2 counts as one that measured it to within this. */
#define HELD_H_ERROR 0.03

/* Real periods follow none of the laws exactly, and neighbouring laws differ by this much in H. */
#define PERIOD_LAW_ERROR 0.025

/* A law of periods gives an H below the slope that the data shows, which is only right if the law
 * is. Its ripples also fit the bumps of any rough spectrum. So it must explain the roughness, to
 * within the allowance, and pays this much for each factor of e by which it does not. */
#define FINE_ALLOWANCE 0.03
#define FINE_MISFIT_PRICE 25

/* Nor does the data speak for a law whose shoulder it does not show. That costs a term, unless the
 * unit of the longer periods is this many radians at the highest band. */
#define SEEN_SHOULDER 3.5

/* A candidate this far behind the best has under 1e-6 of its weight. */
#define HOPELESS 28

#define WHITE SS_TERM(SS_WHITE)
#define AR SS_TERM(SS_AR)
#define MA SS_TERM(SS_MA)
#define BUMP (SS_TERM(SS_BUMP) | SS_TERM(SS_CORNER))
#define DRIFT SS_TERM(SS_WANDER)
#define PERIODS SS_TERM(SS_SHORTEST)

#define SOURCES(law, off_ratio)                                                                    \
    .shape = SS_ON_OFF, .terms = PERIODS | WHITE, .periods = {law, off_ratio}
#define SESSIONS(law) .shape = SS_SESSIONS, .terms = PERIODS | WHITE, .periods = {law, 0}

/* Chi-square has many minima in the ratio of off to on periods, so that comes in steps. Sessions
 * are its limit. */
static const ss_model models[] = {
    {.shape = SS_FGN},
    {.shape = SS_FARIMA},
    {.shape = SS_FGN, .terms = WHITE},
    {.shape = SS_FGN, .terms = WHITE, .loud = true},
    {.shape = SS_FGN, .terms = AR},
    {.shape = SS_FARIMA, .terms = AR},
    {.shape = SS_FARIMA, .terms = AR | MA},
    {.shape = SS_FGN, .terms = WHITE | AR},
    {.shape = SS_FGN, .terms = BUMP},
    {.shape = SS_FGN, .terms = WHITE | BUMP},
    {SOURCES(SS_PARETO, 1)},
    {SOURCES(SS_PARETO, 1.7)},
    {SOURCES(SS_PARETO, 3)},
    {SOURCES(SS_PARETO, 5)},
    {SOURCES(SS_PARETO, 9)},
    {SESSIONS(SS_PARETO)},
    {SOURCES(SS_LOMAX, 1)},
    {SESSIONS(SS_LOMAX)},
    {SOURCES(SS_EXPONENTIAL_OFF, 1)},
    {SOURCES(SS_EXPONENTIAL_OFF, 3)},
    {SOURCES(SS_LIGHTER_OFF, 0.7)},
    {SOURCES(SS_LIGHTER_OFF, 1.5)},
    {.shape = SS_FARIMA, .terms = AR | BUMP, .short_memory = true},
    {.shape = SS_FARIMA, .terms = AR | MA | BUMP, .short_memory = true},
    {.shape = SS_FGN, .terms = DRIFT},
    {.shape = SS_FGN, .terms = DRIFT | WHITE},
    {.shape = SS_FARIMA, .terms = DRIFT | AR},
    {.shape = SS_FARIMA, .terms = DRIFT | AR | MA},
};

/* Whether another row has the same spectrum at frequencies that have no aliases. */
static bool has_twin(ss_model model)
{
    return model.shape == SS_FGN ? model.terms == AR : model.terms == 0;
}

/* Periods cost more than two terms would, since their law is chosen too. Lomax's has fewer rows to
 * share its weight, and a lighter tail beside an H near 1 can pass for any of the others. */
static const double period_prices[] = {
    [SS_PARETO] = 11, [SS_LOMAX] = 9, [SS_EXPONENTIAL_OFF] = 11, [SS_LIGHTER_OFF] = 14};

/* Counting noise is in nearly all traffic, and a short series cannot rule it out: alone, it is
 * cheap. */
static double price_of(ss_model model, size_t length)
{
    if (ss_has_periods(model.shape))
        return period_prices[model.periods.law];
    if (model.terms == WHITE)
        return fmin(WHITE_PRICE_SLOPE * log((double)length), TERM_PRICE / 2.0) +
               (model.loud ? LOUD_PRICE : 0);
    const double terms = (double)ss_model_term_count(model);
    return TERM_PRICE * (ss_model_has(model, SS_WHITE) ? terms - 0.5 : terms);
}

static double normal_below(double x, double mean, double deviation)
{
    return erfc((mean - x) / (deviation * M_SQRT2)) / 2;
}

static double normal_density(double x, double mean, double deviation)
{
    return exp(-pow((x - mean) / deviation, 2) / 2) / (deviation * sqrt(2 * M_PI));
}

/* The prior, averaged over the fit's own law for H. */
static double prior_of(const ss_model_fit *fit)
{
    const double h = fit->parameters[SS_H], error = fit->h_error;
    if (fit->model.short_memory)
        return SHORT_MEMORY_MASS * normal_density(0.5, h, error);
    const double negative = normal_below(0, h, error);
    const double long_range = normal_below(1, h, error) - normal_below(0.5, h, error);
    double prior =
        long_range + NEGATIVE_DENSITY * negative + RARE_DENSITY * (1 - long_range - negative);
    if (!ss_has_periods(fit->model.shape))
        prior += SHORT_MEMORY_MASS * normal_density(0.5, h, error);
    /* A random walk in white noise is what the drift term is for. */
    if (!ss_model_has(fit->model, SS_WHITE))
        prior += RANDOM_WALK_MASS * normal_density(1.5, h, error);
    return prior;
}

/* The skipped ordinates are not fitted, but they are evidence: their chi-square about the fit
 * counts up to the price of a term, for which a trend or a slow cycle would explain anything there.
 */
static double skipped_misfit(const ss_model_fit *fit, const ss_log_bands *bands)
{
    double sum = 0, weight = 0;
    for (size_t i = 0; i < bands->skipped_count; i++) {
        const ss_log_band *band = &bands->skipped[i];
        const ss_model_power fitted = ss_model_power_at(fit, band->frequency.radians / (2 * M_PI));
        sum += band->weight * (band->log_power - log(fitted.stationary + fitted.drift));
        weight += band->weight;
    }
    return weight > 0 ? fmin(sum * sum / weight, TERM_PRICE) : 0;
}

static double doubt_of_law(const ss_model_fit *fit, const ss_log_bands *bands)
{
    const double phase = exp(fit->parameters[SS_SHORTEST]) * fmax(1, fit->model.periods.off_ratio);
    return FINE_MISFIT_PRICE * log(fmax(1, ss_model_fine_misfit(fit, bands, FINE_ALLOWANCE))) +
           (phase < SEEN_SHOULDER ? TERM_PRICE : 0);
}

static void fit_range(const ss_log_bands *bands, size_t count, double cut_price,
                      ss_candidates *candidates)
{
    const double edge = bands->items[count - 1].edge;
    for (size_t m = 0; m < SS_COUNT(models); m++) {
        ss_candidate candidate = {.edge = edge, .cut = count < bands->count};
        ss_model_fit *fit = &candidate.fit;
        if ((has_twin(models[m]) && edge < ALIAS_FREE) ||
            !ss_model_fit_bands(models[m], bands, count, fit))
            continue;
        if (fit->model.short_memory)
            fit->h_error = HELD_H_ERROR;
        if (ss_has_periods(fit->model.shape)) {
            fit->h_error = hypot(fit->h_error, PERIOD_LAW_ERROR);
            candidate.score = doubt_of_law(fit, bands);
        }
        candidate.score += fit->chi_square + skipped_misfit(fit, bands) + cut_price +
                           price_of(models[m], bands->length) - 2 * log(prior_of(fit));
        candidates->items[candidates->count++] = candidate;
    }
}

selfsim_status ss_fit_candidates(const ss_log_bands *bands, ss_candidates *candidates,
                                 selfsim_error *error)
{
    const size_t ranges = bands->count / SS_BANDS_PER_OCTAVE + 1;
    *candidates = (ss_candidates){calloc(ranges * SS_COUNT(models), sizeof(ss_candidate)), 0};
    if (!candidates->items)
        return SS_NO_MEMORY(error);
    if (bands->count > 0)
        fit_range(bands, bands->count, 0, candidates);
    double cut_price = CUT_PRICE;
    for (size_t count = bands->count; count >= MIN_BANDS + SS_BANDS_PER_OCTAVE;) {
        for (size_t i = 0; i < SS_BANDS_PER_OCTAVE; i++)
            cut_price += bands->items[--count].chance + LOST_BAND_PRICE;
        fit_range(bands, count, cut_price, candidates);
    }
    return SELFSIM_OK;
}

const ss_candidate *ss_best_candidate(const ss_candidates *candidates, double max_frequency)
{
    const ss_candidate *best = NULL;
    for (size_t i = 0; i < candidates->count; i++) {
        const ss_candidate *candidate = &candidates->items[i];
        if (candidate->edge <= max_frequency && (!best || candidate->score < best->score))
            best = candidate;
    }
    return best;
}

typedef struct {
    const ss_candidates *candidates;
    double max_frequency;
    double best_score;
    double inflation, cut_inflation;
} mixture;

static double share_below(const mixture *mix, double h)
{
    double below = 0, total = 0;
    for (size_t i = 0; i < mix->candidates->count; i++) {
        const ss_candidate *candidate = &mix->candidates->items[i];
        const ss_model_fit *fit = &candidate->fit;
        const double behind = candidate->score - mix->best_score;
        if (candidate->edge > mix->max_frequency || behind > HOPELESS)
            continue;
        const double inflation = fit->model.short_memory ? 1
                                 : candidate->cut        ? mix->cut_inflation
                                                         : mix->inflation;
        const double weight = exp(-behind / 2);
        below += weight * normal_below(h, fit->parameters[SS_H], fit->h_error * inflation);
        total += weight;
    }
    return below / total;
}

static double quantile(const mixture *mix, double share)
{
    double low = 2 * SS_LEAST_H - SS_MOST_H, high = 2 * SS_MOST_H - SS_LEAST_H;
    while (high - low > 1e-8) {
        const double middle = (low + high) / 2;
        if (share_below(mix, middle) < share)
            low = middle;
        else
            high = middle;
    }
    return (low + high) / 2;
}

ss_interval ss_average_h(const ss_candidates *candidates, double max_frequency, double inflation)
{
    const double best = ss_best_candidate(candidates, max_frequency)->score;
    const mixture plain = {candidates, max_frequency, best, 1, 1};
    const mixture wide = {candidates, max_frequency, best, inflation, inflation * CUT_INFLATION};
    const double h = quantile(&plain, 0.5);
    return (ss_interval){h, {fmin(h, quantile(&wide, 0.025)), fmax(h, quantile(&wide, 0.975))}};
}
