#include "core/random.h"
#include "core/show.h"
#include "core/units.h"
#include "core/utf8.h"
#include "support/support.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void durations_are_exact(void **state)
{
    (void)state;
    const struct {
        const char *text;
        int64_t ns;
    } cases[] = {{"10ms", 10000000}, {"0.07", 70000000},     {"15min", 900000000000}, {"1e-9", 1},
                 {"2.5 us", 2500},   {"1D", 86400000000000}, {"1/8", 125000000}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        int64_t ns = 0;
        assert_ok(ss_parse_duration(cases[i].text, &ns, &error));
        assert_int_equal(ns, cases[i].ns);
    }
    int64_t ns = 0;
    assert_fails(ss_parse_duration("0.5ns", &ns, &error), SELFSIM_BAD_ARGUMENT, "nanoseconds");
    assert_fails(ss_parse_duration("1e30", &ns, &error), SELFSIM_BAD_ARGUMENT, "limit");
    const char *bad[] = {"", "-1", "nan", "inf", "10m", "0x10", "1,5", "1/0"};
    for (size_t i = 0; i < SS_COUNT(bad); i++)
        assert_fails(ss_parse_duration(bad[i], &ns, &error), SELFSIM_BAD_ARGUMENT, "not a time");
}

static void rates_tell_bits_from_bytes(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double bits_per_s;
    } cases[] = {{"10Mbit", 1e7}, {"1.1Gb/s", 1.1e9}, {"2MB/s", 16e6}, {"64kbps", 64e3},
                 {"8000", 8000},  {"10mbit", 1e7},    {"0.5", 0.5}};
    double rate = 0;
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        assert_ok(ss_parse_rate(cases[i].text, &rate, &error));
        assert_near(rate, cases[i].bits_per_s, 0);
    }
    assert_fails(ss_parse_rate("0", &rate, &error), SELFSIM_BAD_ARGUMENT, "above 0");
    assert_fails(ss_parse_rate("10Mpps", &rate, &error), SELFSIM_BAD_ARGUMENT, "10Mpps");
}

static void counts_and_bytes_are_whole(void **state)
{
    (void)state;
    uint64_t value = 0;
    assert_ok(ss_parse_bytes("64KiB", &value, &error));
    assert_int_equal(value, 65536);
    assert_ok(ss_parse_bytes("1.5MB", &value, &error));
    assert_int_equal(value, 1500000);
    assert_ok(ss_parse_count("18446744073709551615", &value, &error));
    assert_true(value == UINT64_MAX);
    assert_ok(ss_parse_count("1e7", &value, &error));
    assert_int_equal(value, 10000000);
    assert_fails(ss_parse_bytes("64Kb", &value, &error), SELFSIM_BAD_ARGUMENT, "bits or bytes");
    assert_fails(ss_parse_count("1.5", &value, &error), SELFSIM_BAD_ARGUMENT, "whole");
    assert_fails(ss_parse_count("-1", &value, &error), SELFSIM_BAD_ARGUMENT, "whole");
    double number = 0;
    assert_ok(ss_parse_number("80%", &number, &error));
    assert_near(number, 0.8, 0);
}

static void quantities_read_well(void **state)
{
    (void)state;
    assert_string_equal(ss_show_count(100001).text, "100,001");
    assert_string_equal(ss_show_seconds(0.0294932).text, "29.5 ms");
    assert_string_equal(ss_show_seconds(0.0009999).text, "1 ms");
    assert_string_equal(ss_show_rate(1473107).text, "1.47 Mbit/s");
    assert_string_equal(ss_show_share(0.00705).text, "0.705 %");
    assert_string_equal(ss_show_share(3.94e-31).text, "3.9e-31");
    assert_string_equal(ss_show_number(12440, 3).text, "12,400");
    assert_string_equal(ss_show_number(NAN, 3).text, "-");
}

static void exact_numbers_read_back(void **state)
{
    (void)state;
    assert_string_equal(ss_show_exact(0.07).text, "0.07");
    assert_string_equal(ss_show_exact(-252.081096).text, "-252.081096");
    assert_string_equal(ss_show_exact(46417808).text, "46417808");
    ss_random random = ss_random_seeded(1, 0);
    for (int i = 0; i < 50000; i++) {
        const uint64_t bits = ss_random_bits(&random);
        double value = (double)(bits >> (i % 64)) / pow(10, i % 13);
        if (i % 5 == 0)
            memcpy(&value, &bits, sizeof value);
        if (isfinite(value))
            assert_near(strtod(ss_show_exact(value).text, NULL), value, 0);
    }
}

static void unsafe_bytes_are_spelled_out(void **state)
{
    (void)state;
    const char text[] = "caf\xc3\xa9 \xe9\x1b[1m\xed\xa0\x80\xc0\xaf";
    char clean[100];
    assert_string_equal(ss_utf8_clean(text, sizeof text - 1, clean, sizeof clean),
                        "caf\xc3\xa9 \\xE9\\x1B[1m\\xED\\xA0\\x80\\xC0\\xAF");
    assert_string_equal(ss_utf8_clean(text, sizeof text - 1, clean, 5), "caf");
}

static void random_streams_are_normal_and_unrelated(void **state)
{
    (void)state;
    enum {
        DRAWS = 100000
    };
    ss_random one = ss_random_seeded(1, 2);
    ss_random other = ss_random_seeded(2, 1);
    const gsl_rng views[] = {ss_random_gsl(&one), ss_random_gsl(&other)};
    double square = 0;
    double product = 0;
    for (int i = 0; i < DRAWS; i++) {
        const double x = gsl_ran_gaussian_ziggurat(&views[0], 1);
        square += x * x / DRAWS;
        product += x * gsl_ran_gaussian_ziggurat(&views[1], 1) / DRAWS;
    }
    assert_near(square, 1, 4 * sqrt(2.0 / DRAWS));
    assert_near(product, 0, 4 / sqrt(DRAWS));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(durations_are_exact),
        cmocka_unit_test(rates_tell_bits_from_bytes),
        cmocka_unit_test(counts_and_bytes_are_whole),
        cmocka_unit_test(quantities_read_well),
        cmocka_unit_test(exact_numbers_read_back),
        cmocka_unit_test(unsafe_bytes_are_spelled_out),
        cmocka_unit_test(random_streams_are_normal_and_unrelated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
