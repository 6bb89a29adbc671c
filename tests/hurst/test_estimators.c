#include "hurst/estimator.h"
#include "hurst/noises.h"
#include "selfsim/hurst.h"

#include <math.h>

static selfsim_hurst_result estimate(const char *method, const double *x, size_t n)
{
    selfsim_hurst_result result = {0};
    assert_ok(selfsim_hurst(x, n, &(selfsim_hurst_options){.method = method}, &result, &error));
    return result;
}

/* Without the bootstrap, which would take most of the time. */
static ss_estimate fit(ss_estimator_id id, const double *x, size_t n)
{
    ss_sample sample;
    ss_estimate result = {0};
    assert_ok(ss_sample_make(x, n, n, ss_estimators[id].parts, &sample, &error));
    assert_ok(ss_estimators[id].fit(&sample, (ss_range){0}, &result, &error));
    ss_sample_free(&sample);
    return result;
}

static void each_is_near_the_truth_on_average(void **state)
{
    (void)state;
    enum {
        RUNS = 8,
        N = 16384
    };
    const double hs[] = {0.5, 0.7};
    for (size_t i = 0; i < SS_COUNT(hs); i++) {
        double means[SS_ESTIMATOR_COUNT] = {0};
        for (uint64_t seed = 0; seed < RUNS; seed++) {
            const double *x = fgn(hs[i], N, seed);
            for (ss_estimator_id id = 0; id < SS_ESTIMATOR_COUNT; id++)
                means[id] += fit(id, x, N).h / RUNS;
        }
        for (size_t id = 0; id < SS_ESTIMATOR_COUNT; id++)
            assert_that(fabs(means[id] - hs[i]) < (hs[i] == 0.5 ? 0.025 : 0.045),
                        "%s gives %g for %g", ss_estimators[id].name, means[id], hs[i]);
    }
}

static void intervals_are_as_wide_as_the_real_error(void **state)
{
    (void)state;
    enum {
        RUNS = 60,
        N = 1024
    };
    for (ss_estimator_id id = 0; id < SS_ESTIMATOR_COUNT; id++) {
        double squares = 0;
        const double *x = NULL;
        for (uint64_t seed = 1000; seed < 1000 + RUNS; seed++) {
            x = id == SS_WHITTLE_FARIMA ? farima(0.2, 0, 0, N, seed) : fgn(0.7, N, seed);
            squares += pow(fit(id, x, N).h - 0.7, 2) / RUNS;
        }
        const selfsim_hurst_result result = estimate(ss_estimators[id].name, x, N);
        const double ratio = (result.ci95[1] - result.h) / SS_Z95 / sqrt(squares);
        assert_that(ratio > 0.6 && ratio < 1.6, "%s: %g", ss_estimators[id].name, ratio);
    }
}

static void shift_and_scale_change_nothing(void **state)
{
    (void)state;
    enum {
        N = 600
    };
    const double changes[][2] = {{1, 1e9}, {1e-200, 0}, {1e200, 0}, {-3, 1}, {3e307, 0}};
    const double *x = fgn(0.75, N, 3);
    double y[N];
    for (size_t id = 0; id <= SS_ESTIMATOR_COUNT; id++) {
        const char *method = id < SS_ESTIMATOR_COUNT ? ss_estimators[id].name : NULL;
        const selfsim_hurst_result plain = estimate(method, x, N);
        for (size_t i = 0; i < SS_COUNT(changes); i++) {
            for (size_t t = 0; t < N; t++)
                y[t] = x[t] * changes[i][0] + changes[i][1];
            const selfsim_hurst_result changed = estimate(method, y, N);
            assert_near(changed.h, plain.h, 1e-6);
            assert_near(changed.ci95[0], plain.ci95[0], 1e-5);
        }
    }
}

static void the_rescaled_range_of_a_block(void **state)
{
    (void)state;
    /* Deviations -2, 0, -1, 3: the walk goes down to -3 and never above 0. */
    assert_close(ss_rescaled_range((double[]){1, 3, 2, 6}, 4), 3 / sqrt(3.5), 1e-15);
    assert_close(ss_rescaled_range((double[]){4, 1, 1}, 3), 2 / sqrt(2), 1e-15);
    assert_true(isnan(ss_rescaled_range((double[]){0.1, 0.1, 0.1}, 3)));
}

static void degenerate_series_get_a_message_and_no_number(void **state)
{
    (void)state;
    double x[256] = {0};
    selfsim_hurst_result result = {.h = 7};
    for (size_t id = 0; id <= SS_ESTIMATOR_COUNT; id++) {
        const selfsim_hurst_options options = {
            .method = id < SS_ESTIMATOR_COUNT ? ss_estimators[id].name : NULL};
        x[9] = 0;
        assert_fails(selfsim_hurst(x, 256, &options, &result, &error), SELFSIM_CONSTANT,
                     "constant");
        assert_fails(selfsim_hurst(x, 63, &options, &result, &error), SELFSIM_TOO_SHORT,
                     "63 values");
        assert_fails(selfsim_hurst(NULL, 0, &options, &result, &error), SELFSIM_TOO_SHORT,
                     "0 values");
        x[9] = INFINITY;
        assert_fails(selfsim_hurst(x, 256, &options, &result, &error), SELFSIM_BAD_INPUT,
                     "value 10");
    }
    for (size_t t = 0; t < 256; t++)
        x[t] = (double)(t % 2);
    assert_fails(
        selfsim_hurst(x, 256, &(selfsim_hurst_options){.method = "whittle"}, &result, &error),
        SELFSIM_NO_RESULT, "does not vary");
    assert_fails(
        selfsim_hurst(x, 256, &(selfsim_hurst_options){.method = "guess"}, &result, &error),
        SELFSIM_BAD_ARGUMENT, "guess");
    assert_near(result.h, 7, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_is_near_the_truth_on_average),
        cmocka_unit_test(intervals_are_as_wide_as_the_real_error),
        cmocka_unit_test(shift_and_scale_change_nothing),
        cmocka_unit_test(the_rescaled_range_of_a_block),
        cmocka_unit_test(degenerate_series_get_a_message_and_no_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
