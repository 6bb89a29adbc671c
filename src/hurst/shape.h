/* The shapes of spectra with long memory, up to a constant factor. Each goes as frequency^(1 - 2H)
 * near 0. The first three go on past H = 1, where they are the spectra of running sums. */
#ifndef SS_HURST_SHAPE_H
#define SS_HURST_SHAPE_H

#include "hurst/periods.h"

#include <stdbool.h>
#include <stddef.h>

/* The search limits. The aliases of fGn have no finite sum at H = 0. */
#define SS_LEAST_FGN_H 0.001
#define SS_LEAST_H (-1.0)
#define SS_MOST_H 3.0

#define SS_SERIES_TERMS 12

typedef enum {
    SS_FGN,
    SS_FARIMA,    /* FARIMA(0, H - 1/2, 0) */
    SS_POWER_LAW, /* the frequency's power alone */
    SS_SESSIONS,  /* M/G/inf with Pareto durations, alpha = 3 - 2H */
    SS_ON_OFF     /* sources with Pareto on periods */
} ss_shape_kind;

/* A frequency in cycles a bin, with what every shape needs of it. */
typedef struct {
    double squared;
    double log;
    double radians;
    double difference_gain; /* 4 sin^2(pi f): what differencing multiplies a spectrum by */
    double log_difference_gain;
} ss_frequency;

typedef struct {
    ss_shape_kind kind;
    double h;
    union {
        double aliases[SS_SERIES_TERMS]; /* for fGn: the coefficients of a power series */
        ss_periods periods;
    };
} ss_shape;

ss_frequency ss_frequency_of(double cycles_per_bin);

/* The first is for the kinds without periods. `unit` is in bins. */
ss_shape ss_shape_of(ss_shape_kind kind, double h);
ss_shape ss_shape_of_periods(ss_period_kind kind, double h, double unit);

double ss_shape_at(const ss_shape *shape, const ss_frequency *frequency);

static inline bool ss_has_periods(ss_shape_kind kind)
{
    return kind == SS_SESSIONS || kind == SS_ON_OFF;
}

/* Pareto periods give an H between 1/2 and 1, and their series has a pole at each of those. */
static inline double ss_least_h(ss_shape_kind kind)
{
    return ss_has_periods(kind) ? 0.52 : kind == SS_FGN ? SS_LEAST_FGN_H : SS_LEAST_H;
}

static inline double ss_most_h(ss_shape_kind kind)
{
    return ss_has_periods(kind) ? 0.98 : SS_MOST_H;
}

#endif
