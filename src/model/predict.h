/* What a formula expects of a trace on a link, without replaying it. */
#ifndef SS_MODEL_PREDICT_H
#define SS_MODEL_PREDICT_H

#include "model/traffic.h"

/* A link under a given traffic. */
typedef struct {
    ss_traffic_moments traffic;
    uint64_t servers;
    double service_s;      /* the mean time that one server takes over a packet */
    double bytes_per_s;    /* of all servers together */
    double load;           /* offered over `bytes_per_s` */
    double buffer_packets; /* infinite if unlimited; bytes count as so many mean packets */
    double buffer_bytes;   /* likewise, the other way round */
} ss_loaded_link;

/* The tail of the queue is given at the probabilities 10^-1 down to 10^-SS_TAIL_POINTS. */
#define SS_TAIL_POINTS 4

/* What a formula does not give is NaN. */
typedef struct {
    bool unstable;
    bool loss_is_overflow; /* the chance that an unlimited queue is longer than the buffer */
    double mean_wait_s;
    double log_loss;
    double time_scale_s; /* the length of the bursts that fill the buffer */
    double tail_wait_s[SS_TAIL_POINTS];
} ss_prediction;

/* A buffer that is not given in packets or in bytes is NaN there. */
ss_loaded_link ss_load_link(const ss_traffic_moments *traffic, double server_bits_per_s,
                            uint64_t servers, double buffer_packets, double buffer_bytes);

/* A prediction for an unlimited queue, with no numbers in it yet. */
ss_prediction ss_empty_prediction(const ss_loaded_link *link);

double ss_tail_probability(size_t point);

/* M/M/c/K, which is M/M/c if the buffer is unlimited. */
ss_prediction ss_predict_finite(const ss_loaded_link *link);

/* The unlimited queue with gaps and service times of these squared coefficients of variation:
 * (1, 1) is M/M/c, (1, 0) is M/D/c, and so on. Its tail is taken to be geometric in packets and
 * exponential in time, with the right mean; for M/M/c it is. */
ss_prediction ss_predict_two_moments(const ss_loaded_link *link, double gap_scv, double size_scv);

#endif
