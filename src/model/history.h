/* How many bytes arrived before a past instant, in fixed memory. The latest packets are all kept,
 * and earlier ones ever more thinly. */
#ifndef SS_MODEL_HISTORY_H
#define SS_MODEL_HISTORY_H

#include "selfsim/packets.h"

/* Level L keeps every 8^L-th packet. A look back over more than SS_HISTORY_MARKS packets is
 * interpolated, between marks that are at most 1/512 of those packets apart. */
#define SS_HISTORY_MARKS 4096
#define SS_HISTORY_THINNING_BITS 3
#define SS_HISTORY_LEVELS 16 /* enough for 2^57 packets */

/* The most in one look back: from half a nanosecond to a quarter of the longest trace. */
#define SS_HISTORY_WINDOWS 64

typedef struct {
    int64_t time_ns[SS_HISTORY_MARKS]; /* a ring */
    uint64_t bytes_before[SS_HISTORY_MARKS];
} ss_history_level;

/* Starts as zeros. */
typedef struct {
    uint64_t packets;
    uint64_t bytes;
    ss_history_level levels[SS_HISTORY_LEVELS];
} ss_history;

void ss_history_add(ss_history *history, const selfsim_batch *batch);

/* For each of the `windows_ns`, which rise and are not negative: the bytes of the packets before
 * the latest one that came at most that long before it. */
void ss_history_look_back(const ss_history *history, const int64_t *windows_ns, size_t count,
                          uint64_t *bytes);

#endif
