#include "model/poisson.h"

#include <float.h>
#include <math.h>

typedef struct {
    uint64_t first;
    uint64_t last;
    double first_weight; /* relative to the mode's */
} window;

static window window_of(double mean)
{
    window found = {.first = (uint64_t)mean, .last = (uint64_t)mean, .first_weight = 1};
    while (found.first > 0 && found.first_weight * ((double)found.first / mean) >= DBL_MIN)
        found.first_weight *= (double)found.first-- / mean;
    for (double weight = 1; weight >= DBL_MIN;)
        weight *= mean / (double)++found.last;
    return found;
}

selfsim_status ss_poisson_counts(double mean, ss_counts *counts, selfsim_error *error)
{
    if (!(mean <= SS_MAX_POISSON_MEAN))
        return SS_FAIL(error, SELFSIM_TOO_LARGE, "a Poisson mean of %g is past the limit of %g",
                       mean, SS_MAX_POISSON_MEAN);
    const window terms = window_of(mean);
    SS_TRY(ss_counts_allocate(counts, terms.first, (size_t)(terms.last - terms.first + 1), error));
    counts->p[0] = terms.first_weight;
    for (size_t i = 1; i < counts->count; i++)
        counts->p[i] = counts->p[i - 1] * (mean / (double)(terms.first + i));
    ss_counts_finish(counts);
    return SELFSIM_OK;
}

double ss_poisson_average(double mean, double (*value)(const void *context, double n),
                          const void *context)
{
    if (!(mean <= SS_MAX_POISSON_MEAN))
        return NAN;
    const window terms = window_of(mean);
    double weight = terms.first_weight;
    double total = 0;
    double sum = 0;
    for (uint64_t n = terms.first; n <= terms.last; n++) {
        total += weight;
        sum += weight * value(context, (double)n);
        weight *= mean / (double)(n + 1);
    }
    return sum / total;
}
