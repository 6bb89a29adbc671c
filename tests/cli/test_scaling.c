/* The commands variance, rs, acf and spectrum. */
#include "support/support.h"

#include <math.h>

#define NOISE "selfsim generate fgn --hurst 0.7 --count 3000 | grep -v '^#' | "

static double point_at(const json_t *tree, const char *section, const char *x_key, double x)
{
    size_t index = 0;
    const json_t *point = NULL;
    json_array_foreach(ss_get(tree, text_of("%s.points", section)), index, point)
    {
        if (ss_get_number(point, x_key) == x)
            return ss_get_number(point, section);
    }
    return NAN;
}

static void bellcore_meets_the_reference_values(void **state)
{
    (void)state;
    const struct {
        const char *metric;
        double variance[4], rs[3], autocovariance[4], h;
    } cases[] = {{"packets",
                  {7.93781646, 3.48835093, 1.10408725, 0.304059},
                  {3.39364347, 25.2467233, 140.802469},
                  {7.93750157, 4.49033666, 2.11849376, 0.639835058},
                  0.76},
                 {"bytes",
                  {6077022.82, 1995504.89, 701040.615, 71359.119},
                  {3.38955115, 18.5758822, 124.587446},
                  {6076781.75, 2942336.98, 1108381.54, 149101.878},
                  0.68}};
    const char *path = shared_path("traces/BC-pAug89-100k.TL");
    const int32_t lags[] = {0, 1, 10, 100};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        const json_t *variance = run_json("selfsim variance %s --metric %s", path, cases[i].metric);
        const json_t *rs = run_json("selfsim rs %s --metric %s", path, cases[i].metric);
        const json_t *acf = run_json("selfsim acf %s --metric %s", path, cases[i].metric);
        for (size_t k = 0; k < 4; k++) {
            assert_close(point_at(variance, "variance", "m", pow(10, (double)k)),
                         cases[i].variance[k], 1e-8);
            assert_close(ss_get_number(acf, text_of("acf.autocovariance.%d", lags[k])),
                         cases[i].autocovariance[k], 1e-8);
        }
        for (size_t k = 0; k < 3; k++)
            assert_close(point_at(rs, "rs", "n", pow(10, (double)k + 1)), cases[i].rs[k], 1e-8);
        assert_near(ss_get_number(variance, "variance.h"), cases[i].h, 0.05);
    }
}

static void the_line_is_in_the_unit_of_the_points(void **state)
{
    (void)state;
    const json_t *tree =
        run_json(NOISE "awk '{ print 1000 * $1 }' | selfsim variance - --range 1:100");
    assert_near(ss_get_number(tree, "variance.range.1"), 100, 0);
    assert_near(ss_get_number(tree, "variance.intercept"), 6, 0.1);
    assert_near(ss_get_number(tree, "variance.h"), 1 - ss_get_number(tree, "variance.beta") / 2,
                1e-12);
    tree = run_json("selfsim generate fgn --hurst 0.5 --count 20000 | awk '{ print 10 * $1 }' | "
                    "selfsim spectrum - --range 0.01:0.5");
    assert_near(ss_get_number(tree, "spectrum.intercept"), 2, 0.05);
    assert_near(ss_get_number(tree, "spectrum.h"), 0.5, 0.03);
}

static void acf_gives_the_lags_asked_for(void **state)
{
    (void)state;
    const run_result ran = run("printf '1\\n3\\n2\\n6\\n' | selfsim acf - --lags 1 --csv");
    assert_int_equal(ran.status, 0);
    assert_contains(ran.out, "lag,autocovariance,autocorrelation\n0,3.");
    assert_contains(ran.err, "decay exponent");
    const json_t *tree = run_json(NOISE "selfsim acf - --lags 7");
    assert_int_equal(json_array_size(ss_get(tree, "acf.autocovariance")), 8);
    assert_near(ss_get_number(tree, "acf.autocorrelation.1"), pow(2, 0.4) - 1, 0.06);
    tree = run_json(NOISE "selfsim acf - --range 1:700");
    assert_int_equal(json_array_size(ss_get(tree, "acf.autocovariance")), 701);
}

static void text_and_csv_show_the_points(void **state)
{
    (void)state;
    assert_contains(run(NOISE "selfsim variance - --csv").out, "m,variance,blocks\n1,");
    assert_contains(run(NOISE "selfsim rs - --csv").out, "n,rs,blocks\n4,");
    assert_contains(run(NOISE "selfsim spectrum - --csv").out, "frequency,power,frequencies\n");
    assert_contains(run(NOISE "selfsim rs - --range 10:100 --bin 1ms").out, "10 ms to 100 ms");
    assert_contains(run(NOISE "selfsim spectrum - --range 0.01:0.1").out, "10 to 100 bins");
}

static void squares_that_overflow_are_null_and_h_is_not(void **state)
{
    (void)state;
    const json_t *tree =
        run_json(NOISE "awk '{ printf \"%%.17g\\n\", $1 * 1e200 }' | selfsim variance -");
    assert_true(json_is_null(ss_get(tree, "variance.points.0.variance")));
    assert_true(has_warning(tree, "out_of_range"));
    assert_near(ss_get_number(tree, "variance.h"),
                ss_get_number(run_json(NOISE "selfsim variance -"), "variance.h"), 1e-9);
}

static void bad_ranges_and_series_are_refused(void **state)
{
    (void)state;
    assert_refused(2, "LO:HI", NOISE "selfsim variance - --range 10");
    assert_refused(2, "below HI", NOISE "selfsim rs - --range 100:10");
    assert_refused(2, "above 0", NOISE "selfsim acf - --range 0:10");
    assert_refused(1, "a fit needs 3", NOISE "selfsim variance - --range 10:20");
    assert_refused(1, "a fit needs", NOISE "selfsim spectrum - --range 1:2");
    assert_refused(1, "--lags 2999", NOISE "selfsim acf - --lags 3000");
    assert_refused(1, "constant", "yes 4 | head -n 500 | selfsim rs -");
    assert_refused(1, "constant", "yes 4 | head -n 500 | selfsim acf -");
    assert_refused(1, "too short", NOISE "head -n 9 | selfsim variance -");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bellcore_meets_the_reference_values),
        cmocka_unit_test(the_line_is_in_the_unit_of_the_points),
        cmocka_unit_test(acf_gives_the_lags_asked_for),
        cmocka_unit_test(text_and_csv_show_the_points),
        cmocka_unit_test(squares_that_overflow_are_null_and_h_is_not),
        cmocka_unit_test(bad_ranges_and_series_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
