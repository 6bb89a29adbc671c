/* The processes that the method was developed on, beside the standard twelve. */
#include "process.h"

#include <gsl/gsl_randist.h>
#include <math.h>

static void arma_farima(draw *series, double h)
{
    add_farima(series, h, -0.4, 0.6);
}

static void slow_farima(draw *series, double h)
{
    add_farima(series, h, 0.8, -0.4);
}

static void student_farima(draw *series, double h)
{
    for (size_t t = 0; t < series->n; t++)
        series->x[t] = gsl_ran_tdist(&series->gsl, 3);
    integrate_fractionally(series, h - 0.5);
}

static void fgn_and_ar1(draw *series, double h)
{
    add_fgn(series, h);
    add_ar1(series, 0.9, 1);
}

static void seasonal_fgn(draw *series, double h)
{
    add_fgn(series, h);
    feed_back(series, 12, 0.5);
}

static void heavy_lognormal(draw *series, double h)
{
    add_fgn(series, h);
    exponentiate(series, 1.5);
}

static void sparse_modulated(draw *series, double h)
{
    add_fgn(series, h);
    exponentiate(series, 0.7);
    count_poisson(series, 0, 0.2);
}

static void pareto_sources(draw *series, double h)
{
    (void)h;
    add_on_off(series, 32, 3 - 2 * h, 10, 10);
}

static void pareto_counts(draw *series, double h)
{
    (void)h;
    add_on_off(series, 16, 3 - 2 * h, 5, 15);
    count_poisson(series, 0, 2);
}

static void pareto_source(draw *series, double h)
{
    (void)h;
    add_on_off(series, 1, 3 - 2 * h, 3, 3);
}

static void sessions(draw *series, double h)
{
    (void)h;
    add_sessions(series, 2, 3 - 2 * h, 1);
}

static void shifted_fgn(draw *series, double h)
{
    add_fgn(series, h);
    for (size_t i = 0; i < 5; i++) {
        const double place = uniform(series, 0, 1);
        add_step(series, place, uniform(series, -2, 2));
    }
}

static void daily(draw *series, double h)
{
    add_fgn(series, h);
    const double day = (double)series->n / uniform(series, 5, 9);
    add_sine(series, 2, day);
    add_sine(series, 0.7, day / 2);
    add_sine(series, 0.3, day / 3);
}

static void timer(draw *series, double h)
{
    add_fgn(series, h);
    add_pulses(series, 5, uniform(series, 20, 100));
}

static void outliers(draw *series, double h)
{
    add_fgn(series, h);
    add_outliers(series, 0.002, 30);
}

static void outage(draw *series, double h)
{
    add_fgn(series, h);
    const size_t start = (size_t)(uniform(series, 0.1, 0.8) * (double)series->n);
    for (size_t t = start; t < start + series->n / 10; t++)
        series->x[t] = -5;
}

static void changing_variance(draw *series, double h)
{
    add_fgn(series, h);
    for (size_t t = 2 * series->n / 3; t < series->n; t++)
        series->x[t] *= 3;
}

static void arma(draw *series, double h)
{
    add_farima(series, h, 0.7, 0.4);
}

static void moving_average(draw *series, double h)
{
    add_farima(series, h, 0, -0.6);
}

static void seasonal(draw *series, double h)
{
    (void)h;
    add_ar1(series, 0.4, 1);
    feed_back(series, 24, 0.6);
}

static void two_scales(draw *series, double h)
{
    (void)h;
    add_ar1(series, 0.6, 1);
    add_ar1(series, 0.98, 0.7);
}

static void mmpp(draw *series, double h)
{
    (void)h;
    add_markov_level(series, (const double[]){1, 5}, 2, 50);
    count_poisson(series, 0, 1);
}

static void layered_mmpp(draw *series, double h)
{
    (void)h;
    add_markov_level(series, (const double[]){0, 4}, 2, 5);
    add_markov_level(series, (const double[]){0, 3}, 2, 30);
    add_markov_level(series, (const double[]){0, 2}, 2, 200);
    count_poisson(series, 1, 1);
}

static void exponential_sources(draw *series, double h)
{
    (void)h;
    add_on_off(series, 16, 0, 20, 40);
    count_poisson(series, 0, 1);
}

static void pareto_values(draw *series, double h)
{
    (void)h;
    for (size_t t = 0; t < series->n; t++)
        series->x[t] = gsl_ran_pareto(&series->gsl, 1.5, 1);
}

static void shifted_white(draw *series, double h)
{
    (void)h;
    add_white(series, 1);
    for (size_t i = 0; i < 8; i++) {
        const double place = uniform(series, 0, 1);
        add_step(series, place, uniform(series, -1, 1));
    }
}

static void cycling_counts(draw *series, double h)
{
    (void)h;
    add_ramp(series, 3);
    add_sine(series, 2, (double)series->n / uniform(series, 1, 3));
    count_poisson(series, 5, 1);
}

static void random_walk(draw *series, double h)
{
    (void)h;
    add_white(series, 1);
    feed_back(series, 1, 1);
}

static void running_sum(draw *series, double h)
{
    add_fgn(series, h - 1);
    add_step(series, 0, 5);
    feed_back(series, 1, 1);
}

static const process processes[] = {
    {"fGn, H = 0.3", 0.3, add_fgn},
    {"fGn, H = 0.6", 0.6, add_fgn},
    {"FARIMA with AR -0.4, MA 0.6", 0.7, arma_farima},
    {"FARIMA with AR 0.8, MA -0.4", 0.7, slow_farima},
    {"FARIMA with t(3) innovations", 0.8, student_farima},
    {"fGn + AR(1) noise, 0.9", 0.8, fgn_and_ar1},
    {"fGn with seasonal AR at lag 12", 0.75, seasonal_fgn},
    {"exp(1.5 fGn)", 0.8, heavy_lognormal},
    {"sparse counts of mean 0.2 exp(0.7 fGn)", 0.85, sparse_modulated},
    {"32 Pareto on/off sources", 0.8, pareto_sources},
    {"counts from 16 Pareto on/off sources", 0.7, pareto_counts},
    {"one Pareto on/off source", 0.75, pareto_source},
    {"M/G/inf", 0.8, sessions},
    {"fGn + 5 level shifts", 0.7, shifted_fgn},
    {"fGn + a daily cycle with harmonics", 0.8, daily},
    {"fGn + a timer", 0.75, timer},
    {"fGn + outliers", 0.8, outliers},
    {"fGn with an outage", 0.75, outage},
    {"fGn whose deviation triples", 0.7, changing_variance},
    {"ARMA with AR 0.7, MA 0.4", 0.5, arma},
    {"MA(1), -0.6", 0.5, moving_average},
    {"seasonal AR at lag 24", 0.5, seasonal},
    {"two AR(1) noises, 0.6 and 0.98", 0.5, two_scales},
    {"MMPP, stays of 50 bins", 0.5, mmpp},
    {"MMPP, stays of 5, 30 and 200 bins", 0.5, layered_mmpp},
    {"16 exponential on/off sources", 0.5, exponential_sources},
    {"independent Pareto values", 0.5, pareto_values},
    {"white noise + 8 level shifts", 0.5, shifted_white},
    {"counts + a ramp and a cycle", 0.5, cycling_counts},
    {"random walk", 1.5, random_walk},
    {"running sum of 5 + fGn", 1.8, running_sum},
};

const group development_group = {"development", processes, SS_COUNT(processes)};
