#include "support/support.h"

#include <math.h>
#include <stdlib.h>

#define BELLCORE "traces/BC-pAug89-100k.TL"

/* Four packets at once, each a second long at 8000 bit/s, and one more when they have left. */
static const char *burst(void)
{
    return scratch_file("burst.tl", "0 1000\n0 1000\n0 1000\n0 1000\n10 1000\n");
}

static const char *generated(const char *name, const char *how)
{
    const char *path = scratch_path(name);
    assert_int_equal(run("selfsim generate %s -o %s", how, path).status, 0);
    return path;
}

static const json_t *first_row(const char *file, const char *options)
{
    return ss_get(run_json("selfsim replay %s %s", file, options), "replay.0");
}

static void a_burst_gives_what_arithmetic_says(void **state)
{
    (void)state;
    static const struct {
        const char *key;
        double value;
    } figures[] = {{"utilization", 0.5},
                   {"offered", 5},
                   {"delivered", 4},
                   {"dropped", 1},
                   {"loss", 0.2},
                   {"dropped_bytes", 1000},
                   {"byte_loss", 0.2},
                   {"mean_wait_s", 0.75},
                   {"mean_delay_s", 1.75},
                   {"p99_delay_s", 3},
                   {"max_delay_s", 3},
                   {"p_wait", 0.5},
                   {"max_in_system", 3},
                   {"busy_periods", 2},
                   {"busy_share", 4.0 / 11},
                   {"max_backlog_bytes", 3000},
                   {"mean_in_system", 7.0 / 11},
                   {"mean_in_queue", 3.0 / 11}};
    const json_t *rows =
        ss_get(run_json("selfsim replay %s --rate 8000 --buffer 3p,3999B,3s", burst()), "replay");
    assert_int_equal(json_array_size(rows), 3);
    for (size_t row = 0; row < 3; row++)
        for (size_t i = 0; i < SS_COUNT(figures); i++)
            assert_close(ss_get_number(json_array_get(rows, row), figures[i].key), figures[i].value,
                         1e-14);
    assert_close(ss_get_number(rows, "0.sd_delay_s"), sqrt(11.0 / 16), 1e-14);
    assert_string_equal(ss_get_text(rows, "2.buffer"), "3s");
    assert_near(ss_get_number(rows, "2.buffer_bytes"), 3000, 0);
    assert_true(json_is_null(ss_get(rows, "2.buffer_packets")));
}

/* From exact arithmetic; the last row has many departures at the instant of an arrival. */
static void the_bellcore_trace_gives_the_reference_values(void **state)
{
    (void)state;
    static const struct {
        const char *options;
        double dropped, wait_s, delay_s, p99_s, max_s;
    } rows[] = {
        {"--rate 2946214 --buffer 100p", 705, 0.0209353429, 0.022191878, 0.197186, 0.295525758},
        {"--rate 2946214 --buffer 64KiB", 494, 0.0199833481, 0.0212351751, 0.170527, 0.177813525},
        {"--rate 2946214 --buffer inf", 0, 0.0294931996, 0.0307535926, 0.376709, 0.547497604},
        {"--rate 1841383 --buffer 100p", 7047, 0.0798215511, 0.0817842724, 0.36021, 0.505443561},
        {"--rate 1841383 --buffer 500p", 1471, 0.254217587, 0.256229541, 1.49434, 1.81616122},
        {"--rate 1841383 --buffer inf", 0, 0.333064766, 0.335081396, 2.13094, 2.56456981},
        {"--rate 5Mbit --buffer 20p", 152, 0.00170307818, 0.00244541655, 0.0199215, 0.0449416},
        {"--rate 2Mbit --buffer 100p", 5264, 0.0655893335, 0.0674076235, 0.330457, 0.46314}};
    for (size_t i = 0; i < SS_COUNT(rows); i++) {
        const json_t *row = first_row(shared_path(BELLCORE), rows[i].options);
        assert_near(ss_get_number(row, "dropped"), rows[i].dropped, 0);
        assert_close(ss_get_number(row, "mean_wait_s"), rows[i].wait_s, 1e-8);
        assert_close(ss_get_number(row, "mean_delay_s"), rows[i].delay_s, 1e-8);
        assert_close(ss_get_number(row, "p99_delay_s"), rows[i].p99_s, 0.004);
        assert_close(ss_get_number(row, "max_delay_s"), rows[i].max_s, 1e-8);
    }
}

static void the_defaults_are_nine_loads_and_two_buffers(void **state)
{
    (void)state;
    static const double waits_ms[] = {
        [2] = 0.2770, [3] = 1.987, [5] = 29.49, [7] = 155.9, [8] = 333.1, [9] = 822.3};
    const json_t *rows = ss_get(run_json("selfsim replay %s", shared_path(BELLCORE)), "replay");
    assert_int_equal(json_array_size(rows), 18);
    for (size_t tenths = 1; tenths <= 9; tenths++) {
        const json_t *row = json_array_get(rows, 2 * tenths - 1);
        assert_near(ss_get_number(row, "utilization"), (double)tenths / 10, 0);
        assert_string_equal(ss_get_text(row, "buffer"), "inf");
        if (waits_ms[tenths] > 0)
            assert_close(1000 * ss_get_number(row, "mean_wait_s"), waits_ms[tenths], 3e-4);
    }
    assert_near(ss_get_number(rows, "8.dropped"), 705, 0);
    assert_near(ss_get_number(rows, "14.dropped"), 7047, 0);
}

static void servers_and_links_do_what_arithmetic_says(void **state)
{
    (void)state;
    const json_t *two = first_row(burst(), "--utilization 0.25 --servers 2");
    assert_near(ss_get_number(two, "bits_per_s"), 8000, 0);
    assert_close(ss_get_number(two, "mean_wait_s"), 2.0 / 5, 1e-14);
    assert_close(ss_get_number(first_row(burst(), "--rate 8000 --links 3"), "mean_delay_s"),
                 3 + 6.0 / 5, 1e-14);
    const json_t *tandem = first_row(burst(), "--rate 8000 --tandem 4000");
    assert_close(ss_get_number(tandem, "max_delay_s"), 9, 1e-14);
    assert_close(ss_get_number(tandem, "hops.1.mean_wait_s"), 6.0 / 5, 1e-14);
    assert_close(ss_get_number(tandem, "hops.0.models.mm1.mean_wait_s"), 1, 1e-12);
    assert_close(ss_get_number(first_row(burst(), "--rate 8000 --discipline ps"), "mean_delay_s"),
                 17.0 / 5, 1e-14);
    assert_close(ss_get_number(first_row(burst(), "--rate 8000 --discipline rr --quantum 500"),
                               "mean_delay_s"),
                 14.0 / 5, 1e-14);
}

static void small_packets_go_first(void **state)
{
    (void)state;
    const char *file = scratch_file("classes.tl", "0 4000\n0.5 2000\n1 1000\n");
    const json_t *waits = first_row(file, "--rate 8000 --priority-size 1000");
    const json_t *cuts_in =
        first_row(file, "--rate 8000 --priority-size 1000 --discipline preemptive");
    assert_string_equal(ss_get_text(waits, "discipline"), "priority");
    assert_close(ss_get_number(waits, "classes.high.mean_wait_s"), 3, 1e-14);
    assert_close(ss_get_number(waits, "classes.low.mean_wait_s"), 4.5 / 2, 1e-14);
    assert_near(ss_get_number(cuts_in, "classes.high.mean_wait_s"), 0, 0);
    assert_close(ss_get_number(cuts_in, "classes.low.mean_wait_s"), 5.5 / 2, 1e-14);
    assert_true(has_warning(run_json("selfsim replay %s --priority-size 5", file), "empty_class"));
}

static void a_filter_picks_the_high_class(void **state)
{
    (void)state;
    const char *file = generated("mix.pcap", "onoff --count 3000");
    const json_t *by_size = first_row(file, "--utilization 0.8 --priority-size 600 --shuffle");
    const json_t *by_filter =
        first_row(file, "--utilization 0.8 --priority-filter 'len <= 600' --shuffle");
    assert_between(ss_get_number(by_filter, "classes.high.offered"), 2000, 2900);
    assert_true(json_equal(ss_get(by_size, "classes"), ss_get(by_filter, "classes")));
}

static double wait_after(const char *file, const char *shuffle)
{
    const char *options = text_of("--utilization 0.8 --buffer inf %s", shuffle);
    return ss_get_number(first_row(file, options), "mean_wait_s");
}

static void shuffles_keep_the_range_that_they_say(void **state)
{
    (void)state;
    const char *file = generated("bursty.tl", "onoff --count 100k --hurst 0.9 --sources 10");
    const json_t *all = first_row(file, "--utilization 0.8 --buffer inf --shuffle");
    const double real_s = wait_after(file, "");
    const double shuffled_s = ss_get_number(all, "mean_wait_s");
    assert_near(ss_get_number(all, "original.mean_wait_s"), real_s, 0);
    assert_close(ss_get_number(all, "correlation_share"), 1 - shuffled_s / real_s, 1e-14);
    assert_close(shuffled_s, ss_get_number(all, "models.kingman.mean_wait_s"), 0.3);
    assert_between(real_s / shuffled_s, 10, INFINITY);
    assert_close(wait_after(file, "--shuffle-within 10"), real_s, 0.05);
    assert_between(wait_after(file, "--shuffle-blocks 10"), shuffled_s, real_s / 3);
    assert_true(wait_after(file, "--shuffle --seed 2") != shuffled_s);
    assert_refused(1, "TMPDIR", "TMPDIR=%s selfsim replay %s --shuffle-blocks 10",
                   scratch_path("missing"), file);
}

static void a_trace_without_sizes_gets_equal_ones(void **state)
{
    (void)state;
    const char *file = scratch_file("gaps.txt", "0\n0\n0\n10\n");
    const json_t *tree = run_json("selfsim replay %s --input gaps --rate 8000 --buffer 3p", file);
    assert_true(has_warning(tree, "equal_sizes"));
    assert_near(ss_get_number(tree, "replay.0.mean_wait_s"), 0.75, 0);
    assert_near(ss_get_number(first_row(burst(), "--rate 8000 --packet-size 500"), "max_delay_s"),
                2, 0);
}

static void what_is_undefined_is_null_with_a_warning(void **state)
{
    (void)state;
    const json_t *tree = run_json("selfsim replay %s --rate 8000 --buffer 999B", burst());
    assert_true(has_warning(tree, "all_dropped"));
    assert_near(ss_get_number(tree, "replay.0.loss"), 1, 0);
    assert_true(json_is_null(ss_get(tree, "replay.0.mean_wait_s")));
    assert_true(json_is_null(ss_get(tree, "replay.0.p99_delay_s")));
    assert_true(has_warning(run_json("selfsim replay %s --utilization 2", burst()), "overload"));
    tree = run_json("seq 70000 | selfsim replay - --input packets --utilization 100 --buffer inf");
    assert_true(has_warning(tree, "peak_not_counted"));
    assert_true(json_is_null(ss_get(tree, "replay.0.max_in_system")));
    tree = run_json("selfsim replay %s --priority-size 9", scratch_file("0.tl", "0 0\n1 10\n"));
    assert_true(has_warning(tree, "empty_class"));
    assert_true(json_is_null(ss_get(tree, "replay.0.classes.high.byte_loss")));
    tree = run_json("selfsim replay %s --buffer 1p --shuffle", burst());
    assert_true(has_warning(tree, "no_wait"));
    assert_true(json_is_null(ss_get(tree, "replay.0.correlation_share")));
    tree = run_json("selfsim replay %s --links 2 --plot %s", burst(), scratch_path("tandem.svg"));
    assert_true(has_warning(tree, "no_tandem_model"));
    assert_true(json_is_null(ss_get(tree, "replay.0.models")));
    assert_true(json_is_null(ss_get(tree, "loss_curve.points.0.mm1k_loss")));
}

static void a_shuffle_that_moves_nothing_says_so(void **state)
{
    (void)state;
    static const struct {
        const char *option;
        bool idle;
    } cases[] = {{"blocks 4", true}, {"blocks 3", false}, {"within 1", true}, {"within 9", false}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        const json_t *tree = run_json("selfsim replay %s --shuffle-%s", burst(), cases[i].option);
        assert_int_equal(has_warning(tree, "nothing_shuffled"), cases[i].idle);
    }
}

static void a_buffer_without_a_unit_is_seconds(void **state)
{
    (void)state;
    const json_t *tree = run_json("selfsim replay %s --rate 8M --buffer 0.01", burst());
    assert_near(ss_get_number(tree, "replay.0.buffer_bytes"), 10000, 0);
    assert_false(has_warning(tree, "buffer_in_seconds"));
    tree = run_json("selfsim replay %s --rate 8000 --buffer 100", burst());
    assert_near(ss_get_number(tree, "replay.0.buffer_bytes"), 100000, 0);
    assert_true(has_warning(tree, "buffer_in_seconds"));
}

static void the_curves_hold_the_bursts_figures(void **state)
{
    (void)state;
    const json_t *tree = run_json("selfsim replay %s --rate 8000 --buffer inf --plot %s", burst(),
                                  scratch_path("wait.svg"));
    const json_t *ccdf = ss_get(tree, "replay.0.delay_ccdf");
    assert_int_equal(json_array_size(ss_get(tree, "loss_curve.points")), 4);
    assert_near(ss_get_number(tree, "loss_curve.points.1.loss"), 0.4, 0);
    assert_close(ss_get_number(tree, "loss_curve.points.1.mm1k_loss"), 1.0 / 7, 1e-12);
    assert_non_null(ss_get(tree, "replay.0.shuffled"));
    assert_between((double)json_array_size(ccdf), 50, 120);
    for (size_t i = 0; i < json_array_size(ccdf); i++) {
        const double delay_s = ss_get_number(json_array_get(ccdf, i), "delay_s");
        assert_close(ss_get_number(json_array_get(ccdf, i), "p"),
                     delay_s <= 1 ? 1 : (5 - ceil(delay_s)) / 5, 1e-14);
    }
}

static void text_fits_the_screen_and_csv_has_a_line_a_row(void **state)
{
    (void)state;
    static const char *const variants[] = {"", "--servers 2", "--links 2", "--priority-size 100",
                                           "--shuffle"};
    const char *file = generated("text.tl", "onoff --count 5000");
    for (size_t i = 0; i < SS_COUNT(variants); i++)
        assert_between(strtod(run("selfsim replay %s %s | wc -L", file, variants[i]).out, NULL), 60,
                       100);
    const char *text = run("selfsim replay %s --rate 8000 --buffer 3p", burst()).out;
    assert_contains(text, "750 ms");
    assert_contains(text, "M/M/1/K");
    assert_contains(run("selfsim replay %s --csv", file).out, ",dropped,loss,mean_wait_s,");
    assert_string_equal(run("selfsim replay %s --csv | wc -l", file).out, "19\n");
}

static void bad_usage_is_explained_before_the_file_is_read(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"--buffer 0", "holds nothing"},
        {"--buffer 64k", "needs a unit"},
        {"--buffer 0p", "holds nothing"},
        {"--buffer 1.5p", "not a whole number"},
        {"--buffer -5p", "not a whole number"},
        {"--rate 1M --utilization 0.5", "--rate"},
        {"--rate 1e-9", "0.001"},
        {"--utilization $(seq -s, 129)", "at most 128"},
        {"--discipline priority", "--priority-size"},
        {"--discipline lifo --priority-size 9", "no classes"},
        {"--quantum 5", "--discipline rr"},
        {"--links 2 --tandem 1M", "--tandem"},
        {"--shuffle-blocks 5 --shuffle-within 5", "--shuffle-within"}};
    for (size_t i = 0; i < SS_COUNT(cases); i++)
        assert_refused(2, cases[i][1], "selfsim replay missing.tl %s", cases[i][0]);
    assert_refused(2, "at a utilisation of 1e-15", "selfsim replay %s --utilization 1e-15",
                   burst());
    assert_refused(1, "--quantum", "selfsim replay %s --discipline rr --quantum 1 --packet-size 4G",
                   burst());
}

static void a_burst_at_one_instant_needs_a_rate(void **state)
{
    (void)state;
    const char *line = "yes '5 1000' | head -4 | selfsim replay - --buffer 3p";
    const json_t *tree = run_json("%s --rate 8000", line);
    assert_near(ss_get_number(tree, "replay.0.dropped"), 1, 0);
    assert_near(ss_get_number(tree, "replay.0.mean_wait_s"), 1, 1e-12);
    assert_true(json_is_null(ss_get(tree, "replay.0.utilization")) &&
                has_warning(tree, "too_short"));
    assert_refused(1, "same time", "%s", line);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_burst_at_one_instant_needs_a_rate),
        cmocka_unit_test(a_burst_gives_what_arithmetic_says),
        cmocka_unit_test(the_bellcore_trace_gives_the_reference_values),
        cmocka_unit_test(the_defaults_are_nine_loads_and_two_buffers),
        cmocka_unit_test(servers_and_links_do_what_arithmetic_says),
        cmocka_unit_test(small_packets_go_first),
        cmocka_unit_test(a_filter_picks_the_high_class),
        cmocka_unit_test(shuffles_keep_the_range_that_they_say),
        cmocka_unit_test(a_trace_without_sizes_gets_equal_ones),
        cmocka_unit_test(what_is_undefined_is_null_with_a_warning),
        cmocka_unit_test(a_shuffle_that_moves_nothing_says_so),
        cmocka_unit_test(a_buffer_without_a_unit_is_seconds),
        cmocka_unit_test(the_curves_hold_the_bursts_figures),
        cmocka_unit_test(text_fits_the_screen_and_csv_has_a_line_a_row),
        cmocka_unit_test(bad_usage_is_explained_before_the_file_is_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
