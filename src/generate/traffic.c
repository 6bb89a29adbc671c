#include "generate/traffic.h"

#include "core/error.h"
#include "core/stream.h"

#include <math.h>

enum {
    BATCH_PACKETS = 2048,
    SIZE_STREAM = 1 /* stream 0 is the arrivals', so that sizes do not change the times */
};

static uint32_t draw_size(const ss_traffic *traffic, ss_random *random)
{
    if (traffic->sizes == SS_SIZES_FIXED)
        return (uint32_t)traffic->mean_size;
    if (traffic->sizes == SS_SIZES_MIX) {
        const uint64_t twelfth = ss_random_below(random, 12);
        return twelfth < 7 ? 64 : twelfth < 11 ? 594 : 1518;
    }
    /* The exponential law in whole bytes is the geometric, which has this mean exactly. */
    return 1 + (uint32_t)(log(ss_random_uniform(random)) / log1p(-1 / traffic->mean_size));
}

selfsim_status ss_generate_traffic(const ss_traffic *traffic, long double (*next)(void *process),
                                   void *process, const selfsim_sink *sink, selfsim_error *error)
{
    ss_random random = ss_random_seeded(traffic->seed, SIZE_STREAM);
    int64_t time_ns[BATCH_PACKETS];
    uint32_t size[BATCH_PACKETS];
    selfsim_batch batch = {.time_ns = time_ns, .size = size};
    for (uint64_t made = 0; made < traffic->count; made++) {
        const long double at_ns = next(process) * SS_NS_PER_S;
        if (traffic->duration_ns > 0 && at_ns >= (long double)traffic->duration_ns)
            break;
        if (!(at_ns < (long double)SELFSIM_TIME_LIMIT_NS))
            return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                           "at this rate the trace would pass the limit of 146 years");
        time_ns[batch.count] = (int64_t)at_ns;
        size[batch.count++] = draw_size(traffic, &random);
        if (batch.count == BATCH_PACKETS) {
            SS_TRY(sink->consume(sink->context, &batch, error));
            batch.count = 0;
        }
    }
    return batch.count ? sink->consume(sink->context, &batch, error) : SELFSIM_OK;
}
