#include "hurst/noises.h"
#include "selfsim/series.h"

#include <gsl/gsl_statistics_double.h>

static void matches_the_plain_sum_at_every_lag(void **state)
{
    (void)state;
    enum {
        N = 101
    };
    double *x = fgn(0.8, N, 1), out[N], shifted[N];
    const double mean = gsl_stats_mean(x, 1, N);
    assert_ok(selfsim_autocovariance(x, N, N - 1, out, &error));
    for (size_t lag = 0; lag < N; lag++) {
        double sum = 0;
        for (size_t t = lag; t < N; t++)
            sum += (x[t] - mean) * (x[t - lag] - mean);
        assert_near(out[lag], sum / N, 1e-13);
    }
    for (size_t t = 0; t < N; t++)
        x[t] += 1e9;
    assert_ok(selfsim_autocovariance(x, N, N - 1, shifted, &error));
    for (size_t lag = 0; lag < N; lag++)
        assert_near(shifted[lag], out[lag], 1e-6);
}

static void handles_degenerate_series(void **state)
{
    (void)state;
    double out[] = {7, 7};
    assert_fails(selfsim_autocovariance((double[]){1, 2}, 2, 2, out, &error), SELFSIM_TOO_SHORT,
                 "lag of 2");
    assert_fails(selfsim_autocovariance((double[]){1e200, -1e200}, 2, 1, out, &error),
                 SELFSIM_TOO_LARGE, "overflows");
    assert_near(out[0], 7, 0);
    assert_ok(selfsim_autocovariance((double[]){0.1, 0.1, 0.1}, 3, 1, out, &error));
    assert_near(out[0], 0, 0);
    assert_near(out[1], 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_the_plain_sum_at_every_lag),
        cmocka_unit_test(handles_degenerate_series),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
