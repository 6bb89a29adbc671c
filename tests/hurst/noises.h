/* Seeded series for the tests of the estimators, in scratch memory. */
#ifndef TESTS_HURST_NOISES_H
#define TESTS_HURST_NOISES_H

#include "generate/noise.h"
#include "support/support.h"

static inline double *fgn(double h, size_t n, uint64_t seed)
{
    double *x = scratch_memory(n, sizeof *x);
    assert_ok(ss_generate_fgn(h, n, seed, x, &error));
    return x;
}

static inline double *farima(double d, double ar, double ma, size_t n, uint64_t seed)
{
    double *x = scratch_memory(n, sizeof *x);
    assert_ok(ss_generate_farima(d, ar, ma, n, seed, x, &error));
    return x;
}

#endif
