#include "model/history.h"

#define RING_MASK (SS_HISTORY_MARKS - 1)
#define THINNING_MASK ((1U << SS_HISTORY_THINNING_BITS) - 1)

static void put_mark(ss_history_level *level, uint64_t mark, int64_t time_ns, uint64_t bytes)
{
    level->time_ns[mark & RING_MASK] = time_ns;
    level->bytes_before[mark & RING_MASK] = bytes;
}

void ss_history_add(ss_history *history, const selfsim_batch *batch)
{
    const selfsim_batch packets = *batch;
    const uint64_t first = history->packets;
    uint64_t bytes = history->bytes;
    for (size_t i = 0; i < packets.count; i++) {
        uint64_t mark = first + i;
        put_mark(&history->levels[0], mark, packets.time_ns[i], bytes);
        for (size_t level = 1; !(mark & THINNING_MASK) && level < SS_HISTORY_LEVELS; level++) {
            mark >>= SS_HISTORY_THINNING_BITS;
            put_mark(&history->levels[level], mark, packets.time_ns[i], bytes);
        }
        bytes += packets.size[i];
    }
    history->packets += packets.count;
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

/* Where a window starts among the marks of a level. */
typedef struct {
    const ss_history_level *marks;
    int64_t edge_ns;
    uint64_t before; /* a mark that is earlier than the edge */
    uint64_t newest; /* which is not */
} search;

/* Moves each search to its last mark before the edge. They go in step and without branches, so that
 * the processor fetches for all of them at once. */
static void narrow(search *searches, size_t count)
{
    for (uint64_t step = SS_HISTORY_MARKS / 2; step > 0; step /= 2) {
        for (search *each = searches; each < searches + count; each++) {
            const uint64_t ahead = each->before + step;
            const uint64_t earlier = (uint64_t)(ahead < each->newest) &
                                     (each->marks->time_ns[ahead & RING_MASK] < each->edge_ns);
            each->before += step & -earlier;
        }
    }
}

static uint64_t bytes_before_edge(const ss_history *history, const search *found)
{
    const ss_history_level *marks = found->marks;
    const size_t early = found->before & RING_MASK;
    const size_t late = (found->before + 1) & RING_MASK;
    if (marks == &history->levels[0])
        return marks->bytes_before[late];
    const double share = (double)(found->edge_ns - marks->time_ns[early]) /
                         (double)(marks->time_ns[late] - marks->time_ns[early]);
    const uint64_t between = marks->bytes_before[late] - marks->bytes_before[early];
    return marks->bytes_before[early] + (uint64_t)(share * (double)between);
}

void ss_history_look_back(const ss_history *history, const int64_t *windows_ns, size_t count,
                          uint64_t *bytes)
{
    const size_t latest = (history->packets - 1) & RING_MASK;
    const int64_t now_ns = history->levels[0].time_ns[latest];
    const int64_t age_ns = now_ns - history->levels[SS_HISTORY_LEVELS - 1].time_ns[0];
    search searches[SS_HISTORY_WINDOWS];
    size_t inside = 0; /* the windows that start after the first packet */
    for (size_t level = 0; inside < count && windows_ns[inside] < age_ns; inside++) {
        const int64_t edge_ns = now_ns - windows_ns[inside];
        while (history->levels[level].time_ns[oldest_mark(history, level) & RING_MASK] >= edge_ns)
            level++;
        searches[inside] = (search){&history->levels[level], edge_ns, oldest_mark(history, level),
                                    marks_made(history, level) - 1};
    }
    narrow(searches, inside);
    for (size_t i = 0; i < count; i++)
        bytes[i] = history->levels[0].bytes_before[latest] -
                   (i < inside ? bytes_before_edge(history, &searches[i]) : 0);
}
