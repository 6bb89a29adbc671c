/* Traces and replays for the tests of src/queue. */
#ifndef TESTS_QUEUE_SUPPORT_H
#define TESTS_QUEUE_SUPPORT_H

#include "queue/replay.h"
#include "support/support.h"

/* At this rate a byte takes a nanosecond. */
#define BYTE_A_NS 8e9

/* Packets that a test may change; `batch` and `stream` show them. */
typedef struct {
    size_t count;
    int64_t *time_ns;
    uint32_t *size;
    uint8_t *marked;
    selfsim_batch batch;
    ss_stream stream;
} test_trace;

/* All zeros. */
test_trace *blank_trace(size_t count);

/* Bursts and lulls at a load of about 0.8 for a link that sends `byte_step` in `gap_step_ns`. Gaps
 * and sizes are small multiples of the steps, 0 among them, so ties abound. */
test_trace *bursty_trace(uint64_t seed, size_t count, int64_t gap_step_ns, uint32_t byte_step);

/* A finished replay, which the caller frees. */
selfsim_replay *replay_of(const test_trace *trace, const selfsim_queue *queues, size_t count);

selfsim_queue_result result_of(const test_trace *trace, selfsim_queue queue);

#endif
