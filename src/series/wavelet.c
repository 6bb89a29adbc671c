/* GSL's transform takes only powers of two, and wraps the ends of the series together. */
#include "series/wavelet.h"

#include "core/error.h"

#include <stdlib.h>

#define TAPS 6
#define MIN_COEFFICIENTS 4

static const double low_pass[TAPS] = {0.33267055295008263,  0.8068915093110925,
                                      0.45987750211849154,  -0.13501102001025458,
                                      -0.08544127388202666, 0.03522629188570953};

/* One step of Mallat's pyramid. `coarser` may be x. */
static ss_octave split(const double *x, size_t n, double *coarser)
{
    const double *h = low_pass;
    const size_t count = (n - TAPS) / 2 + 1;
    double squares = 0;
    for (size_t k = 0; k < count; k++) {
        const double *v = x + 2 * k;
        const double detail =
            h[5] * v[0] - h[4] * v[1] + h[3] * v[2] - h[2] * v[3] + h[1] * v[4] - h[0] * v[5];
        coarser[k] =
            h[0] * v[0] + h[1] * v[1] + h[2] * v[2] + h[3] * v[3] + h[4] * v[4] + h[5] * v[5];
        squares += detail * detail;
    }
    return (ss_octave){squares / (double)count, count};
}

selfsim_status ss_wavelet_energies(const double *x, size_t n, ss_octave octaves[SS_MAX_OCTAVES],
                                   size_t *count, selfsim_error *error)
{
    double *coarser = calloc(n / 2 + 1, sizeof *coarser);
    if (!coarser)
        return SS_NO_MEMORY(error);
    for (*count = 0; n >= TAPS + 2 * (MIN_COEFFICIENTS - 1); x = coarser) {
        octaves[*count] = split(x, n, coarser);
        n = octaves[(*count)++].count;
    }
    free(coarser);
    return SELFSIM_OK;
}
