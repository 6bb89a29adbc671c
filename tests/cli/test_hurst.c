#include "support/support.h"

#include <math.h>

#define NOISE "selfsim generate fgn --hurst 0.8 --count 8192 | grep -v '^#' | "

static void the_nile_and_ethernet_meet_the_reference_values(void **state)
{
    (void)state;
    const json_t *nile =
        ss_get(run_json("selfsim hurst %s", shared_path("traces/series/nile-minima.txt")), "hurst");
    assert_near(ss_get_number(nile, "estimates.whittle.h"), 0.8374, 0.003);
    assert_near(ss_get_number(nile, "estimates.whittle.standard_error"), 0.026, 0.001);
    assert_near(ss_get_number(nile, "estimates.whittle_farima.h"), 0.899, 0.001);
    assert_near(ss_get_number(nile, "estimates.local_whittle.h"), 0.909044, 1e-6);
    assert_near(ss_get_number(nile, "estimates.local_whittle.standard_error"), 0.0606, 1e-4);
    assert_near(ss_get_number(nile, "qu.w"), 0.8564, 1e-4);
    assert_near(ss_get_number(nile, "qu.m"), 68, 0);
    const json_t *ethernet =
        run_json("selfsim hurst %s --method whittle", shared_path("traces/series/ethernet.txt"));
    assert_near(ss_get_number(ethernet, "hurst.estimates.whittle.h"), 0.6912, 0.0005);
    assert_near(ss_get_number(ethernet, "hurst.estimates.whittle.standard_error"), 0.0104, 1e-4);
}

static void check_steady_over_bins(const char *input)
{
    const char *bins[] = {"1ms", "10ms", "100ms"};
    double least = INFINITY, most = -INFINITY;
    for (size_t i = 0; i < SS_COUNT(bins); i++) {
        const json_t *tree =
            run_json("selfsim hurst %s --bin %s --method headline", input, bins[i]);
        assert_string_equal(ss_get_text(tree, "hurst.verdict"), "long-range");
        least = fmin(least, ss_get_number(tree, "hurst.h"));
        most = fmax(most, ss_get_number(tree, "hurst.h"));
    }
    assert_between(least, 0.75, 0.9);
    assert_between(most - least, 0, 0.06);
}

static void bellcore_is_long_range_at_any_bin(void **state)
{
    (void)state;
    const char *path = shared_path("traces/BC-pAug89-100k.TL");
    check_steady_over_bins(path);
    check_steady_over_bins(text_of("%s --metric bytes", path));
}

static void poisson_traffic_is_the_control(void **state)
{
    (void)state;
    const json_t *tree =
        run_json("selfsim generate poisson --count 50k | selfsim hurst - --method headline");
    assert_string_equal(ss_get_text(tree, "hurst.verdict"), "short-range");
    assert_near(ss_get_number(tree, "hurst.h"), 0.5, 0.04);
}

static void threads_change_nothing(void **state)
{
    (void)state;
    const json_t *one = run_json(NOISE "selfsim hurst - --threads 1");
    const json_t *seven = run_json(NOISE "selfsim hurst - --threads 7");
    assert_true(json_equal(ss_get(one, "hurst"), ss_get(seven, "hurst")));
    assert_int_equal(json_object_size(ss_get(one, "hurst.estimates")), 9);
    assert_int_equal(json_array_size(ss_get(one, "warnings")), 0);
}

static void only_the_methods_asked_for_are_run(void **state)
{
    (void)state;
    const json_t *tree =
        run_json(NOISE "selfsim hurst - --method wavelet,local_whittle --bandwidth 100");
    assert_int_equal(json_object_size(ss_get(tree, "hurst.estimates")), 2);
    assert_true(json_is_null(ss_get(tree, "hurst.verdict")));
    assert_string_equal(ss_get_text(tree, "hurst.method"), "local_whittle");
    assert_near(ss_get_number(tree, "hurst.estimates.local_whittle.standard_error"), 0.05, 1e-12);
    assert_true(ss_get_number(tree, "hurst.wavelet.octaves.3.ci95.0") <
                ss_get_number(tree, "hurst.wavelet.octaves.3.log2_energy"));
}

static void findings_are_told_in_the_time_of_the_trace(void **state)
{
    (void)state;
    const char *line = NOISE "awk '{ print $1 + sin(NR * 3.14159265 / 25) }' | selfsim hurst - "
                             "--bin 10ms --method headline";
    const json_t *tree = run_json("%s", line);
    assert_string_equal(ss_get_text(tree, "hurst.findings.0.kind"), "periodicity");
    assert_close(ss_get_number(tree, "hurst.findings.0.period_s"), 0.5, 0.002);
    assert_contains(run("%s", line).out, "period of 500 ms");
    assert_contains(run("%s --csv", line).out, ",cycles_per_bin,long-range\n");
}

static void a_running_sum_is_explained(void **state)
{
    (void)state;
    const run_result ran =
        run(NOISE "awk '{ print sum += $1 }' | selfsim hurst - --method headline,dfa");
    assert_contains(ran.out, "non-stationary");
    assert_contains(ran.out, "--input cumulative");
    assert_contains(ran.out, "outside 0 to 1");
}

static void a_periodic_signal_has_no_h(void **state)
{
    (void)state;
    const json_t *tree = run_json("seq 2000 | awk '{ print $1 %% 8 }' | selfsim hurst -");
    assert_true(json_is_null(ss_get(tree, "hurst.h")));
    assert_string_equal(ss_get_text(tree, "hurst.verdict"), "inconclusive");
    assert_true(has_warning(tree, "no_result"));
    assert_close(ss_get_number(tree, "hurst.findings.0.period_bins"), 8, 1e-6);
}

static void bad_requests_and_series_are_refused(void **state)
{
    (void)state;
    assert_refused(1, "constant", "yes 4 | head -n 500 | selfsim hurst -");
    assert_refused(1, "too short", NOISE "head -n 100 | selfsim hurst -");
    assert_refused(2, "whittle", NOISE "selfsim hurst - --method whitle");
    assert_refused(2, "--bandwidth", NOISE "selfsim hurst - --method rs --bandwidth 9");
    assert_refused(1, "4095 frequencies", NOISE "selfsim hurst - --bandwidth 5000");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nile_and_ethernet_meet_the_reference_values),
        cmocka_unit_test(bellcore_is_long_range_at_any_bin),
        cmocka_unit_test(poisson_traffic_is_the_control),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(only_the_methods_asked_for_are_run),
        cmocka_unit_test(findings_are_told_in_the_time_of_the_trace),
        cmocka_unit_test(a_running_sum_is_explained),
        cmocka_unit_test(a_periodic_signal_has_no_h),
        cmocka_unit_test(bad_requests_and_series_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
