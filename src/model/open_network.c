#include "model/network.h"

#include "model/finite.h"

#include <float.h>
#include <math.h>

/* The share of a node's capacity that one packet a second through the network takes. */
static double unit_load(const ss_node *node)
{
    return node->servers == SS_ENDLESS ? 0 : node->visits * node->service_s / (double)node->servers;
}

size_t ss_bottleneck(const ss_node *nodes, size_t count, double *most_throughput)
{
    size_t worst = 0;
    for (size_t i = 1; i < count; i++)
        if (!ss_is_saturated(unit_load(&nodes[worst]) / unit_load(&nodes[i])))
            worst = unit_load(&nodes[i]) > 0 ? i : worst;
    *most_throughput = 1 / unit_load(&nodes[worst]);
    return worst;
}

static double mean_wait_s(const ss_node *node, double throughput)
{
    const double offered = throughput * node->visits * node->service_s;
    if (node->servers == SS_ENDLESS || offered == 0)
        return 0;
    return node->service_s * ss_two_moment_wait(offered, node->servers, 1, 1);
}

double ss_solve_open(const ss_node *nodes, size_t count, double throughput, ss_node_result *results)
{
    double most_throughput = 0;
    ss_bottleneck(nodes, count, &most_throughput);
    /* Feedback multiplies the rounding of the routing's chances by the number of visits. */
    double hops = 0;
    for (size_t i = 0; i < count; i++)
        hops += nodes[i].visits;
    const bool stable = !ss_is_saturated(throughput / most_throughput * (1 + DBL_EPSILON * hops));
    double total_s = 0;
    for (size_t i = 0; i < count; i++) {
        const ss_node *node = &nodes[i];
        const double wait_s = stable ? mean_wait_s(node, throughput) : NAN;
        const double delay_s = wait_s + node->service_s + node->propagation_s;
        total_s += node->visits * delay_s;
        if (results)
            results[i] = (ss_node_result){.throughput = throughput * node->visits,
                                          .utilization = throughput * unit_load(node),
                                          .mean_in_system = throughput * node->visits * delay_s,
                                          .mean_wait_s = wait_s,
                                          .mean_delay_s = delay_s};
    }
    return total_s;
}
