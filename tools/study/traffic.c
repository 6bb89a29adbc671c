/* Traffic from on/off sources and sessions, which the models with periods were developed on. Where
 * a length or a rate is random, each seed has its own. */
#include "process.h"

#include <math.h>

static double alpha_of(double h)
{
    return 3 - 2 * h;
}

static void slow_sources(draw *series, double h)
{
    add_on_off(series, 50, alpha_of(h), 30, 270);
    count_poisson(series, 0, 0.2);
}

static void quick_sources(draw *series, double h)
{
    add_on_off(series, 20, alpha_of(h), 3, 27);
    count_poisson(series, 0, uniform(series, 0.5, 5));
}

static void even_sources(draw *series, double h)
{
    const double mean = uniform(series, 10, 80);
    add_on_off(series, 20, alpha_of(h), mean, mean);
    count_poisson(series, 0, 1);
}

static void random_sources(draw *series, double h)
{
    const double mean = exp(uniform(series, 1, 4));
    add_on_off(series, 30, alpha_of(h), mean, mean * exp(uniform(series, 0, 3)));
    count_poisson(series, 0, exp(uniform(series, -1, 2)));
}

static void fluid_sources(draw *series, double h)
{
    const double mean = exp(uniform(series, 1.5, 4));
    add_on_off(series, 30, alpha_of(h), mean, mean * exp(uniform(series, 0, 2)));
}

static void random_sessions(draw *series, double h)
{
    const double shortest = exp(uniform(series, 0, 3));
    add_sessions(series, 3 / shortest, alpha_of(h), shortest);
    count_poisson(series, 0, 1);
}

/* Counts from 20 sources with these laws, and random means. */
static void count_sources(draw *series, period_law on, period_law off, double most_off_ratio)
{
    on.mean = exp(uniform(series, 1.5, 3.5));
    off.mean = on.mean * uniform(series, 1, most_off_ratio);
    add_sources(series, 20, on, off);
    count_poisson(series, 0, 2);
}

static double lomax_period(draw *series, double alpha, double mean)
{
    return alpha * pareto_period(series, alpha, mean) - (alpha - 1) * mean;
}

static void lomax_sources(draw *series, double h)
{
    const period_law law = {.length = lomax_period, .shape = alpha_of(h)};
    count_sources(series, law, law, 5);
}

static void exponential_off(draw *series, double h)
{
    count_sources(series, (period_law){.length = pareto_period, .shape = alpha_of(h)},
                  (period_law){.length = pareto_period, .shape = 0}, 5);
}

static void two_alphas(draw *series, double h)
{
    count_sources(series, (period_law){.length = pareto_period, .shape = 1.9},
                  (period_law){.length = pareto_period, .shape = alpha_of(h)}, 3);
}

static double whole_period(draw *series, double alpha, double mean)
{
    return ceil(pareto_period(series, alpha, mean));
}

static void slotted_sources(draw *series, double h)
{
    add_sources(series, 20, (period_law){whole_period, alpha_of(h), 6},
                (period_law){whole_period, alpha_of(h), uniform(series, 6, 12)});
}

static void mixed_sources(draw *series, double h)
{
    add_on_off(series, 20, alpha_of(h), 8, 40);
    add_on_off(series, 20, 0, 3, 3);
    count_poisson(series, 0, 1);
}

static void long_sessions(draw *series, double h)
{
    add_sessions(series, 0.5, alpha_of(h), 6);
    count_poisson(series, 0, 3);
}

static void bytes(draw *series, double h)
{
    add_fgn(series, h);
    count_poisson(series, 2, 1);
    weigh_packets(series);
}

static void weak_memory(draw *series, double h)
{
    add_fgn(series, h);
    count_poisson(series, 5, 1);
}

static void exponential_sources(draw *series, double h)
{
    (void)h;
    const double mean = exp(uniform(series, 1, 4.5));
    add_on_off(series, 20, 0, mean, mean * uniform(series, 1, 9));
    count_poisson(series, 0, 1);
}

static void two_speeds(draw *series, double h)
{
    (void)h;
    const double quick = exp(uniform(series, 1, 2.5)), slow = quick * uniform(series, 4, 12);
    add_on_off(series, 10, 0, quick, 3 * quick);
    add_on_off(series, 5, 0, slow, 3 * slow);
    count_poisson(series, 0, 1);
}

static void light_tails(draw *series, double h)
{
    (void)h;
    const double mean = exp(uniform(series, 1.5, 3.5));
    add_on_off(series, 20, 3.5, mean, 3 * mean);
    count_poisson(series, 0, 2);
}

static const process processes[] = {
    {"on 30 bins, off 270, H = 0.6", 0.6, slow_sources},
    {"on 30 bins, off 270, H = 0.7", 0.7, slow_sources},
    {"on 30 bins, off 270, H = 0.8", 0.8, slow_sources},
    {"on 3 bins, off 27, H = 0.6", 0.6, quick_sources},
    {"on 3 bins, off 27, H = 0.8", 0.8, quick_sources},
    {"on and off alike", 0.75, even_sources},
    {"random means and rate, H = 0.7", 0.7, random_sources},
    {"random means and rate, H = 0.85", 0.85, random_sources},
    {"random means, no counting noise", 0.75, fluid_sources},
    {"sessions, H = 0.7", 0.7, random_sessions},
    {"sessions, H = 0.85", 0.85, random_sessions},
    {"Lomax periods", 0.75, lomax_sources},
    {"Pareto on, exponential off", 0.75, exponential_off},
    {"alpha 1.9 on, 1.4 off", 0.8, two_alphas},
    {"periods of whole bins, no counting noise", 0.8, slotted_sources},
    {"on/off sources of two kinds", 0.85, mixed_sources},
    {"M/G/inf with long sessions", 0.7, long_sessions},
    {"bytes of counts of mean 2 + fGn", 0.8, bytes},
    {"counts of mean 5 + fGn", 0.8, weak_memory},
    {"exponential periods", 0.5, exponential_sources},
    {"exponential periods at two speeds", 0.5, two_speeds},
    {"Pareto periods with alpha 3.5", 0.5, light_tails},
};

const group traffic_group = {"traffic", processes, SS_COUNT(processes)};
