/* A spectrum as the headline's models see it: logarithms of band means, each with its error. */
#ifndef SS_HURST_BANDS_H
#define SS_HURST_BANDS_H

#include "hurst/shape.h"
#include "series/periodogram.h"

#define SS_BANDS_PER_OCTAVE 4
#define SS_MAX_BANDS 160 /* 40 octaves */

/* Trends and slow cycles sit in the lowest ordinates, and up to this many are skipped. */
#define SS_MOST_SKIPPED 8

typedef struct {
    ss_frequency frequency;
    double edge;      /* its highest frequency, in cycles a bin */
    double log_power; /* without bias */
    double weight;    /* 1 / the variance of log_power about a model */
    double chance;    /* what it would add to the chi-square of a model that is exactly right */
} ss_log_band;

typedef struct {
    ss_log_band items[SS_MAX_BANDS]; /* in rising order */
    size_t count;
    ss_log_band skipped[2]; /* of the ordinates below those */
    size_t skipped_count;
    size_t length;         /* of the series */
    size_t first;          /* the lowest ordinate that is not skipped */
    double lowest;         /* the lowest frequency in `items`, in cycles a bin */
    double slowest_corner; /* the lowest frequency at which short memory may die out */
    double dispersion;     /* how many times as much a band's mean varies as for Gaussian noise */
    double roughness;      /* the error of each band's logarithm beyond sampling */
    double power;          /* the share of a standardised series' variance that is in `items` */
} ss_log_bands;

/* `steep` says that the spectrum goes on rising through the skipped ordinates. */
void ss_log_bands_make(const ss_periodogram *periodogram, const bool *masked, ss_taper taper,
                       bool steep, ss_log_bands *bands);

#endif
