#include "core/random.h"
#include "series/bins.h"
#include "series/summary.h"
#include "support/support.h"

#include <math.h>

/* Bursts and silences at every scale, from a time of today. */
static selfsim_batch random_trace(ss_random *random, size_t count)
{
    int64_t *time_ns = scratch_memory(count, sizeof *time_ns);
    uint32_t *size = scratch_memory(count, sizeof *size);
    const double longest = 2 + (double)ss_random_below(random, 9);
    for (size_t i = 0; i < count; i++) {
        const int64_t gap_ns = (int64_t)pow(10, longest * ss_random_uniform(random)) / 4 * 4;
        time_ns[i] = i ? time_ns[i - 1] + gap_ns : 1700000000123456789;
        size[i] = (uint32_t)ss_random_below(random, i % 97 ? 1500 : UINT32_MAX);
    }
    return (selfsim_batch){.time_ns = time_ns, .size = size, .count = count};
}

static void feed_in_pieces(ss_random *random, const selfsim_batch *trace, selfsim_sink sink)
{
    for (size_t first = 0, count = 0; first < trace->count; first += count) {
        count = 1 + ss_random_below(random, trace->count - first);
        const selfsim_batch piece = ss_batch_slice(trace, first, count);
        assert_ok(sink.consume(sink.context, &piece, &error));
    }
}

static void check_against_division(const selfsim_bins *bins, const selfsim_batch *trace,
                                   int64_t width_ns)
{
    const int64_t duration_ns = trace->time_ns[trace->count - 1] - trace->time_ns[0];
    if (width_ns == 0)
        for (width_ns = 1; duration_ns / width_ns > (int64_t)trace->count;)
            width_ns *= 10;
    const size_t count = (size_t)(duration_ns / width_ns);
    assert_int_equal(selfsim_bins_width_ns(bins), width_ns);
    assert_int_equal(selfsim_bins_count(bins), count);
    for (selfsim_metric metric = SELFSIM_PACKETS; metric <= SELFSIM_BYTES; metric++) {
        double *expected = scratch_memory(count + 1, sizeof *expected);
        double *actual = scratch_memory(count, sizeof *actual);
        for (size_t i = 0; i < trace->count; i++)
            expected[(trace->time_ns[i] - trace->time_ns[0]) / width_ns] +=
                metric == SELFSIM_BYTES ? trace->size[i] : 1;
        selfsim_bins_series(bins, metric, actual);
        assert_memory_equal(actual, expected, count * sizeof *actual);
    }
}

static int64_t random_width(ss_random *random, const selfsim_batch *trace)
{
    const int64_t duration_ns = trace->time_ns[trace->count - 1] - trace->time_ns[0];
    const int64_t bins = 1 + (int64_t)ss_random_below(random, 5000);
    return ss_random_below(random, 2) ? 0 : 1 + duration_ns / bins;
}

static void bins_equal_plain_division(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 100; seed++) {
        ss_random random = ss_random_seeded(seed, 0);
        const selfsim_batch trace = random_trace(&random, 1 + ss_random_below(&random, 12000));
        const int64_t width_ns = random_width(&random, &trace);
        selfsim_bins *bins = NULL;
        assert_ok(selfsim_bins_create(width_ns, &bins, &error));
        const selfsim_sink sink = selfsim_bins_sink(bins);
        const selfsim_batch other = ss_batch_slice(&trace, trace.count / 2, trace.count / 3);
        feed_in_pieces(&random, &other, sink);
        sink.restart(sink.context);
        feed_in_pieces(&random, &trace, sink);
        check_against_division(bins, &trace, width_ns);
        selfsim_bins_free(bins);
    }
}

static void the_default_gives_at_most_2_to_the_20_bins(void **state)
{
    (void)state;
    const size_t count = (1 << 20) + 2;
    int64_t *time_ns = scratch_memory(count, sizeof *time_ns);
    for (size_t i = 0; i < count; i++)
        time_ns[i] = 1000 * (int64_t)i;
    const selfsim_batch trace = {time_ns, scratch_memory(count, sizeof(uint32_t)), count, NULL};
    const selfsim_batch most = ss_batch_slice(&trace, 0, count - 1);
    const selfsim_batch last = ss_batch_slice(&trace, count - 1, 1);
    selfsim_bins *bins = NULL;
    assert_ok(selfsim_bins_create(0, &bins, &error));
    assert_ok(selfsim_bins_add(bins, &most, &error));
    assert_int_equal(selfsim_bins_count(bins), 1 << 20);
    assert_ok(selfsim_bins_add(bins, &last, &error));
    check_against_division(bins, &trace, 10000);
    selfsim_bins_free(bins);
}

static void check_merged_summary(const ss_summary *merged, const ss_summary *whole, bool overlap)
{
    assert_true(merged->packets == whole->packets && merged->bytes == whole->bytes);
    assert_true(merged->first_ns == whole->first_ns && merged->last_ns == whole->last_ns);
    assert_true(merged->tick_ns == whole->tick_ns && merged->oversized == whole->oversized);
    assert_true(overlap ? merged->longest_gap_ns <= whole->longest_gap_ns
                        : merged->longest_gap_ns == whole->longest_gap_ns &&
                              merged->longest_gap_after == whole->longest_gap_after);
}

static void merged_parts_equal_the_whole(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        ss_random random = ss_random_seeded(seed, 1);
        const selfsim_batch trace = random_trace(&random, 4 + ss_random_below(&random, 3000));
        const int64_t width_ns = random_width(&random, &trace);
        const size_t cut = 1 + ss_random_below(&random, seed % 3 ? trace.count - 1 : 3);
        selfsim_bins *bins[2] = {NULL, NULL};
        ss_summary parts[2] = {{0}};
        ss_summary whole = {0};
        feed_in_pieces(&random, &trace, ss_summary_sink(&whole));
        const bool overlap = seed % 2;
        for (size_t k = 0; k < 2; k++) {
            assert_ok(selfsim_bins_create(width_ns, &bins[k], &error));
            ss_bins_restart_at(bins[k], trace.time_ns[0]);
        }
        for (size_t i = 0; i < trace.count; i++) {
            const size_t k = overlap ? ss_random_below(&random, 2) : i >= cut;
            const selfsim_batch packet = ss_batch_slice(&trace, i, 1);
            feed_in_pieces(&random, &packet, selfsim_bins_sink(bins[k]));
            feed_in_pieces(&random, &packet, ss_summary_sink(&parts[k]));
        }
        const size_t kept = seed / 2 % 2;
        const ss_bins_part part = ss_bins_as_part(bins[1 - kept]);
        assert_ok(ss_bins_merge(bins[kept], &part, &error));
        check_against_division(bins[kept], &trace, width_ns);
        ss_summary_merge(&parts[kept], &parts[1 - kept]);
        check_merged_summary(&parts[kept], &whole, overlap);
        selfsim_bins_free(bins[0]);
        selfsim_bins_free(bins[1]);
    }
}

static void the_summary_equals_a_plain_loop(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 50; seed++) {
        ss_random random = ss_random_seeded(seed, 2);
        const selfsim_batch trace = random_trace(&random, 200 + ss_random_below(&random, 3000));
        const int64_t *time_ns = trace.time_ns;
        ss_summary summary = {0};
        feed_in_pieces(&random, &trace, ss_summary_sink(&summary));
        uint64_t bytes = trace.size[0];
        size_t longest = 1;
        for (size_t i = 1; i < trace.count; i++) {
            bytes += trace.size[i];
            if (time_ns[i] - time_ns[i - 1] > time_ns[longest] - time_ns[longest - 1])
                longest = i;
        }
        assert_int_equal(summary.bytes, bytes);
        assert_int_equal(summary.longest_gap_after, longest);
        assert_int_equal(summary.longest_gap_ns, time_ns[longest] - time_ns[longest - 1]);
        assert_int_equal(summary.tick_ns, 4);
    }
}

static void counts_pass_2_to_the_32(void **state)
{
    (void)state;
    const ss_bin full = {.packets = UINT32_MAX, .bytes = (uint64_t)UINT32_MAX * 1500};
    const ss_bins_part part = {.width_ns = 10, .last_ns = 10, .count = 1, .filled = &full};
    selfsim_bins *bins = NULL;
    assert_ok(selfsim_bins_create(10, &bins, &error));
    ss_bins_restart_at(bins, 0);
    for (int i = 0; i < 3; i++)
        assert_ok(ss_bins_merge(bins, &part, &error));
    double packets = 0;
    selfsim_bins_series(bins, SELFSIM_PACKETS, &packets);
    assert_near(packets, 3.0 * UINT32_MAX, 0);
    selfsim_bins_free(bins);
}

static void bad_packets_and_too_many_bins_are_refused(void **state)
{
    (void)state;
    const uint32_t size[] = {1, 1};
    selfsim_bins *bins = NULL;
    assert_fails(selfsim_bins_create(-1, &bins, &error), SELFSIM_BAD_ARGUMENT, "negative");
    assert_ok(selfsim_bins_create(1, &bins, &error));
    const selfsim_batch falling = {(const int64_t[]){5, 4}, size, 2, NULL};
    assert_fails(selfsim_bins_add(bins, &falling, &error), SELFSIM_BAD_ARGUMENT, "earlier");
    const selfsim_batch far = {(const int64_t[]){0, SELFSIM_MAX_BINS + 1}, size, 2, NULL};
    assert_fails(selfsim_bins_add(bins, &far, &error), SELFSIM_TOO_LARGE, "67,108,864 bins");
    selfsim_bins_free(bins);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bins_equal_plain_division),
        cmocka_unit_test(the_default_gives_at_most_2_to_the_20_bins),
        cmocka_unit_test(merged_parts_equal_the_whole),
        cmocka_unit_test(the_summary_equals_a_plain_loop),
        cmocka_unit_test(counts_pass_2_to_the_32),
        cmocka_unit_test(bad_packets_and_too_many_bins_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
