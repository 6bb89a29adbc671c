#include "hurst/average.h"

#include "core/error.h"

#include <math.h>
#include <stdlib.h>

/* What a nuisance term must gain in chi-square: between Akaike's price, 2, and Schwarz's, which is
 * about 10 for the lengths that matter here. */
#define TERM_PRICE 6

/* A band that is left out costs what it would add to a right model's chi-square, and this much
 * more. So an octave is given up once it misfits by 4 times this. */
#define LOST_BAND_PRICE 0.75

/* The narrowest range is three octaves. */
#define MIN_BANDS 10

/* Below this frequency, fGn and FARIMA have one shape. */
#define ALIAS_FREE 0.2

/* A candidate this far behind the best has under 1e-6 of its weight. */
#define HOPELESS 28

#define WHITE SS_TERM(SS_WHITE)
#define AR SS_TERM(SS_AR)
#define MA SS_TERM(SS_MA)
#define BUMP (SS_TERM(SS_BUMP) | SS_TERM(SS_CORNER))
#define DRIFT SS_TERM(SS_WANDER)

static const ss_model models[] = {
    {SS_FGN, 0},
    {SS_FARIMA, 0},
    {SS_FGN, WHITE},
    {SS_FGN, AR},
    {SS_FARIMA, AR},
    {SS_FARIMA, AR | MA},
    {SS_FGN, WHITE | AR},
    {SS_FGN, BUMP},
    {SS_FGN, WHITE | BUMP},
    {SS_FGN, DRIFT},
    {SS_FGN, DRIFT | WHITE},
    {SS_FARIMA, DRIFT | AR},
    {SS_FARIMA, DRIFT | AR | MA},
};

static bool is_duplicate(ss_model model, double edge)
{
    return edge < ALIAS_FREE && model.shape == SS_FGN && (model.terms == AR);
}

selfsim_status ss_fit_candidates(const ss_log_bands *bands, ss_candidates *candidates,
                                 selfsim_error *error)
{
    const size_t ranges = bands->count / SS_BANDS_PER_OCTAVE + 1;
    *candidates = (ss_candidates){calloc(ranges * SS_COUNT(models), sizeof(ss_candidate)), 0};
    if (!candidates->items)
        return SS_NO_MEMORY(error);
    double lost = 0;
    for (size_t count = bands->count; count > 0; count -= SS_BANDS_PER_OCTAVE) {
        const double edge = bands->items[count - 1].edge;
        for (size_t m = 0; m < SS_COUNT(models); m++) {
            ss_candidate *candidate = &candidates->items[candidates->count];
            if (is_duplicate(models[m], edge) || (edge < ALIAS_FREE && m == 1) ||
                !ss_model_fit_bands(models[m], bands, count, &candidate->fit))
                continue;
            candidate->edge = edge;
            candidate->score = candidate->fit.chi_square + lost +
                               TERM_PRICE * (double)ss_model_term_count(models[m]);
            candidates->count++;
        }
        if (count < MIN_BANDS + SS_BANDS_PER_OCTAVE)
            break;
        for (size_t i = count - SS_BANDS_PER_OCTAVE; i < count; i++)
            lost += bands->items[i].chance + LOST_BAND_PRICE;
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
    double inflation;
} mixture;

static double share_below(const mixture *mix, double h)
{
    double below = 0, total = 0;
    for (size_t i = 0; i < mix->candidates->count; i++) {
        const ss_candidate *candidate = &mix->candidates->items[i];
        const double behind = candidate->score - mix->best_score;
        if (candidate->edge > mix->max_frequency || behind > HOPELESS)
            continue;
        const double weight = exp(-behind / 2);
        const double spread = candidate->fit.h_error * mix->inflation;
        below += weight * erfc((candidate->fit.parameters[SS_H] - h) / (spread * M_SQRT2)) / 2;
        total += weight;
    }
    return below / total;
}

static double quantile(const mixture *mix, double share)
{
    double low = SS_LEAST_H - 4, high = SS_MOST_H + 4;
    while (high - low > 1e-8) {
        const double middle = (low + high) / 2;
        *(share_below(mix, middle) < share ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

ss_interval ss_average_h(const ss_candidates *candidates, double max_frequency, double inflation)
{
    mixture mix = {candidates, max_frequency, ss_best_candidate(candidates, max_frequency)->score,
                   1};
    const double h = quantile(&mix, 0.5);
    mix.inflation = inflation;
    return (ss_interval){h, {fmin(h, quantile(&mix, 0.025)), fmax(h, quantile(&mix, 0.975))}};
}
