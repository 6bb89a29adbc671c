/* The periodogram, and its averages over bands of frequencies. */
#ifndef SS_SERIES_PERIODOGRAM_H
#define SS_SERIES_PERIODOGRAM_H

#include "selfsim/status.h"

/* A series up to this long keeps its own Fourier frequencies. A longer one is cut to a length that
 * transforms fast, which drops under 1 % of it. Padding would make the ordinates dependent. */
#define SS_EXACT_PERIODOGRAM 32768

/* Below this, the power of a standardised series is rounding error. */
#define SS_NEGLIGIBLE_POWER 1e-20

typedef struct {
    double *power; /* power[j], for j = 1..count, is at j / length cycles a bin */
    size_t count;  /* the frequencies above 0 and below 1/2 */
    size_t length; /* the values used */
} ss_periodogram;

typedef enum {
    SS_NO_TAPER,
    SS_HANN_TAPER /* a peak leaks as distance^-6 and not ^-2, but averages vary twice as much */
} ss_taper;

/* |sum of x[t] exp(-2 pi i j t / length)|^2 / length, so white noise has its variance as its mean
 * power, with either taper. n must be at least 3. */
selfsim_status ss_periodogram_make(const double *x, size_t n, ss_taper taper,
                                   ss_periodogram *periodogram, selfsim_error *error);
void ss_periodogram_free(ss_periodogram *periodogram);

typedef struct {
    double frequency; /* the mean, in cycles a bin */
    double power;     /* the mean */
    size_t count;     /* the ordinates in those means */
    size_t first, last;
} ss_band;

typedef struct {
    size_t first, last; /* the ordinates to cover */
    double per_octave;
    size_t min_count;   /* a band grows until it has this many ordinates; at least 1 */
    const bool *masked; /* ordinates to leave out; may be NULL */
} ss_banding;

/* Writes at most `capacity` bands in rising order, and returns their number. They are laid out from
 * the top down, so what is left over is at the lowest frequencies and joins the band above it. */
size_t ss_periodogram_bands(const ss_periodogram *periodogram, ss_banding banding, ss_band *bands,
                            size_t capacity);

#endif
