/* The energy of a series at each octave of a discrete wavelet transform. */
#ifndef SS_SERIES_WAVELET_H
#define SS_SERIES_WAVELET_H

#include "selfsim/status.h"

#define SS_MAX_OCTAVES 64

typedef struct {
    double energy; /* the mean square of the detail coefficients; the variance, for white noise */
    size_t count;
} ss_octave;

/* Daubechies' wavelet with three vanishing moments, which is blind to a parabolic trend. Octave
 * j + 1, at a scale of 2^(j + 1) bins, goes to octaves[j]. Coefficients that would reach past an
 * end are left out, and so are octaves with fewer than four. O(n) time. */
selfsim_status ss_wavelet_energies(const double *x, size_t n, ss_octave octaves[SS_MAX_OCTAVES],
                                   size_t *count, selfsim_error *error);

#endif
