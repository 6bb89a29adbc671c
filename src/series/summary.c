#include "series/summary.h"

#include "core/gcd.h"

/* The largest jumbo frame in common use, with its Ethernet header, tag and checksum. */
#define LARGEST_FRAME_BYTES 9238

/* The clock's tick shows in this many packets; a division for each of the rest would cost more
 * than reading them. */
#define TICK_PACKETS 65536

/* So many frames of the usual sizes sum to less than 2^32. */
#define SIZE_BLOCK_PACKETS 1024

static int64_t common_divisor(int64_t a, int64_t b)
{
    return (int64_t)ss_gcd((uint64_t)a, (uint64_t)b);
}

static void note_gaps(ss_summary *summary, const selfsim_batch *batch)
{
    const int64_t *time_ns = batch->time_ns;
    for (size_t i = 0; i < batch->count && summary->packets + i < TICK_PACKETS; i++)
        summary->tick_ns = common_divisor(time_ns[i] - summary->first_ns, summary->tick_ns);

    /* No gap in a block can be a record unless the block as a whole is longer than the record. */
    enum {
        BLOCK = 16
    };
    int64_t previous = summary->last_ns;
    for (size_t start = 0; start < batch->count; start += BLOCK) {
        const size_t end = start + BLOCK < batch->count ? start + BLOCK : batch->count;
        if (time_ns[end - 1] - previous > summary->longest_gap_ns) {
            for (size_t i = start; i < end; previous = time_ns[i++]) {
                if (time_ns[i] - previous > summary->longest_gap_ns) {
                    summary->longest_gap_ns = time_ns[i] - previous;
                    summary->longest_gap_end_ns = time_ns[i];
                    summary->longest_gap_after = summary->packets + i;
                }
            }
        }
        previous = time_ns[end - 1];
    }
}

static void note_sizes(ss_summary *summary, const uint32_t *size, size_t count)
{
    uint32_t bytes = 0;
    uint32_t any_bits = 0;
#pragma omp simd reduction(+ : bytes) reduction(| : any_bits)
    for (size_t i = 0; i < count; i++) {
        bytes += size[i];
        any_bits |= size[i];
    }
    /* No size exceeds the OR of all, so none is oversized and the sum has not wrapped. */
    if (any_bits <= LARGEST_FRAME_BYTES) {
        summary->bytes += bytes;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        summary->bytes += size[i];
        summary->oversized += size[i] > LARGEST_FRAME_BYTES;
        if (size[i] > LARGEST_FRAME_BYTES && size[i] > summary->largest_oversized)
            summary->largest_oversized = size[i];
    }
}

static selfsim_status consume(void *context, const selfsim_batch *batch, selfsim_error *error)
{
    (void)error;
    ss_summary *summary = context;
    if (batch->count == 0)
        return SELFSIM_OK;
    if (summary->packets == 0)
        summary->first_ns = summary->last_ns = batch->time_ns[0];
    note_gaps(summary, batch);
    for (size_t first = 0; first < batch->count; first += SIZE_BLOCK_PACKETS) {
        const size_t left = batch->count - first;
        note_sizes(summary, batch->size + first,
                   left < SIZE_BLOCK_PACKETS ? left : SIZE_BLOCK_PACKETS);
    }
    summary->last_ns = batch->time_ns[batch->count - 1];
    summary->packets += batch->count;
    return SELFSIM_OK;
}

static void restart(void *context)
{
    *(ss_summary *)context = (ss_summary){0};
}

selfsim_sink ss_summary_sink(ss_summary *summary)
{
    return (selfsim_sink){.context = summary, .consume = consume, .restart = restart};
}

static void offer_gap(ss_summary *merged, int64_t gap_ns, int64_t end_ns, uint64_t after)
{
    if (gap_ns > merged->longest_gap_ns) {
        merged->longest_gap_ns = gap_ns;
        merged->longest_gap_end_ns = end_ns;
        merged->longest_gap_after = after;
    }
}

static void offer_own_gap(ss_summary *merged, const ss_summary *part, const ss_summary *other)
{
    const int64_t end_ns = part->longest_gap_end_ns;
    const bool other_is_before = other->last_ns <= end_ns - part->longest_gap_ns;
    if (other_is_before || other->first_ns >= end_ns)
        offer_gap(merged, part->longest_gap_ns, end_ns,
                  part->longest_gap_after + (other_is_before ? other->packets : 0));
}

void ss_summary_merge(ss_summary *summary, const ss_summary *part)
{
    if (part->packets == 0 || summary->packets == 0) {
        *summary = part->packets ? *part : *summary;
        return;
    }
    const ss_summary *early = part->first_ns < summary->first_ns ? part : summary;
    const ss_summary *late = early == part ? summary : part;
    ss_summary merged = {
        .packets = early->packets + late->packets,
        .bytes = early->bytes + late->bytes,
        .first_ns = early->first_ns,
        .last_ns = early->last_ns > late->last_ns ? early->last_ns : late->last_ns,
        .oversized = early->oversized + late->oversized,
        .largest_oversized = early->largest_oversized > late->largest_oversized
                                 ? early->largest_oversized
                                 : late->largest_oversized,
        .tick_ns = common_divisor(common_divisor(early->tick_ns, late->tick_ns),
                                  late->first_ns - early->first_ns),
    };
    offer_own_gap(&merged, early, late);
    offer_gap(&merged, late->first_ns - early->last_ns, late->first_ns, early->packets);
    offer_own_gap(&merged, late, early);
    *summary = merged;
}
