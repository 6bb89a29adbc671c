/* The public interface. */
#include "queue/queue_support.h"

#include <math.h>

static const double later_rates[] = {9e9};
static const selfsim_queue mixed[] = {
    {.bits_per_s = BYTE_A_NS},
    {.bits_per_s = BYTE_A_NS, .buffer = 20, .buffer_unit = SELFSIM_BUFFER_PACKETS},
    {.bits_per_s = BYTE_A_NS, .buffer = 600, .buffer_unit = SELFSIM_BUFFER_PACKETS},
    {.bits_per_s = 7123456789.5, .buffer = 90, .buffer_unit = SELFSIM_BUFFER_NANOSECONDS},
    {.bits_per_s = BYTE_A_NS, .discipline = SELFSIM_DISCIPLINE_RANDOM},
    {.bits_per_s = BYTE_A_NS, .links = 2, .later_bits_per_s = later_rates},
};

static selfsim_replay *new_replay(int32_t threads)
{
    const selfsim_replay_options options = {.threads = threads};
    selfsim_replay *replay = NULL;
    assert_ok(selfsim_replay_create(mixed, SS_COUNT(mixed), &options, &replay, &error));
    return replay;
}

/* Feeds batches of up to `step` packets, and frees the replay. */
static const selfsim_queue_result *results_of(selfsim_replay *replay, const test_trace *trace,
                                              size_t step)
{
    selfsim_queue_result *results = scratch_memory(SS_COUNT(mixed), sizeof *results);
    for (size_t done = 0, turn = 0; done < trace->count; turn++) {
        const size_t wanted = step - turn % 3;
        const selfsim_batch batch = ss_batch_slice(
            &trace->batch, done, wanted < trace->count - done ? wanted : trace->count - done);
        assert_ok(selfsim_replay_feed(replay, &batch, &error));
        done += batch.count;
    }
    assert_ok(selfsim_replay_finish(replay, &error));
    for (size_t i = 0; i < SS_COUNT(mixed); i++)
        assert_ok(selfsim_replay_result(replay, i, SELFSIM_CLASS_ALL, &results[i], &error));
    selfsim_replay_free(replay);
    return results;
}

static void threads_and_batches_change_no_bit(void **state)
{
    (void)state;
    const test_trace *trace = bursty_trace(1, 140000, 1, 1);
    const selfsim_queue_result *whole = results_of(new_replay(1), trace, trace->count);
    assert_memory_equal(results_of(new_replay(2), trace, 2), whole,
                        SS_COUNT(mixed) * sizeof *whole);
    assert_memory_equal(results_of(new_replay(7), trace, 1025), whole,
                        SS_COUNT(mixed) * sizeof *whole);
}

static void a_restart_forgets_all(void **state)
{
    (void)state;
    const test_trace *trace = bursty_trace(2, 3000, 1, 1);
    selfsim_replay *replay = new_replay(1);
    const selfsim_sink sink = selfsim_replay_sink(replay);
    assert_ok(sink.consume(sink.context, &bursty_trace(3, 135000, 1, 2)->batch, &error));
    sink.restart(sink.context);
    assert_memory_equal(results_of(replay, trace, 100), results_of(new_replay(1), trace, 100),
                        SS_COUNT(mixed) * sizeof(selfsim_queue_result));
}

static void no_packets_give_no_times(void **state)
{
    (void)state;
    const selfsim_queue_result *results = results_of(new_replay(1), blank_trace(0), 2);
    for (size_t i = 0; i < SS_COUNT(mixed); i++) {
        assert_int_equal(results[i].offered, 0);
        assert_true(isnan(results[i].mean_wait_s) && isnan(results[i].max_delay_s));
    }
}

static void assert_bad_queue(selfsim_queue queue, const char *part)
{
    selfsim_replay *replay = NULL;
    assert_fails(selfsim_replay_create(&queue, 1, NULL, &replay, &error), SELFSIM_BAD_ARGUMENT,
                 part);
    assert_null(replay);
}

static void bad_queues_are_refused(void **state)
{
    (void)state;
    static const double no_rate[] = {0};
    selfsim_replay *replay = NULL;
    assert_bad_queue((selfsim_queue){0}, "rate");
    assert_bad_queue((selfsim_queue){.bits_per_s = NAN}, "rate");
    assert_bad_queue((selfsim_queue){.bits_per_s = 2e15}, "rate");
    assert_bad_queue((selfsim_queue){.bits_per_s = 1, .links = 2, .later_bits_per_s = no_rate},
                     "rate");
    assert_bad_queue((selfsim_queue){.bits_per_s = 1, .buffer = 5}, "no unit");
    assert_bad_queue((selfsim_queue){.bits_per_s = 1, .buffer_unit = SELFSIM_BUFFER_BYTES},
                     "above 0");
    assert_bad_queue((selfsim_queue){.bits_per_s = 1, .links = 65}, "64 links");
    assert_bad_queue((selfsim_queue){.bits_per_s = 1, .servers = 10001}, "10,000 servers");
    assert_bad_queue((selfsim_queue){.bits_per_s = 1, .discipline = 99}, "discipline");
    assert_fails(selfsim_replay_create(mixed, 0, NULL, &replay, &error), SELFSIM_BAD_ARGUMENT,
                 "from 1");
    selfsim_replay_free(NULL);
}

static void bad_times_end_the_replay(void **state)
{
    (void)state;
    static const struct {
        size_t index;
        int64_t time_ns;
        const char *part;
    } faults[] = {{2000, 0, "packet 2000 of the batch is earlier"},
                  {1024, 0, "packet 1024 of the batch is earlier"},
                  {2999, SELFSIM_TIME_LIMIT_NS, "out of range"},
                  {0, -SELFSIM_TIME_LIMIT_NS, "out of range"},
                  {7, INT64_MIN, "out of range"}};
    for (size_t i = 0; i < SS_COUNT(faults); i++) {
        test_trace *trace = bursty_trace(1, 3000, 1, 1);
        selfsim_replay *replay = new_replay(1);
        trace->time_ns[faults[i].index] = faults[i].time_ns;
        assert_fails(selfsim_replay_feed(replay, &trace->batch, &error), SELFSIM_BAD_ARGUMENT,
                     faults[i].part);
        assert_fails(selfsim_replay_finish(replay, &error), SELFSIM_BAD_ARGUMENT, "failed");
        selfsim_replay_free(replay);
    }
}

static void results_come_only_in_turn(void **state)
{
    (void)state;
    const test_trace *trace = bursty_trace(1, 10, 1, 1);
    selfsim_replay *replay = new_replay(1);
    selfsim_queue_result result;
    double delay_s = -1;
    assert_ok(selfsim_replay_feed(replay, &trace->batch, &error));
    assert_fails(selfsim_replay_result(replay, 0, SELFSIM_CLASS_ALL, &result, &error),
                 SELFSIM_BAD_ARGUMENT, "finished");
    assert_ok(selfsim_replay_finish(replay, &error));
    assert_fails(selfsim_replay_feed(replay, &trace->batch, &error), SELFSIM_BAD_ARGUMENT,
                 "finished");
    assert_fails(selfsim_replay_result(replay, 6, SELFSIM_CLASS_ALL, &result, &error),
                 SELFSIM_BAD_ARGUMENT, "no queue 6");
    assert_fails(selfsim_replay_result(replay, 0, SELFSIM_CLASS_HIGH, &result, &error),
                 SELFSIM_BAD_ARGUMENT, "no such class");
    assert_fails(selfsim_replay_percentile(replay, 0, SELFSIM_CLASS_ALL, 0, &delay_s, &error),
                 SELFSIM_BAD_ARGUMENT, "above 0");
    assert_near(delay_s, -1, 0);
    assert_ok(selfsim_replay_result(replay, 1, SELFSIM_CLASS_ALL, &result, &error));
    assert_ok(selfsim_replay_percentile(replay, 1, SELFSIM_CLASS_ALL, 100, &delay_s, &error));
    assert_near(delay_s, result.max_delay_s, 0);
    selfsim_replay_free(replay);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_and_batches_change_no_bit),
        cmocka_unit_test(a_restart_forgets_all),
        cmocka_unit_test(no_packets_give_no_times),
        cmocka_unit_test(bad_queues_are_refused),
        cmocka_unit_test(bad_times_end_the_replay),
        cmocka_unit_test(results_come_only_in_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
