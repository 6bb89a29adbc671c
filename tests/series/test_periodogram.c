#include "hurst/noises.h"
#include "series/periodogram.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

static double plain_power(const double *x, size_t n, size_t j, ss_taper taper)
{
    const double mean = gsl_stats_mean(x, 1, n);
    double real = 0, imaginary = 0, weights = 0;
    for (size_t t = 0; t < n; t++) {
        const double angle = 2 * M_PI * (double)t / (double)n;
        const double weight = taper == SS_HANN_TAPER ? 1 - cos(angle) : 1;
        real += weight * (x[t] - mean) * cos(angle * (double)j);
        imaginary += weight * (x[t] - mean) * sin(angle * (double)j);
        weights += weight * weight;
    }
    return (real * real + imaginary * imaginary) / weights;
}

static void matches_the_plain_sum_with_and_without_the_taper(void **state)
{
    (void)state;
    for (size_t n = 66; n <= 67; n++)
        for (ss_taper taper = SS_NO_TAPER; taper <= SS_HANN_TAPER; taper++) {
            const double *x = fgn(0.7, n, n);
            ss_periodogram periodogram;
            assert_ok(ss_periodogram_make(x, n, taper, &periodogram, &error));
            assert_int_equal(periodogram.count, (n - 1) / 2);
            for (size_t j = 1; j <= periodogram.count; j++)
                assert_close(periodogram.power[j], plain_power(x, n, j, taper), 1e-9);
            ss_periodogram_free(&periodogram);
        }
}

static void a_long_prime_length_is_cut_to_a_fast_one(void **state)
{
    (void)state;
    ss_periodogram periodogram;
    assert_ok(ss_periodogram_make(fgn(0.5, 65537, 1), 65537, SS_NO_TAPER, &periodogram, &error));
    assert_int_equal(periodogram.length, 65536);
    assert_near(gsl_stats_mean(periodogram.power + 1, 1, periodogram.count), 1, 0.02);
    ss_periodogram_free(&periodogram);
}

static void bands_hold_every_unmasked_ordinate_once(void **state)
{
    (void)state;
    double power[501];
    bool masked[501];
    for (size_t j = 0; j <= 500; j++) {
        power[j] = (double)j;
        masked[j] = j % 10 == 0;
    }
    const ss_periodogram periodogram = {power, 500, 1001};
    ss_band bands[64];
    const size_t count =
        ss_periodogram_bands(&periodogram, (ss_banding){3, 500, 4, 4, masked}, bands, 64);
    size_t ordinates = 0;
    for (size_t i = 0; i < count; i++) {
        assert_true(bands[i].count >= 4 && (i == 0 || bands[i].first > bands[i - 1].last));
        assert_close(bands[i].power, bands[i].frequency * 1001, 1e-12);
        ordinates += bands[i].count;
    }
    assert_int_equal(ordinates, 498 - 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_the_plain_sum_with_and_without_the_taper),
        cmocka_unit_test(a_long_prime_length_is_cut_to_a_fast_one),
        cmocka_unit_test(bands_hold_every_unmasked_ordinate_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
