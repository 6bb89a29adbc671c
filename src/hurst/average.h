/* Fitting every model over every range of frequencies, and averaging H by the evidence for each. */
#ifndef SS_HURST_AVERAGE_H
#define SS_HURST_AVERAGE_H

#include "hurst/model.h"
#include "selfsim/status.h"

typedef struct {
    ss_model_fit fit;
    double score; /* -2 ln of its weight: chi-square, prices and the prior */
    double edge;  /* the highest frequency that it covers */
    bool cut;     /* the highest bands were left out */
} ss_candidate;

typedef struct {
    ss_candidate *items;
    size_t count;
} ss_candidates;

typedef struct {
    double h;
    double ci95[2];
} ss_interval;

/* There may be none. Release `items` with free(). */
selfsim_status ss_fit_candidates(const ss_log_bands *bands, ss_candidates *candidates,
                                 selfsim_error *error);

/* Of the candidates that stay at or below `max_frequency`, the best; NULL if there is none. */
const ss_candidate *ss_best_candidate(const ss_candidates *candidates, double max_frequency);

/* The median and the middle 95 % of the mixture of those candidates' normal laws for H, each with
 * its error multiplied by `inflation`. There must be one. */
ss_interval ss_average_h(const ss_candidates *candidates, double max_frequency, double inflation);

#endif
