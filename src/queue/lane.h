/* One queue of a replay: its engine and its tallies.
 *
 * FIFO queues of one rate behave alike until one is full. So a queue whose buffer is in packets
 * sleeps behind the roomiest of its rate, at no cost, and wakes with a copy of that leader's state
 * just before it would first drop a packet. */
#ifndef SS_QUEUE_LANE_H
#define SS_QUEUE_LANE_H

#include "queue/fifo.h"
#include "queue/path.h"
#include "queue/replay.h"

typedef struct ss_lane {
    selfsim_queue queue; /* with its defaults filled in */
    ss_path *path;       /* NULL for a FIFO with one server and one link */
    ss_fifo fifo;
    ss_tally tallies[3];          /* by selfsim_class */
    const struct ss_lane *leader; /* NULL when awake */
    struct ss_lane *next_sleeper; /* from a leader on, its sleepers by rising buffer */
} ss_lane;

/* Checks the queue. Free the lane even after a failure. */
selfsim_status ss_lane_init(ss_lane *lane, const selfsim_queue *queue, const ss_replay_plan *plan,
                            selfsim_error *error);
void ss_lane_free(ss_lane *lane);

/* Puts to sleep each lane that has a leader among the others. */
void ss_lanes_share(ss_lane *lanes, size_t count);

/* For a lane that is awake. It also serves those of its sleepers that wake on the way. */
selfsim_status ss_lane_serve(ss_lane *lane, const ss_packet_chunk *chunks, size_t count,
                             selfsim_error *error);

double ss_lane_ticks_per_s(const ss_lane *lane);

#endif
