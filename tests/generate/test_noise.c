#include "hurst/noises.h"

#include <math.h>

enum {
    RUNS = 2000,
    LENGTH = 24
};

/* Over many short series, about the true mean of 0: an exact method is right from the first value.
 */
static void check_covariance(double *(*make)(uint64_t seed), size_t lag, double expected,
                             double variance)
{
    double first = 0, last = 0;
    for (uint64_t seed = 0; seed < RUNS; seed++) {
        const double *x = make(seed);
        first += x[0] * x[lag] / RUNS;
        last += x[LENGTH - 1] * x[LENGTH - 1 - lag] / RUNS;
    }
    assert_near(first, expected, 4 * variance * sqrt(2.0 / RUNS));
    assert_near(last, expected, 4 * variance * sqrt(2.0 / RUNS));
}

static double *persistent(uint64_t seed)
{
    return fgn(0.9, LENGTH, seed);
}

static double *fractional(uint64_t seed)
{
    return farima(0.25, 0, 0, LENGTH, seed);
}

static double *arma(uint64_t seed)
{
    return farima(0, 0.5, 0.4, LENGTH, seed);
}

static void series_have_the_covariance_of_theory(void **state)
{
    (void)state;
    check_covariance(persistent, 0, 1, 1);
    check_covariance(persistent, 23, 0.72 * pow(23, -0.2), 1);
    const double variance = sqrt(M_PI) / pow(tgamma(0.75), 2);
    check_covariance(fractional, 1, variance / 3, variance);
    check_covariance(arma, 1, (1 + 0.2) * 0.9 / 0.75, 2.08);
}

static void the_covariance_keeps_its_digits_at_long_lags(void **state)
{
    (void)state;
    assert_close(ss_fgn_autocovariance(0.8, 16),
                 (pow(17, 1.6) - 2 * pow(16, 1.6) + pow(15, 1.6)) / 2, 1e-11);
    assert_close(ss_fgn_autocovariance(0.8, 100000000), 0.8 * 0.6 * pow(1e8, -0.4), 1e-12);
    assert_near(ss_fgn_autocovariance(0.5, 1000), 0, 0);
}

static void a_seed_gives_one_series(void **state)
{
    (void)state;
    assert_memory_equal(fgn(0.3, 99, 5), fgn(0.3, 99, 5), 99 * sizeof(double));
    assert_true(fgn(0.3, 1, 5)[0] != fgn(0.3, 1, 6)[0]);
}

static void bad_parameters_are_refused(void **state)
{
    (void)state;
    double x[4];
    assert_fails(ss_generate_fgn(1, 4, 0, x, &error), SELFSIM_BAD_ARGUMENT, "below 1");
    assert_fails(ss_generate_fgn(NAN, 4, 0, x, &error), SELFSIM_BAD_ARGUMENT, "H must");
    assert_fails(ss_generate_fgn(0.7, SIZE_MAX, 0, x, &error), SELFSIM_TOO_LARGE, "limit");
    assert_fails(ss_generate_farima(0.5, 0, 0, 4, 0, x, &error), SELFSIM_BAD_ARGUMENT, "d must");
    assert_fails(ss_generate_farima(0.2, 1, 0, 4, 0, x, &error), SELFSIM_BAD_ARGUMENT, "AR");
    assert_fails(ss_generate_farima(0.2, 0, 2, 4, 0, x, &error), SELFSIM_BAD_ARGUMENT, "MA");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(series_have_the_covariance_of_theory),
        cmocka_unit_test(the_covariance_keeps_its_digits_at_long_lags),
        cmocka_unit_test(a_seed_gives_one_series),
        cmocka_unit_test(bad_parameters_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
