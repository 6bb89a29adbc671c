/* The rate of a trace, and the first two moments of its gaps and sizes. */
#ifndef SS_MODEL_TRAFFIC_H
#define SS_MODEL_TRAFFIC_H

#include "selfsim/packets.h"

/* Starts as {0}. The sums are integers, so that they are exact however the packets are batched. */
typedef struct {
    uint64_t packets;
    uint64_t bytes;
    int64_t first_ns;
    int64_t last_ns;
    unsigned __int128 size_squares;
    unsigned __int128 gap_squares;
} ss_traffic_sums;

typedef struct {
    double packets_per_s;
    double mean_size_bytes;
    double gap_scv; /* squared coefficient of variation: the variance over the squared mean */
    double size_scv;
} ss_traffic_moments;

selfsim_sink ss_traffic_sink(ss_traffic_sums *sums);

/* Needs a duration and a byte count above 0. */
ss_traffic_moments ss_traffic_of(const ss_traffic_sums *sums);

#endif
