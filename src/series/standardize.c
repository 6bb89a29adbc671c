#include "series/standardize.h"

#include "core/error.h"

#include <float.h>
#include <math.h>

selfsim_status ss_check_finite(const double *x, size_t n, selfsim_error *error)
{
    for (size_t i = 0; i < n; i++)
        if (!isfinite(x[i]))
            return SS_FAIL(error, SELFSIM_BAD_INPUT, "value %zu of the series is not finite",
                           i + 1);
    return SELFSIM_OK;
}

selfsim_status ss_standardize(const double *x, size_t n, double *out, ss_moments *moments,
                              selfsim_error *error)
{
    SS_TRY(ss_check_finite(x, n, error));
    double least = x[0], most = x[0];
    for (size_t i = 0; i < n; i++) {
        least = x[i] < least ? x[i] : least;
        most = x[i] > most ? x[i] : most;
    }
    if (least == most)
        return SS_FAIL(error, SELFSIM_CONSTANT,
                       "the series is constant (every value is %g), so it has no fluctuations to "
                       "measure",
                       least);

    /* Scaling by a power of two is exact, and so is subtracting a nearby value. */
    const int exponent = ilogb(fmax(fmax(-least, most), DBL_MIN));
    const double unit = ldexp(1, -exponent);
    const double origin = x[0] * unit;
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += x[i] * unit - origin;
    const double mean = sum / (double)n;
    double squares = 0;
    for (size_t i = 0; i < n; i++) {
        out[i] = x[i] * unit - origin - mean;
        squares += out[i] * out[i];
    }
    const double deviation = sqrt(squares / (double)n);
    const double gain = 1 / deviation;
    for (size_t i = 0; i < n; i++)
        out[i] *= gain;
    if (moments)
        *moments = (ss_moments){ldexp(origin + mean, exponent), ldexp(deviation, exponent), least};
    return SELFSIM_OK;
}
