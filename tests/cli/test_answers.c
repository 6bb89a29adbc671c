/* Real traces and awkward cases under SELFSIM_DATA, against the answers recorded beside them. */
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *path_of_case(const char *name)
{
    return shared_path(text_of("cases/%s", name));
}

/* A row is a file, packets, bytes, seconds and a note. One without numbers has a test of its own.
 */
static bool gives_its_answer(const char *folder, char *row)
{
    const char *name = strsep(&row, "\t");
    assert_that(row, "%s: no answer", name);
    if (*row == '-')
        return true;
    const double packets = strtod(row, &row);
    const double bytes = strtod(row, &row);
    const double duration_s = strtod(row, &row);
    const run_result ran = run("selfsim info '%s/%s' --json", folder, name);
    json_t *result = json_loads(ran.out, 0, NULL);
    const bool right = ran.status == 0 && ss_get_number(result, "trace.packets") == packets &&
                       ss_get_number(result, "trace.bytes") == bytes &&
                       ss_get_number(result, "trace.duration_s") == duration_s &&
                       has_warning(result, "truncated") == (strstr(row, "truncated") != NULL);
    if (!right)
        print_error("%s should give %.0f, %.0f, %.15g:\n%s%s", name, packets, bytes, duration_s,
                    ran.out, ran.err);
    json_decref(result);
    return right;
}

static void check_table(const char *folder)
{
    char *rest = (char *)read_whole(shared_path(text_of("%s/answers.tsv", folder)), NULL);
    strsep(&rest, "\n");
    size_t rows = 0;
    size_t wrong = 0;
    for (char *row; (row = strsep(&rest, "\n")) && *row; rows++)
        wrong += !gives_its_answer(shared_path(folder), row);
    assert_true(rows > 0);
    assert_int_equal(wrong, 0);
}

static void traces_give_their_answers(void **state)
{
    (void)state;
    check_table("traces");
}

static void cases_give_their_answers(void **state)
{
    (void)state;
    check_table("cases");
}

static void bad_files_name_the_place(void **state)
{
    (void)state;
    assert_refused(1, "bad-size.tl:7:", "selfsim info '%s'", path_of_case("bad-size.tl"));
    assert_refused(1, "byte offset 124: a block refers to interface 1", "selfsim info '%s'",
                   path_of_case("unknown-interface.pcapng"));
}

static void an_io_graph_is_a_series(void **state)
{
    (void)state;
    const json_t *result = run_json("selfsim series '%s'", path_of_case("io-graph.csv"));
    assert_near(ss_get_number(result, "series.bins"), 20, 0);
    assert_near(ss_get_number(result, "series.bin_s"), 0.1, 0);
    double sum = 0;
    for (int i = 0; i < 20; i++)
        sum += ss_get_number(result, text_of("series.packets.%d", i));
    assert_near(sum, 40, 0);
}

static void packets_on_the_edges_of_bins(void **state)
{
    (void)state;
    const json_t *edges = run_json("selfsim series '%s' --bin 10ms", path_of_case("bin-edges.tl"));
    assert_near(ss_get_number(edges, "series.bins"), 300, 0);
    const int counts[][2] = {{0, 3}, {1, 1}, {7, 2}, {29, 1}, {57, 1}};
    for (size_t i = 0; i < SS_COUNT(counts); i++)
        assert_near(ss_get_number(edges, text_of("series.packets.%d", counts[i][0])), counts[i][1],
                    0);
    const json_t *shuffled =
        run_json("selfsim series '%s' --bin 10ms", path_of_case("out-of-order.tl"));
    assert_true(json_equal(ss_get(shuffled, "series"), ss_get(edges, "series")));
    assert_true(ss_get_number(shuffled, "trace.out_of_order") > 0);
}

static void a_stray_time_is_named(void **state)
{
    (void)state;
    const json_t *result = run_json("selfsim series '%s'", path_of_case("stray-time.tl"));
    assert_true(has_warning(result, "clock_jump"));
    assert_contains(ss_get_text(result, "warnings.0.message"), "1700000000 s");
}

static void a_burst_of_four_overflows(void **state)
{
    (void)state;
    const json_t *result =
        run_json("selfsim replay '%s' --rate 8000 --buffer 3p", path_of_case("burst-of-four.tl"));
    assert_near(ss_get_number(result, "replay.0.dropped"), 1, 0);
    assert_near(ss_get_number(result, "replay.0.mean_wait_s"), 0.75, 1e-12);
}

static void a_filter_serves_mixed_interfaces(void **state)
{
    (void)state;
    const char *path = path_of_case("mixed-interfaces.pcapng");
    assert_near(ss_get_number(run_json("selfsim info '%s' --filter udp", path), "trace.packets"),
                12, 0);
    assert_near(ss_get_number(run_json("selfsim info '%s' --filter tcp", path), "trace.packets"), 0,
                0);
}

/* tshark finds 54 such packets, of 22,438 bytes, in each. */
static void a_filter_agrees_across_capture_formats(void **state)
{
    (void)state;
    const char *endings[] = {".erf", ".pcap", ".pcapng", "ns.pcap"};
    for (size_t i = 0; i < SS_COUNT(endings); i++) {
        const json_t *result = run_json("selfsim info '%s/100_packets%s' --filter 'tcp port 80'",
                                        shared_path("traces/captures"), endings[i]);
        assert_near(ss_get_number(result, "trace.packets"), 54, 0);
        assert_near(ss_get_number(result, "trace.bytes"), 22438, 0);
    }
}

static void packets_without_a_time_are_reported(void **state)
{
    (void)state;
    const char *path = shared_path("traces/pcapng/test010.pcapng");
    assert_near(ss_get_number(run_json("selfsim info '%s'", path), "trace.untimed"), 4, 0);
    assert_contains(run("selfsim info '%s'", path).err, "no packets that carry a time");
}

static void the_whole_bellcore_trace_as_gaps(void **state)
{
    (void)state;
    const json_t *result =
        run_json("selfsim info '%s' --input gaps", shared_path("traces/BC-pAug89-gaps.zip"));
    assert_near(ss_get_number(result, "trace.packets"), 1000000, 0);
    assert_near(ss_get_number(result, "trace.duration_s"), 3142.820396, 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(traces_give_their_answers),
        cmocka_unit_test(cases_give_their_answers),
        cmocka_unit_test(bad_files_name_the_place),
        cmocka_unit_test(an_io_graph_is_a_series),
        cmocka_unit_test(packets_on_the_edges_of_bins),
        cmocka_unit_test(a_stray_time_is_named),
        cmocka_unit_test(a_burst_of_four_overflows),
        cmocka_unit_test(a_filter_serves_mixed_interfaces),
        cmocka_unit_test(a_filter_agrees_across_capture_formats),
        cmocka_unit_test(packets_without_a_time_are_reported),
        cmocka_unit_test(the_whole_bellcore_trace_as_gaps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
