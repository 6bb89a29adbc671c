#include "core/line_fit.h"
#include "support/support.h"

#include <gsl/gsl_fit.h>
#include <math.h>

static void agrees_with_gsl_even_far_from_zero(void **state)
{
    (void)state;
    const double x[] = {1, 2, 4, 7, 8}, y[] = {3, 2.5, 6, 6.5, 11}, w[] = {1, 0.5, 2, 4, 0.25};
    double intercept, slope, unused, slope_variance, residual;
    gsl_fit_wlinear(x, 1, w, 1, y, 1, 5, &intercept, &slope, &unused, &unused, &slope_variance,
                    &residual);
    ss_line_sums sums = {0}, far = {0};
    for (size_t i = 0; i < 5; i++) {
        ss_line_add(&sums, x[i], y[i], w[i]);
        ss_line_add(&far, x[i] + 1e9, y[i] + 1e9, w[i]);
    }
    assert_close(ss_line_fit(&sums).slope, slope, 1e-13);
    assert_close(ss_line_fit(&sums).intercept, intercept, 1e-13);
    assert_close(ss_line_fit(&sums).residual, residual, 1e-12);
    assert_close(1 / sums.xx, slope_variance, 1e-13);
    assert_close(ss_line_fit(&far).slope, slope, 1e-6);
}

static void one_x_gives_no_line(void **state)
{
    (void)state;
    ss_line_sums sums = {0};
    ss_line_add(&sums, 2, 1, 1);
    ss_line_add(&sums, 2, 5, 1);
    assert_true(isnan(ss_line_fit(&sums).slope));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_gsl_even_far_from_zero),
        cmocka_unit_test(one_x_gives_no_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
