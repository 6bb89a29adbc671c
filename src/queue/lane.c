#include "queue/lane.h"

#include "core/show.h"

#include <math.h>

static selfsim_status check_queue(const selfsim_queue *queue, selfsim_error *error)
{
    if ((uint32_t)queue->buffer_unit > SELFSIM_BUFFER_NANOSECONDS)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "the buffer's unit is unknown");
    if ((uint32_t)queue->discipline > SELFSIM_DISCIPLINE_PREEMPTIVE)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "the discipline is unknown");
    if (queue->buffer_unit == SELFSIM_BUFFER_UNLIMITED && queue->buffer > 0)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "the buffer has a size but no unit");
    if (queue->buffer_unit != SELFSIM_BUFFER_UNLIMITED && queue->buffer == 0)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                       "a buffer must be above 0, since it also holds the packet being sent");
    if (queue->servers > SS_MAX_SERVERS || queue->links > SS_MAX_LINKS)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "a queue has at most %d links of %s servers",
                       SS_MAX_LINKS, ss_show_count(SS_MAX_SERVERS).text);
    for (size_t i = 1; i < queue->links; i++)
        SS_TRY(ss_check_rate(ss_rate_of_link(queue, i), error));
    return ss_check_rate(queue->bits_per_s, error);
}

static ss_ticks ticks_per_ns(const ss_lane *lane)
{
    return lane->path ? lane->path->per_ns : lane->fifo.pace.per_ns;
}

double ss_lane_ticks_per_s(const ss_lane *lane)
{
    return (double)(ticks_per_ns(lane) * SS_NS_PER_S);
}

selfsim_status ss_lane_init(ss_lane *lane, const selfsim_queue *queue, const ss_replay_plan *plan,
                            selfsim_error *error)
{
    *lane = (ss_lane){.queue = *queue};
    SS_TRY(check_queue(queue, error));
    selfsim_queue *own = &lane->queue;
    own->servers = own->servers ? own->servers : 1;
    own->links = own->links ? own->links : 1;
    own->quantum_bytes = own->quantum_bytes ? own->quantum_bytes : SS_DEFAULT_QUANTUM_BYTES;
    if (own->discipline == SELFSIM_DISCIPLINE_FIFO && own->servers == 1 && own->links == 1)
        SS_TRY(ss_fifo_init(&lane->fifo, own, error));
    else
        SS_TRY(ss_path_create(own, plan->seed, &lane->path, error));
    own->later_bits_per_s = NULL; /* the caller's memory */

    const double deadline = plan->deadline_ns > 0
                                ? ss_ticks_to_double(plan->deadline_ns * ticks_per_ns(lane))
                                : INFINITY;
    const size_t tallies = ss_has_classes(own->discipline) ? SS_COUNT(lane->tallies) : 1;
    for (size_t i = 0; i < tallies; i++)
        SS_TRY(ss_tally_init(&lane->tallies[i], !plan->means_only, deadline, error));
    return SELFSIM_OK;
}

void ss_lane_free(ss_lane *lane)
{
    ss_path_free(lane->path);
    ss_fifo_free(&lane->fifo);
    for (size_t i = 0; i < SS_COUNT(lane->tallies); i++)
        ss_tally_free(&lane->tallies[i]);
}

static bool counts_packets(const ss_lane *lane)
{
    return !lane->path && lane->fifo.capacity.bytes == UINT64_MAX;
}

/* The first of the lanes with the same rate and the largest buffer, which may be `lane` itself. */
static ss_lane *roomiest_like(const ss_lane *lane, ss_lane *lanes, size_t count)
{
    ss_lane *best = NULL;
    for (ss_lane *other = lanes; other < lanes + count; other++)
        if (counts_packets(other) && other->queue.bits_per_s == lane->queue.bits_per_s &&
            (!best || other->fifo.capacity.packets > best->fifo.capacity.packets))
            best = other;
    return best;
}

void ss_lanes_share(ss_lane *lanes, size_t count)
{
    for (ss_lane *lane = lanes; lane < lanes + count; lane++) {
        ss_lane *leader = counts_packets(lane) ? roomiest_like(lane, lanes, count) : NULL;
        if (!leader || leader == lane)
            continue;
        ss_lane **place = &leader->next_sleeper;
        while (*place && (*place)->fifo.capacity.packets < lane->fifo.capacity.packets)
            place = &(*place)->next_sleeper;
        lane->leader = leader;
        lane->next_sleeper = *place;
        *place = lane;
    }
}

/* Whether the leader has held more than its first sleeper can, or may soon stop counting. */
static bool sleeper_must_wake(const ss_lane *leader)
{
    return leader->next_sleeper &&
           (leader->fifo.peak > leader->next_sleeper->fifo.capacity.packets ||
            leader->fifo.peak > SS_FIFO_COUNTED_PEAK);
}

static selfsim_status serve_fifo(ss_lane *lane, const ss_packet_chunk *chunks, size_t count,
                                 selfsim_error *error)
{
    ss_outcome outcome;
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_fifo_prepare(&lane->fifo, error));
        const ss_fifo before = lane->fifo;
        if (!ss_fifo_serve_fast(&lane->fifo, &chunks[i], ss_tally_takes_delays(lane->tallies),
                                &outcome))
            ss_fifo_serve_plain(&lane->fifo, &chunks[i], &outcome);
        while (sleeper_must_wake(lane)) {
            ss_lane *sleeper = lane->next_sleeper;
            lane->next_sleeper = sleeper->next_sleeper;
            sleeper->next_sleeper = NULL;
            sleeper->leader = NULL;
            SS_TRY(ss_fifo_copy(&sleeper->fifo, &before, error));
            ss_tally_merge(sleeper->tallies, lane->tallies);
            SS_TRY(serve_fifo(sleeper, chunks + i, count - i, error));
        }
        ss_tally_add(lane->tallies, &outcome);
    }
    return SELFSIM_OK;
}

selfsim_status ss_lane_serve(ss_lane *lane, const ss_packet_chunk *chunks, size_t count,
                             selfsim_error *error)
{
    if (!lane->path)
        return serve_fifo(lane, chunks, count, error);
    for (size_t i = 0; i < count; i++)
        SS_TRY(ss_path_serve(lane->path, &chunks[i], lane->tallies, error));
    return SELFSIM_OK;
}
