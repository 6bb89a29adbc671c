/* The searches against trying every candidate in turn. */
#include "queue/queue_support.h"
#include "queue/sizing.h"

#include <math.h>

static ss_sizing_task task_for(const test_trace *trace, ss_target target, ss_sought sought)
{
    ss_sizing_task task = {.packets = &trace->stream,
                           .packet_count = trace->count,
                           .target = target,
                           .sought = sought,
                           .threads = 1};
    for (size_t i = 0; i < trace->count; i++)
        task.byte_count += trace->size[i];
    return task;
}

static ss_sizing sized(const test_trace *trace, ss_target target, ss_sought sought,
                       selfsim_queue queue)
{
    const ss_sizing_task task = task_for(trace, target, sought);
    ss_sizing sizing = {.queue = queue};
    assert_ok(ss_size(&task, &sizing, 1, &error));
    return sizing;
}

/* The loss with each buffer from 1 to `count`, at its index. */
static const double *losses_of(const test_trace *trace, selfsim_buffer_unit unit, size_t count)
{
    selfsim_queue *queues = scratch_memory(count, sizeof *queues);
    double *losses = scratch_memory(count + 1, sizeof *losses);
    for (size_t i = 0; i < count; i++)
        queues[i] = (selfsim_queue){.bits_per_s = BYTE_A_NS, .buffer = i + 1, .buffer_unit = unit};
    selfsim_replay *replay = replay_of(trace, queues, count);
    for (size_t i = 0; i < count; i++)
        losses[i + 1] =
            (double)ss_replay_result(replay, i, SELFSIM_CLASS_ALL).dropped / (double)trace->count;
    selfsim_replay_free(replay);
    assert_near(losses[count], 0, 0);
    return losses;
}

/* The targets are the losses at which a larger buffer does worse, where bisection can go wrong. */
static void the_smallest_buffer_is_found_though_loss_is_not_monotonic(void **state)
{
    (void)state;
    const test_trace *trace = bursty_trace(1, 2048, 1, 1);
    for (uint32_t unit = SELFSIM_BUFFER_PACKETS; unit <= SELFSIM_BUFFER_BYTES; unit++) {
        const selfsim_queue link = {.bits_per_s = BYTE_A_NS, .buffer_unit = unit};
        const double *losses = losses_of(trace, unit, 1200);
        size_t traps = 0;
        for (size_t buffer = 1; buffer < 1200 && traps < 6; buffer++) {
            if (losses[buffer + 1] <= losses[buffer])
                continue;
            size_t smallest = 1;
            while (losses[smallest] > losses[buffer])
                smallest++;
            const ss_sizing got =
                sized(trace, (ss_target){.loss = losses[buffer]}, SS_SEEK_BUFFER, link);
            assert_true(got.found && got.exhaustive);
            assert_int_equal(got.queue.buffer, smallest);
            assert_near(got.loss, losses[smallest], 0);
            assert_true(!got.monotonic || smallest < buffer);
            traps++;
        }
        assert_int_equal(traps, 6);
    }
}

/* Ten packets of 1000 bytes come together, and one more much later. */
static const test_trace *one_burst(void)
{
    test_trace *trace = blank_trace(11);
    for (size_t i = 0; i < trace->count; i++)
        trace->size[i] = 1000;
    trace->time_ns[10] = 1000 * SS_NS_PER_S;
    return trace;
}

static void a_burst_needs_what_arithmetic_says(void **state)
{
    (void)state;
    const selfsim_queue link = {.bits_per_s = 8000, .buffer_unit = SELFSIM_BUFFER_PACKETS};
    const selfsim_queue in_bytes = {.bits_per_s = 8000, .buffer_unit = SELFSIM_BUFFER_BYTES};
    const ss_target in_4_s = {.loss = NAN, .delay_ns = 4 * SS_NS_PER_S, .percent = 100};
    const ss_target in_a_day = {.loss = NAN, .delay_ns = 86400 * SS_NS_PER_S, .percent = 100};
    const ss_target half_in_4_s = {.loss = NAN, .delay_ns = 4 * SS_NS_PER_S, .percent = 50};
    assert_int_equal(sized(one_burst(), (ss_target){0}, SS_SEEK_BUFFER, link).queue.buffer, 10);
    assert_int_equal(
        sized(one_burst(), (ss_target){.loss = 0.2}, SS_SEEK_BUFFER, in_bytes).queue.buffer, 8000);
    assert_int_equal(sized(one_burst(), in_4_s, SS_SEEK_BUFFER, link).queue.buffer, 4);
    assert_int_equal(sized(one_burst(), in_4_s, SS_SEEK_BUFFER, in_bytes).queue.buffer, 4999);
    assert_int_equal(sized(one_burst(), in_a_day, SS_SEEK_BUFFER, link).queue.buffer, 10);
    assert_near(sized(one_burst(), in_4_s, SS_SEEK_RATE, (selfsim_queue){0}).queue.bits_per_s,
                20000, 0);
    /* The sixth shortest of the 11 delays is that of the fifth packet of the burst. */
    assert_near(sized(one_burst(), half_in_4_s, SS_SEEK_RATE, (selfsim_queue){0}).queue.bits_per_s,
                10000, 0);
}

static void impossible_targets_are_not_found(void **state)
{
    (void)state;
    const selfsim_queue link = {.bits_per_s = 8000, .buffer_unit = SELFSIM_BUFFER_PACKETS};
    const selfsim_queue in_bytes = {.bits_per_s = 8000, .buffer_unit = SELFSIM_BUFFER_BYTES};
    const selfsim_queue five = {.buffer = 5, .buffer_unit = SELFSIM_BUFFER_PACKETS};
    const ss_target at_once = {.loss = NAN, .delay_ns = 1000, .percent = 99};
    const ss_target both = {.loss = 0, .delay_ns = 4 * SS_NS_PER_S, .percent = 99};
    assert_false(sized(one_burst(), (ss_target){.loss = 0.1}, SS_SEEK_RATE, five).found);
    assert_false(sized(one_burst(), at_once, SS_SEEK_BUFFER, link).found);
    assert_false(sized(one_burst(), at_once, SS_SEEK_BUFFER, in_bytes).found);
    assert_false(sized(one_burst(), both, SS_SEEK_BUFFER, link).found);
}

static void no_link_just_below_the_slowest_meets_the_loss(void **state)
{
    (void)state;
    const test_trace *trace = bursty_trace(2, 4096, 100000, 100);
    selfsim_queue queue = {.buffer = 20, .buffer_unit = SELFSIM_BUFFER_PACKETS};
    const ss_sizing got = sized(trace, (ss_target){.loss = 0.01}, SS_SEEK_RATE, queue);
    assert_between(got.queue.bits_per_s, 1e7, 1e8);
    assert_between((double)result_of(trace, got.queue).dropped, 0, 40);
    assert_between((double)got.passes, 1, 15);
    for (int step = 1; step <= 200; step++) {
        queue.bits_per_s = got.queue.bits_per_s - 1000 * step;
        assert_between((double)result_of(trace, queue).dropped, 41, 4096);
    }
}

static void searches_that_share_passes_find_the_same(void **state)
{
    (void)state;
    const test_trace *trace = bursty_trace(3, 4096, 1, 1);
    ss_sizing_task task = task_for(trace, (ss_target){.loss = 0.003}, SS_SEEK_BUFFER);
    for (int rough = 0; rough < 2; rough++) {
        ss_sizing sizings[4];
        for (size_t i = 0; i < SS_COUNT(sizings); i++)
            sizings[i].queue = (selfsim_queue){.bits_per_s = 7e9 + 2e9 * (double)i,
                                               .buffer_unit = SELFSIM_BUFFER_PACKETS};
        task.rough = rough;
        assert_ok(ss_size(&task, sizings, SS_COUNT(sizings), &error));
        for (size_t i = 0; i < SS_COUNT(sizings); i++)
            assert_close(
                (double)sizings[i].queue.buffer,
                (double)sized(trace, task.target, SS_SEEK_BUFFER, sizings[i].queue).queue.buffer,
                rough ? 0.04 : 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_smallest_buffer_is_found_though_loss_is_not_monotonic),
        cmocka_unit_test(a_burst_needs_what_arithmetic_says),
        cmocka_unit_test(impossible_targets_are_not_found),
        cmocka_unit_test(no_link_just_below_the_slowest_meets_the_loss),
        cmocka_unit_test(searches_that_share_passes_find_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
