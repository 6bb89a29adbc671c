/* Networks of exponential stations, whose steady state is the product of their stations'. */
#ifndef SS_MODEL_NETWORK_H
#define SS_MODEL_NETWORK_H

#include "model/station.h"

#define SS_MAX_ROUTED_NODES 1000 /* the traffic equations take the cube of this in time */
#define SS_MAX_NODE_SERVERS 10000
#define SS_MAX_CUSTOMERS 100000

/* Probabilities that sum to within this of 1 sum to 1. */
#define SS_ROUTING_TOLERANCE 1e-9

/* A station, or one direction of a line. */
typedef struct {
    const char *name;
    double service_s;
    uint64_t servers;     /* or SS_ENDLESS */
    double propagation_s; /* after the service; open networks only */
    double visits;        /* of a packet, or of a customer in one cycle */
} ss_node;

typedef struct {
    double throughput;
    double utilization; /* above 1 in an overloaded open network */
    double mean_in_system;
    double mean_wait_s; /* of one visit */
    double mean_delay_s;
} ss_node_result;

/* Sets each node's visits from the traffic equations, visits = entering + visits x routing.
 * `routing[i * count + j]` is the chance of going from i to j; the rest of a row leaves. It is used
 * up. Fails with SELFSIM_BAD_INPUT if there is a node from which nothing ever leaves. */
selfsim_status ss_solve_visits(ss_node *nodes, size_t count, double *routing,
                               const double *entering, selfsim_error *error);

/* The same where nothing leaves: a cycle starts with each visit to the first node. */
selfsim_status ss_solve_cycle_visits(ss_node *nodes, size_t count, double *routing,
                                     selfsim_error *error);

/* The node that saturates first, and the throughput at which it does: infinite if none ever does.
 */
size_t ss_bottleneck(const ss_node *nodes, size_t count, double *most_throughput);

/* The mean time through an open network at `throughput` packets a second, with every node an M/M/c
 * (Jackson 1957; for lines, Kleinrock's independence approximation). Fills `results` unless it is
 * NULL. If a node is saturated, the flows after it are not as planned, so all means are NaN. */
double ss_solve_open(const ss_node *nodes, size_t count, double throughput,
                     ss_node_result *results);

/* A closed network, whose customers spend `think_s` outside the nodes in each cycle. Fills
 * `results`, and `throughputs[n - 1]`, the cycles a second, for n = 1..customers. Takes
 * O(customers x count) time, and more with several servers at a node: past a few seconds' worth it
 * fails at once with SELFSIM_TOO_LARGE. */
selfsim_status ss_solve_closed(const ss_node *nodes, size_t count, size_t customers, double think_s,
                               double *throughputs, ss_node_result *results, selfsim_error *error);

#endif
