#include "model/traffic.h"

#include "core/stream.h"

#include <math.h>

static selfsim_status consume(void *context, const selfsim_batch *batch, selfsim_error *error)
{
    (void)error;
    ss_traffic_sums sums = *(ss_traffic_sums *)context;
    if (sums.packets == 0 && batch->count > 0)
        sums.first_ns = sums.last_ns = batch->time_ns[0];
    for (size_t i = 0; i < batch->count; i++) {
        const uint64_t gap = (uint64_t)(batch->time_ns[i] - sums.last_ns);
        const uint64_t size = batch->size[i];
        sums.last_ns = batch->time_ns[i];
        sums.bytes += size;
        sums.size_squares += (uint64_t)(size * size);
        sums.gap_squares += (unsigned __int128)gap * gap;
    }
    sums.packets += batch->count;
    *(ss_traffic_sums *)context = sums;
    return SELFSIM_OK;
}

selfsim_sink ss_traffic_sink(ss_traffic_sums *sums)
{
    return (selfsim_sink){.context = sums, .consume = consume};
}

static double scv(double count, double sum, double squares)
{
    return fmax(count * squares / (sum * sum) - 1, 0);
}

ss_traffic_moments ss_traffic_of(const ss_traffic_sums *sums)
{
    const double packets = (double)sums->packets;
    const double duration_ns = (double)(sums->last_ns - sums->first_ns);
    return (ss_traffic_moments){.packets_per_s = packets / (duration_ns / (double)SS_NS_PER_S),
                                .mean_size_bytes = (double)sums->bytes / packets,
                                .gap_scv = scv(packets - 1, duration_ns, (double)sums->gap_squares),
                                .size_scv =
                                    scv(packets, (double)sums->bytes, (double)sums->size_squares)};
}
