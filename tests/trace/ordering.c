#include "trace/ordering.h"

#include <stdlib.h>
#include <string.h>

#include "core/random.h"

ss_packets room_for_packets(size_t capacity)
{
    return (ss_packets){.time_ns = scratch_memory(capacity, sizeof(int64_t)),
                        .size = scratch_memory(capacity, sizeof(uint32_t)),
                        .marked = scratch_memory(capacity, sizeof(uint8_t)),
                        .capacity = capacity};
}

ss_packets jittered_packets(size_t count, uint64_t jitter, bool has_marks)
{
    ss_packets packets = room_for_packets(count);
    ss_random random = ss_random_seeded(count, jitter);
    for (size_t i = 0; i < count; i++) {
        packets.time_ns[i] = (int64_t)(i + ss_random_below(&random, jitter + 1)) / 2;
        packets.size[i] = (uint32_t)i;
        packets.marked[i] = ss_random_bits(&random) & 1;
    }
    packets.count = count;
    packets.has_marks = has_marks;
    return packets;
}

typedef struct {
    int64_t time_ns;
    size_t index;
} sort_key;

static int compare_keys(const void *first, const void *second)
{
    const sort_key *one = first;
    const sort_key *other = second;
    if (one->time_ns != other->time_ns)
        return one->time_ns < other->time_ns ? -1 : 1;
    return one->index < other->index ? -1 : 1;
}

ss_packets sorted_copy(const ss_packets *packets)
{
    sort_key *keys = scratch_memory(packets->count, sizeof *keys);
    for (size_t i = 0; i < packets->count; i++)
        keys[i] = (sort_key){packets->time_ns[i], i};
    qsort(keys, packets->count, sizeof *keys, compare_keys);
    ss_packets sorted = room_for_packets(packets->count);
    for (size_t i = 0; i < packets->count; i++) {
        sorted.time_ns[i] = keys[i].time_ns;
        sorted.size[i] = packets->size[keys[i].index];
        sorted.marked[i] = packets->marked[keys[i].index];
    }
    sorted.count = packets->count;
    sorted.has_marks = packets->has_marks;
    return sorted;
}

selfsim_status send_packets(const ss_packets *packets, const selfsim_sink *sink,
                            selfsim_error *error)
{
    ss_random random = ss_random_seeded(packets->count, 1);
    const selfsim_batch all = ss_packets_batch(packets);
    for (size_t done = 0; done < all.count;) {
        const size_t wish =
            1 + (size_t)ss_random_below(&random, 1U << ss_random_below(&random, 16));
        const size_t left = all.count - done;
        const selfsim_batch part = ss_batch_slice(&all, done, wish < left ? wish : left);
        SS_TRY(sink->consume(sink->context, &part, error));
        done += part.count;
    }
    return SELFSIM_OK;
}

static selfsim_status gather(void *context, const selfsim_batch *batch, selfsim_error *error)
{
    gathering *gathered = context;
    gathered->batches++;
    if (batch->count == 0 || ss_packets_fill(&gathered->packets, batch, 0) < batch->count)
        return SS_FAIL(error, SELFSIM_TOO_LARGE, "an empty batch, or too many packets");
    return SELFSIM_OK;
}

static void forget(void *context)
{
    gathering *gathered = context;
    gathered->packets.count = 0;
    gathered->restarts++;
}

selfsim_sink gathering_sink(gathering *gathered, size_t capacity)
{
    *gathered = (gathering){.packets = room_for_packets(capacity)};
    return (selfsim_sink){gathered, gather, forget};
}

void assert_same_packets(const ss_packets *actual, const ss_packets *expected)
{
    assert_int_equal(actual->count, expected->count);
    assert_true(actual->count == 0 || actual->has_marks == expected->has_marks);
    for (size_t i = 0; i < actual->count; i++)
        assert_that(actual->time_ns[i] == expected->time_ns[i] &&
                        actual->size[i] == expected->size[i] &&
                        (!actual->has_marks || actual->marked[i] == expected->marked[i]),
                    "packet %zu is %lld ns, %u bytes, not %lld ns, %u bytes, or its mark differs",
                    i, (long long)actual->time_ns[i], actual->size[i],
                    (long long)expected->time_ns[i], expected->size[i]);
}
