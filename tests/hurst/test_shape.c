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
            const ss_shape shape = ss_shape_of(SS_FGN, hs[i]);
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

static double periods_at(ss_period_law law, double off_ratio, double phase)
{
    const double unit = 20, radians = phase / unit;
    const ss_periods periods = ss_periods_of((ss_period_kind){law, off_ratio}, 1.4, unit);
    return ss_periods_at(&periods, radians, log(radians / (2 * M_PI)));
}

static double alternating(double complex on, double complex off)
{
    return creal((1 - on) * (1 - off) / (1 - on * off));
}

static void periods_follow_their_characteristic_functions(void **state)
{
    (void)state;
    const double phases[] = {0.5, 2, 4.99, 5.01};
    for (size_t i = 0; i < SS_COUNT(phases); i++) {
        const double u = phases[i];
        const double complex phi = characteristic(1.4, u);
        assert_near(periods_at(SS_PARETO, 0, u), creal(1 - phi), 1e-4);
        assert_near(periods_at(SS_PARETO, 1, u), alternating(phi, phi), 1e-4);
        assert_near(periods_at(SS_LIGHTER_OFF, 0.7, u),
                    alternating(phi, characteristic(1.96, 0.7 * u)), 1e-4);
        /* The mean on period is 1.4 / 0.4 units. */
        assert_near(periods_at(SS_EXPONENTIAL_OFF, 3, u),
                    alternating(phi, 1 / (1 - I * u * 3 * 3.5)), 1e-4);
        assert_near(periods_at(SS_LOMAX, 1, u), alternating(phi * cexp(-I * u), phi * cexp(-I * u)),
                    1e-4);
    }
    assert_near(periods_at(SS_LOMAX, 0, 30), creal(1 - characteristic(1.4, 30) * cexp(-I * 30)),
                1e-4);
    assert_near(periods_at(SS_PARETO, 9, 50), 1, 0);
}

/* Far above its shoulder, traffic is a random walk averaged over bins. */
static void binned_periods_end_as_a_random_walk(void **state)
{
    (void)state;
    const ss_shape shape = ss_shape_of_periods((ss_period_kind){SS_PARETO, 3}, 0.8, 1000);
    const double frequencies[] = {0.01, 0.2, 0.5};
    for (size_t i = 0; i < SS_COUNT(frequencies); i++) {
        const ss_frequency frequency = ss_frequency_of(frequencies[i]);
        assert_close(ss_shape_at(&shape, &frequency), 1 / frequency.difference_gain - 1.0 / 6,
                     0.01);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fgn_is_the_sum_of_its_aliases),
        cmocka_unit_test(periods_follow_their_characteristic_functions),
        cmocka_unit_test(binned_periods_end_as_a_random_walk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
