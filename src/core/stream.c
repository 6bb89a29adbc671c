#include "core/stream.h"

#include "core/error.h"

static selfsim_status scan_batch(void *context, const selfsim_sink *sink, selfsim_error *error)
{
    const selfsim_batch *batch = context;
    return batch->count ? sink->consume(sink->context, batch, error) : SELFSIM_OK;
}

ss_stream ss_stream_of_batch(const selfsim_batch *batch)
{
    return (ss_stream){.context = (void *)batch, .scan = scan_batch};
}

static selfsim_status note_first(void *context, const selfsim_batch *batch, selfsim_error *error)
{
    *(int64_t *)context = batch->time_ns[0];
    return SS_FAIL(error, SELFSIM_NO_RESULT, "only the first packet was wanted");
}

selfsim_sink ss_first_time_sink(int64_t *time_ns)
{
    return (selfsim_sink){.context = time_ns, .consume = note_first};
}

selfsim_status ss_batch_check(const selfsim_batch *batch, int64_t previous_ns, selfsim_error *error)
{
    for (size_t i = 0; i < batch->count; previous_ns = batch->time_ns[i++]) {
        const int64_t time_ns = batch->time_ns[i];
        if (time_ns <= -SELFSIM_TIME_LIMIT_NS || time_ns >= SELFSIM_TIME_LIMIT_NS)
            return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                           "the time of packet %zu of the batch is out of range", i);
        if (time_ns < previous_ns)
            return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                           "packet %zu of the batch is earlier than the one before it", i);
    }
    return SELFSIM_OK;
}

static selfsim_status fanout_consume(void *context, const selfsim_batch *batch,
                                     selfsim_error *error)
{
    const ss_fanout *fanout = context;
    for (size_t i = 0; i < fanout->count; i++)
        SS_TRY(fanout->sinks[i].consume(fanout->sinks[i].context, batch, error));
    return SELFSIM_OK;
}

static void fanout_restart(void *context)
{
    const ss_fanout *fanout = context;
    for (size_t i = 0; i < fanout->count; i++)
        fanout->sinks[i].restart(fanout->sinks[i].context);
}

selfsim_sink ss_fanout_sink(ss_fanout *fanout)
{
    selfsim_sink sink = {.context = fanout, .consume = fanout_consume, .restart = fanout_restart};
    for (size_t i = 0; i < fanout->count; i++)
        if (!fanout->sinks[i].restart)
            sink.restart = NULL;
    return sink;
}
