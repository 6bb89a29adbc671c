#include "queue/queue_support.h"

#include "core/random.h"

test_trace *blank_trace(size_t count)
{
    test_trace *trace = scratch_memory(1, sizeof *trace);
    trace->count = count;
    trace->time_ns = scratch_memory(count + 1, sizeof *trace->time_ns);
    trace->size = scratch_memory(count + 1, sizeof *trace->size);
    trace->marked = scratch_memory(count + 1, sizeof *trace->marked);
    trace->batch = (selfsim_batch){trace->time_ns, trace->size, count, trace->marked};
    trace->stream = ss_stream_of_batch(&trace->batch);
    return trace;
}

test_trace *bursty_trace(uint64_t seed, size_t count, int64_t gap_step_ns, uint32_t byte_step)
{
    test_trace *trace = blank_trace(count);
    ss_random random = ss_random_seeded(seed, 0);
    bool burst = false;
    int64_t time_ns = 0;
    for (size_t i = 0; i < count; i++) {
        burst ^= ss_random_below(&random, 150) == 0;
        time_ns += gap_step_ns * (int64_t)ss_random_below(&random, burst ? 6 : 16);
        trace->time_ns[i] = time_ns;
        trace->size[i] = byte_step * (uint32_t)ss_random_below(&random, 9);
        trace->marked[i] = ss_random_below(&random, 3) == 0;
    }
    return trace;
}

selfsim_replay *replay_of(const test_trace *trace, const selfsim_queue *queues, size_t count)
{
    const ss_replay_plan plan = {.seed = 1, .threads = 1};
    selfsim_replay *replay = NULL;
    assert_ok(ss_replay_stream(&trace->stream, queues, count, &plan, &replay, &error));
    return replay;
}

selfsim_queue_result result_of(const test_trace *trace, selfsim_queue queue)
{
    selfsim_replay *replay = replay_of(trace, &queue, 1);
    const selfsim_queue_result result = ss_replay_result(replay, 0, SELFSIM_CLASS_ALL);
    selfsim_replay_free(replay);
    return result;
}
