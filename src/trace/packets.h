/* Arrays of packets that their holder owns, and their stable sort. */
#ifndef SS_TRACE_PACKETS_H
#define SS_TRACE_PACKETS_H

#include "core/stream.h"

/* Starts as {0}. */
typedef struct {
    int64_t *time_ns;
    uint32_t *size;
    uint8_t *marked;
    bool has_marks; /* if not, `marked` holds nothing */
    size_t count;
    size_t capacity;
} ss_packets;

selfsim_status ss_packets_allocate(ss_packets *packets, size_t capacity, selfsim_error *error);
void ss_packets_free(ss_packets *packets);

static inline selfsim_batch ss_packets_batch(const ss_packets *packets)
{
    return (selfsim_batch){packets->time_ns, packets->size, packets->count,
                           packets->has_marks ? packets->marked : NULL};
}

/* Counts in the packets whose times and sizes have been written after the last, with their marks,
 * which may be NULL. */
void ss_packets_extend(ss_packets *packets, size_t count, const uint8_t *marked);

/* Appends as many of the packets of `batch` from `first` on as fit, and returns how many. */
size_t ss_packets_fill(ss_packets *packets, const selfsim_batch *batch, size_t first);

/* Removes the first `count`. */
void ss_packets_drop(ss_packets *packets, size_t count);

/* Hands the packets, if there are any, to `sink`, and removes them. */
selfsim_status ss_packets_flush(ss_packets *packets, const selfsim_sink *sink,
                                selfsim_error *error);

/* Sorts stably by time: O(n log n), and O(n) if packets are only a little out of place. `spare`
 * needs room for half of them. */
void ss_packets_sort(ss_packets *packets, ss_packets *spare);

/* How many of `count` times, which never fall, are before `limit_ns`. */
size_t ss_count_before(const int64_t *time_ns, size_t count, int64_t limit_ns);

#endif
