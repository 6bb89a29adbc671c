/* Series at the edge of having an H. Each must end in a finite answer or a message. */
#include "core/random.h"
#include "hurst/estimator.h"
#include "selfsim/hurst.h"
#include "support/support.h"

#include <math.h>

enum {
    KINDS = 12
};

static double value_of(size_t kind, size_t t, size_t n, double u)
{
    const double time = (double)t;
    const double values[KINDS] = {t == n / 3,
                                  (double)(t % 2),
                                  t % 37 == 0,
                                  (double)(t % (n / 5)),
                                  floor((time + 1) * 0.37) - floor(time * 0.37),
                                  time * time,
                                  exp(time / (double)n * 600),
                                  u < 0.03,
                                  pow(u, -20),
                                  t < n / 2 ? 0 : u,
                                  sin(time * time / (double)n),
                                  floor(time / 40) + 1e-9 * u};
    return values[kind];
}

static void check(const char *method, const double *x, size_t n, size_t kind)
{
    selfsim_hurst_result result = {0};
    selfsim_error error = {0};
    if (selfsim_hurst(x, n, &(selfsim_hurst_options){.method = method}, &result, &error) !=
        SELFSIM_OK) {
        assert_that(error.status >= SELFSIM_TOO_SHORT && *error.message, "kind %zu: %s", kind,
                    error.message);
        return;
    }
    assert_that(isfinite(result.ci95[1] - result.ci95[0]) && result.ci95[0] <= result.h &&
                    result.h <= result.ci95[1],
                "%s, kind %zu, n = %zu: %g", method ? method : "headline", kind, n, result.h);
    assert_that(result.verdict != SELFSIM_LONG_RANGE, "kind %zu, n = %zu is called long-range",
                kind, n);
}

static void none_is_called_long_range_or_gives_nan(void **state)
{
    (void)state;
    const size_t lengths[] = {64, 128, 131, 1000, 5003};
    ss_random random = ss_random_seeded(1, 0);
    for (size_t i = 0; i < SS_COUNT(lengths); i++)
        for (size_t kind = 0; kind < KINDS; kind++) {
            const size_t n = lengths[i];
            double *x = scratch_memory(n, sizeof *x);
            for (size_t t = 0; t < n; t++)
                x[t] = value_of(kind, t, n, ss_random_uniform(&random));
            check(NULL, x, n, kind);
            for (size_t id = 0; id < SS_ESTIMATOR_COUNT && n <= 128; id++)
                check(ss_estimators[id].name, x, n, kind);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(none_is_called_long_range_or_gives_nan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
