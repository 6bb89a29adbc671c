#include "hurst/shape.h"
#include "support/support.h"

#include <complex.h>
#include <math.h>

static void fgn_is_the_sum_of_its_aliases(void **state)
{
    (void)state;
    const double hs[] = {0.1, 0.5, 0.85, 1.5}, frequencies[] = {1e-4, 0.1, 0.5};
    for (size_t i = 0; i < SS_COUNT(hs); i++)
        for (size_t j = 0; j < SS_COUNT(frequencies); j++) {
            const double f = frequencies[j], a = 2 * hs[i] + 1;
            double sum = 2 * pow(2000.5, 1 - a) / (a - 1);
            for (int32_t k = -2000; k <= 2000; k++)
                sum += pow(fabs(k + f), -a);
            const ss_shape shape = ss_shape_of(SS_FGN, hs[i], 0);
            const ss_frequency frequency = ss_frequency_of(f);
            assert_close(ss_shape_at(&shape, &frequency), 4 * pow(sin(M_PI * f), 2) * sum, 3e-5);
        }
}

/* E exp(iuX) for a Pareto X from 1, integrated along 1 + it, where the integrand does not swing. */
static double complex characteristic(double alpha, double u)
{
    const double step = 1e-3;
    double complex sum = 0;
    for (int32_t i = 0; i < 40000; i++) {
        const double complex x = 1 + I * (i + 0.5) * step;
        sum += alpha * cpow(x, -alpha - 1) * cexp(I * u * x) * I * step;
    }
    return sum;
}

static void pareto_periods_follow_their_characteristic_function(void **state)
{
    (void)state;
    const double phases[] = {0.5, 2, SS_MAX_PERIOD_PHASE};
    for (size_t i = 0; i < SS_COUNT(phases); i++) {
        const ss_frequency frequency = ss_frequency_of(phases[i] / (2 * M_PI * 20));
        const double complex phi = characteristic(1.4, phases[i]);
        const ss_shape sessions = ss_shape_of(SS_SESSIONS, 0.8, 20);
        const ss_shape on_off = ss_shape_of(SS_ON_OFF, 0.8, 20);
        assert_near(ss_shape_at(&sessions, &frequency) * frequency.difference_gain, creal(1 - phi),
                    1e-5);
        assert_near(ss_shape_at(&on_off, &frequency) * frequency.difference_gain,
                    creal((1 - phi) / (1 + phi)), 1e-5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fgn_is_the_sum_of_its_aliases),
        cmocka_unit_test(pareto_periods_follow_their_characteristic_function),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
