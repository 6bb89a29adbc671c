/* Shorthand for the tests of src/tail. */
#ifndef TESTS_TAIL_SAMPLES_H
#define TESTS_TAIL_SAMPLES_H

#include "laws.h"
#include "support/support.h"
#include "tail/sample.h"

static inline double *values_of_law(known_law law, double parameter, uint64_t seed, size_t n)
{
    double *x = scratch_memory(n, sizeof *x);
    draw_law(law, parameter, seed, x, n);
    return x;
}

static inline ss_tail_sample sample_of_values(const double *x, size_t n)
{
    ss_tail_sample sample;
    assert_ok(ss_tail_sample_of(x, n, &sample, &error));
    return sample;
}

static inline ss_tail_sample sample_of_law(known_law law, double parameter, uint64_t seed, size_t n)
{
    return sample_of_values(values_of_law(law, parameter, seed, n), n);
}

#endif
