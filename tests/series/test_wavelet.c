#include "hurst/noises.h"
#include "series/wavelet.h"

#include <math.h>

static void white_noise_has_its_variance_at_every_octave(void **state)
{
    (void)state;
    ss_octave octaves[SS_MAX_OCTAVES];
    size_t count = 0;
    assert_ok(ss_wavelet_energies(fgn(0.5, 50001, 1), 50001, octaves, &count, &error));
    assert_int_equal(count, 12);
    for (size_t j = 0; j < count; j++)
        assert_near(octaves[j].energy, 1, 4 * sqrt(2 / (double)octaves[j].count));
}

static void a_parabola_has_no_energy(void **state)
{
    (void)state;
    double x[300];
    for (size_t t = 0; t < 300; t++)
        x[t] = 1 + pow((double)t / 100 - 1, 2);
    ss_octave octaves[SS_MAX_OCTAVES];
    size_t count = 0;
    assert_ok(ss_wavelet_energies(x, 300, octaves, &count, &error));
    assert_int_equal(count, 5);
    for (size_t j = 0; j < count; j++)
        assert_near(octaves[j].energy, 0, 1e-25);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(white_noise_has_its_variance_at_every_octave),
        cmocka_unit_test(a_parabola_has_no_energy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
