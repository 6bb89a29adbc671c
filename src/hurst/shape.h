/* The shapes of spectra with long memory, up to a constant factor. Each goes as frequency^(1 - 2H)
 * near 0. The first three go on past H = 1, where they are the spectra of running sums. */
#ifndef SS_HURST_SHAPE_H
#define SS_HURST_SHAPE_H

#include <stdbool.h>
#include <stddef.h>

/* The search limits. The aliases of fGn have no finite sum at H = 0. */
#define SS_LEAST_FGN_H 0.001
#define SS_LEAST_H (-1.0)
#define SS_MOST_H 3.0

#define SS_SERIES_TERMS 12

/* The series for Pareto periods is good while the shortest period is at most this many radians. */
#define SS_MAX_PERIOD_PHASE 5.0

typedef enum {
    SS_FGN,
    SS_FARIMA,    /* FARIMA(0, H - 1/2, 0) */
    SS_POWER_LAW, /* the frequency's power alone */
    SS_SESSIONS,  /* M/G/inf with Pareto durations, alpha = 3 - 2H */
    SS_ON_OFF     /* sources whose on and off periods have one Pareto law */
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
    double shortest;                  /* the least Pareto period, in bins */
    double even[SS_SERIES_TERMS];     /* the coefficients of a power series */
    double odd[SS_SERIES_TERMS];      /* for Pareto periods */
    double real_lead, imaginary_lead; /* of their term in frequency^alpha */
} ss_shape;

ss_frequency ss_frequency_of(double cycles_per_bin);

/* `shortest` matters only for the shapes with Pareto periods. */
ss_shape ss_shape_of(ss_shape_kind kind, double h, double shortest);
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
