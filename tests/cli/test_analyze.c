#include "core/show.h"
#include "support/support.h"

#include <math.h>
#include <string.h>

static const json_t *row_at(const json_t *tree, double utilization, const char *buffer)
{
    const json_t *rows = ss_get(tree, "replay");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        if (fabs(ss_get_number(row, "utilization") - utilization) < 1e-9 &&
            strcmp(ss_get_text(row, "buffer"), buffer) == 0)
            return row;
    }
    fail_at(__FILE__, __LINE__, "no row for %g and %s", utilization, buffer);
}

static void bellcore_is_long_range_and_far_from_mm1(void **state)
{
    (void)state;
    const char *path = shared_path("traces/BC-pAug89-100k.TL");
    const json_t *tree = run_json("selfsim analyze %s", path);
    assert_near(ss_get_number(tree, "format"), 1, 0);
    assert_string_equal(ss_get_text(tree, "hurst.verdict"), "long-range");
    assert_between(ss_get_number(tree, "hurst.h"), 0.75, 0.92);
    assert_close(ss_get_number(tree, "variance.points.0.variance"), 7.93781646, 1e-8);
    assert_close(ss_get_number(tree, "acf.autocovariance.100"), 0.639835058, 1e-8);
    assert_near(ss_get_number(tree, "rs.h"), 0.8, 0.06);
    assert_int_equal(json_array_size(ss_get(tree, "replay")), 18);
    assert_near(ss_get_number(row_at(tree, 0.5, "100p"), "dropped"), 705, 0);
    assert_close(ss_get_number(row_at(tree, 0.8, "inf"), "mean_wait_s"), 0.3331, 1e-3);
    assert_close(ss_get_number(row_at(tree, 0.8, "inf"), "models.mm1.mean_wait_s"), 0.008067, 1e-3);

    const char *text = run("selfsim analyze %s", path).out;
    assert_contains(text, "M/M/1 says 1.26 ms, 23 times too short");
    size_t lines = 0;
    for (const char *at = text; *at; at++)
        lines += *at == '\n';
    assert_between((double)lines, 20, 48);
}

/* The control that makes the comparison believable. */
static void poisson_traffic_agrees_with_mm1_and_has_no_memory(void **state)
{
    (void)state;
    const json_t *tree = run_json("selfsim generate poisson --count 400k | "
                                  "selfsim analyze - --utilization 0.3,0.7 --buffer 5p,inf");
    assert_near(ss_get_number(tree, "hurst.h"), 0.5, 0.015);
    assert_string_equal(ss_get_text(tree, "hurst.verdict"), "short-range");
    assert_false(ss_get_flag(tree, "tails.0.heavy"));
    const double loads[] = {0.3, 0.7};
    for (size_t i = 0; i < SS_COUNT(loads); i++) {
        const double load = loads[i];
        const double service_s = load / ss_get_number(tree, "trace.packets_per_s");
        /* The bounds are about four standard errors at this length. */
        assert_close(ss_get_number(row_at(tree, load, "inf"), "mean_wait_s"),
                     service_s * load / (1 - load), 0.05);
        assert_close(ss_get_number(row_at(tree, load, "5p"), "loss"),
                     (1 - load) * pow(load, 5) / (1 - pow(load, 6)), load < 0.5 ? 0.2 : 0.04);
    }
    assert_contains(ss_get_text(tree, "meaning.1"), "which is close");
}

static void threads_do_not_change_a_byte(void **state)
{
    (void)state;
    const char *path = scratch_path("bursty.tl");
    run("selfsim generate onoff --count 120k -o %s", path);
    const char *one = run("selfsim analyze %s --json --threads 1", path).out;
    assert_contains(one, "\"multiscale\"");
    assert_string_equal(run("selfsim analyze %s --json --threads 2", path).out, one);
    assert_string_equal(run("selfsim analyze %s --json --threads 7", path).out, one);
}

static void what_the_data_cannot_give_is_null_with_a_warning(void **state)
{
    (void)state;
    const json_t *few = run_json("selfsim generate poisson --count 12 | selfsim analyze -");
    assert_true(json_is_null(ss_get(few, "hurst.h")) && has_warning(few, "too_short"));
    assert_near(ss_get_number(few, "replay.0.dropped"), 0, 0);
    const json_t *series = run_json("selfsim generate fgn --count 4096 | selfsim analyze -");
    assert_true(json_is_null(ss_get(series, "replay")) && has_warning(series, "no_packets"));
    assert_near(ss_get_number(series, "hurst.h"), 0.8, 0.05);
    const json_t *stray =
        run_json("(echo 0 60; seq -f '%%.0f 60' 1700000000 1700000020) | selfsim analyze -");
    assert_true(json_is_null(ss_get(stray, "replay")) && has_warning(stray, "clock_jump"));
    assert_refused(1, "constant", "yes 7 | head -1000 | selfsim analyze -");
    assert_refused(1, "too short", "selfsim generate fgn --count 20 | selfsim analyze -");
    assert_refused(1, "only one packet", "echo 1.5 60 | selfsim analyze -");
}

static void csv_has_the_figures_of_the_json(void **state)
{
    (void)state;
    const char *line = "selfsim generate poisson --count 3000 | selfsim analyze -";
    const json_t *tree = run_json("%s", line);
    const char *csv = run("%s --csv", line).out;
    const char *keys[] = {"hurst.h", "hurst.ci95.1", "replay.17.mean_wait_s"};
    for (size_t i = 0; i < SS_COUNT(keys); i++)
        assert_contains(
            csv, text_of("\n%s,%s\n", keys[i], ss_show_exact(ss_get_number(tree, keys[i])).text));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bellcore_is_long_range_and_far_from_mm1),
        cmocka_unit_test(poisson_traffic_agrees_with_mm1_and_has_no_memory),
        cmocka_unit_test(threads_do_not_change_a_byte),
        cmocka_unit_test(what_the_data_cannot_give_is_null_with_a_warning),
        cmocka_unit_test(csv_has_the_figures_of_the_json),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
