#include "model/history.h"

#define RING_MASK (SS_HISTORY_MARKS - 1)
#define THINNING_MASK ((1U << SS_HISTORY_THINNING_BITS) - 1)

void ss_history_add(ss_history *history, const selfsim_batch *batch)
{
    uint64_t bytes = history->bytes;
    const uint64_t first = history->packets;
    for (size_t i = 0; i < batch->count; i++) {
        uint64_t mark = first + i;
        for (size_t level = 0; level < SS_HISTORY_LEVELS; level++) {
            history->levels[level].time_ns[mark & RING_MASK] = batch->time_ns[i];
            history->levels[level].bytes_before[mark & RING_MASK] = bytes;
            if (mark & THINNING_MASK)
                break;
            mark >>= SS_HISTORY_THINNING_BITS;
        }
        bytes += batch->size[i];
    }
    history->packets += batch->count;
    history->bytes = bytes;
}

static uint64_t marks_made(const ss_history *history, size_t level)
{
    return ((history->packets - 1) >> (SS_HISTORY_THINNING_BITS * level)) + 1;
}

static uint64_t oldest_mark(const ss_history *history, size_t level)
{
    const uint64_t made = marks_made(history, level);
    return made > SS_HISTORY_MARKS ? made - SS_HISTORY_MARKS : 0;
}

/* The level must hold a mark before `edge_ns`, and one that is not. */
static uint64_t bytes_before(const ss_history *history, size_t level, int64_t edge_ns)
{
    const ss_history_level *marks = &history->levels[level];
    uint64_t before = oldest_mark(history, level);
    for (uint64_t span = marks_made(history, level) - before; span > 1; span -= span / 2)
        before += marks->time_ns[(before + span / 2) & RING_MASK] < edge_ns ? span / 2 : 0;
    const size_t early = before & RING_MASK;
    const size_t late = (before + 1) & RING_MASK;
    if (level == 0)
        return marks->bytes_before[late];
    const double share = (double)(edge_ns - marks->time_ns[early]) /
                         (double)(marks->time_ns[late] - marks->time_ns[early]);
    const uint64_t between = marks->bytes_before[late] - marks->bytes_before[early];
    return marks->bytes_before[early] + (uint64_t)(share * (double)between);
}

static bool reaches(const ss_history *history, size_t level, int64_t edge_ns)
{
    return history->levels[level].time_ns[oldest_mark(history, level) & RING_MASK] < edge_ns;
}

void ss_history_look_back(const ss_history *history, const int64_t *windows_ns, size_t count,
                          uint64_t *bytes)
{
    const size_t latest = (history->packets - 1) & RING_MASK;
    const int64_t now_ns = history->levels[0].time_ns[latest];
    const uint64_t total = history->levels[0].bytes_before[latest];
    const int64_t age_ns = now_ns - history->levels[SS_HISTORY_LEVELS - 1].time_ns[0];
    size_t level = 0;
    for (size_t i = 0; i < count; i++) {
        bytes[i] = total;
        if (windows_ns[i] >= age_ns)
            continue;
        while (!reaches(history, level, now_ns - windows_ns[i]))
            level++;
        bytes[i] -= bytes_before(history, level, now_ns - windows_ns[i]);
    }
}
