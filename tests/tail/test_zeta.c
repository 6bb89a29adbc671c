#include "support/support.h"
#include "tail/zeta.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_zeta.h>

static const double alphas[] = {0.05, 0.5, 0.953, 1, 2.5, 7, 20};
static const double starts[] = {1, 2, 7, 13, 16, 40, 1e3, 1e9};

static void agrees_with_gsl(void **state)
{
    (void)state;
    assert_close(ss_scaled_zeta(1, 1), M_PI * M_PI / 6, 1e-13);
    for (size_t i = 0; i < SS_COUNT(alphas); i++)
        for (size_t j = 0; j < SS_COUNT(starts); j++)
            assert_close(ss_scaled_zeta(alphas[i], starts[j]),
                         pow(starts[j], alphas[i]) * gsl_sf_hzeta(alphas[i] + 1, starts[j]), 2e-12);
}

static void moments_are_derivatives_of_its_logarithm(void **state)
{
    (void)state;
    for (size_t i = 0; i < SS_COUNT(alphas); i++) {
        for (size_t j = 0; j < SS_COUNT(starts); j++) {
            const double alpha = alphas[i], q = starts[j], h = alpha * 1e-4;
            const ss_log_moments moments = ss_zeta_log_moments(alpha, q);
            const double fall = log(ss_scaled_zeta(alpha - h, q) / ss_scaled_zeta(alpha + h, q));
            assert_close(moments.mean, fall / (2 * h), 1e-5);
            const double mean_fall =
                ss_zeta_log_moments(alpha - h, q).mean - ss_zeta_log_moments(alpha + h, q).mean;
            assert_close(moments.variance, mean_fall / (2 * h), 1e-5);
        }
    }
}

static void a_steep_law_does_not_underflow(void **state)
{
    (void)state;
    double sum = 0;
    for (int32_t k = 1514; k < 1600; k++)
        sum += pow(k / 1514.0, -4001);
    assert_close(ss_scaled_zeta(4000, 1514), sum / 1514, 1e-11);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_gsl),
        cmocka_unit_test(moments_are_derivatives_of_its_logarithm),
        cmocka_unit_test(a_steep_law_does_not_underflow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
