/* Every weight here is relative to that of the state with all servers busy and nobody waiting. */
#include "model/finite.h"

#include "core/logarithms.h"

/* The weight of the states with an idle server: 1/B - 1, by the recursion for Erlang B. */
static double log_idle_weight(double offered, uint64_t servers)
{
    const double rescale_at = 1e100;
    double weight = 0;
    double one = 1; /* in the units that `weight` has come to be kept in */
    double log_unit = 0;
    for (uint64_t n = 1; n < servers; n++) {
        weight = (weight + one) * ((double)n / offered);
        if (weight > rescale_at) {
            log_unit += log(weight);
            one /= weight;
            weight = 1;
        }
    }
    return log_unit + log(weight + one) + log((double)servers / offered);
}

/* The logarithm of the sum of e^(jx) over j = 0..n-1. */
static double log_geometric_sum(double x, double n)
{
    if (x == 0)
        return log(n);
    return fmax(x, 0) * (n - 1) + log(expm1(-n * fabs(x)) / expm1(-fabs(x)));
}

/* The mean of j = 0..n-1 under the weights e^(jx). */
static double geometric_mean_index(double x, double n)
{
    const double series_below = 1e-3; /* where the closed form cancels and two terms give 1e-11 */
    if (fabs(n * x) < series_below)
        return (n - 1) / 2 + (n * n - 1) * x / 12;
    return 1 / expm1(-x) - n / expm1(-n * x);
}

ss_mmck_result ss_mmck(double offered_erlangs, uint64_t servers, uint64_t capacity)
{
    if (capacity == 0)
        return (ss_mmck_result){.log_loss = 0, .wait = NAN};
    if (servers > capacity)
        servers = capacity;
    const double places = (double)(capacity - servers);
    const double log_load = log(offered_erlangs / (double)servers);
    const double log_idle = log_idle_weight(offered_erlangs, servers);
    if (places == 0)
        return (ss_mmck_result){.log_loss = -ss_log_add(log_idle, 0), .wait = 0};

    /* Summed from the full state down, so that nothing large cancels in overload. */
    const double log_waiting_to_full = log_geometric_sum(-log_load, places) - log_load;
    const double log_admitted_to_full =
        ss_log_add(log_idle - places * log_load, log_waiting_to_full);
    const double p_wait = 1 / (1 + exp(log_idle - log_geometric_sum(log_load, places)));
    return (ss_mmck_result){.log_loss = -ss_log_add(log_admitted_to_full, 0),
                            .wait = p_wait * (geometric_mean_index(log_load, places) + 1) /
                                    (double)servers};
}

double ss_mmck_loss(double offered_erlangs, uint64_t servers, uint64_t capacity)
{
    return exp(ss_mmck(offered_erlangs, servers, capacity).log_loss);
}

double ss_erlang_c(double offered_erlangs, uint64_t servers)
{
    const double spare = 1 - offered_erlangs / (double)servers;
    return spare > 0 ? 1 / (1 + spare * exp(log_idle_weight(offered_erlangs, servers))) : 1;
}

double ss_two_moment_wait(double offered_erlangs, uint64_t servers, double gap_scv,
                          double service_scv)
{
    const double spare_servers = (double)servers - offered_erlangs;
    if (!(spare_servers > 0))
        return NAN;
    return ss_erlang_c(offered_erlangs, servers) / spare_servers * (gap_scv + service_scv) / 2;
}
