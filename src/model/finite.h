/* M/M/c/K in closed form, for any load and any capacity. Each function takes O(servers) time at
 * most and no memory. `offered_erlangs` is the arrival rate over the rate of one server, and is
 * above 0. `capacity` counts the packets in service. */
#ifndef SS_MODEL_FINITE_H
#define SS_MODEL_FINITE_H

#include <stdbool.h>
#include <stdint.h>

/* Whether a load is 1 or more. Rates such as 0.3 and 3 x 0.1 differ by a rounding error, which
 * must not turn a saturated queue into a stable one with 10^16 packets in it. */
static inline bool ss_is_saturated(double load)
{
    return load >= 1 - 1e-14;
}

typedef struct {
    double log_loss; /* the natural logarithm, which does not underflow */
    double wait;     /* the mean wait of an admitted packet, in mean service times */
} ss_mmck_result;

/* Servers beyond the capacity stay idle, and a capacity of 0 loses everything. */
ss_mmck_result ss_mmck(double offered_erlangs, uint64_t servers, uint64_t capacity);

/* The share of arrivals that find the station full. With capacity = servers, it is Erlang B. */
double ss_mmck_loss(double offered_erlangs, uint64_t servers, uint64_t capacity);

/* Erlang C: the share of arrivals that wait in M/M/c. It is 1 if the queue is unstable. */
double ss_erlang_c(double offered_erlangs, uint64_t servers);

/* The mean wait in G/G/c, in mean service times, from the squared coefficients of variation of
 * gaps and service times (Allen and Cunneen). With one server this is Kingman's formula. It is
 * exact for M/M/c and M/G/1, and NaN if the queue is unstable. */
double ss_two_moment_wait(double offered_erlangs, uint64_t servers, double gap_scv,
                          double service_scv);

#endif
