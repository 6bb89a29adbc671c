/* Processes that were first run after the method was frozen. If the method is ever changed for
 * one of them, move it to development.c. */
#include "process.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>

static void resonant(draw *series, double h)
{
    add_farima(series, h, 0, 0);
    for (size_t t = 2; t < series->n; t++)
        series->x[t] += 1.2 * series->x[t - 1] - 0.6 * series->x[t - 2];
}

static void smoothed(draw *series, double h)
{
    add_fgn(series, h);
    for (size_t t = series->n - 1; t >= 7; t--)
        for (size_t lag = 1; lag < 8; lag++)
            series->x[t] += series->x[t - lag];
}

static void pareto_farima(draw *series, double h)
{
    for (size_t t = 0; t < series->n; t++)
        series->x[t] = gsl_ran_pareto(&series->gsl, 2.5, 1) - 2.5 / 1.5;
    integrate_fractionally(series, h - 0.5);
}

static void pareto_marginal(draw *series, double h)
{
    add_fgn(series, h);
    for (size_t t = 0; t < series->n; t++)
        series->x[t] = pow(gsl_cdf_ugaussian_Q(series->x[t]), -1 / 1.5);
}

static void thresholded(draw *series, double h)
{
    add_fgn(series, h);
    for (size_t t = 0; t < series->n; t++)
        series->x[t] = series->x[t] > 1;
}

static void bytes(draw *series, double h)
{
    add_fgn(series, h);
    count_poisson(series, 2, 1);
    for (size_t t = 0; t < series->n; t++)
        series->x[t] =
            64 * series->x[t] + 1436 * gsl_ran_binomial(&series->gsl, 0.4, (uint32_t)series->x[t]);
}

static void mixed_sources(draw *series, double h)
{
    (void)h;
    add_on_off(series, 20, 3 - 2 * h, 8, 40);
    add_on_off(series, 20, 0, 3, 3);
    count_poisson(series, 0, 1);
}

static void long_sessions(draw *series, double h)
{
    (void)h;
    add_sessions(series, 0.5, 3 - 2 * h, 6);
    count_poisson(series, 0, 3);
}

static void modulated(draw *series, double h)
{
    add_fgn(series, h);
    const double days = uniform(series, 3, 12);
    for (size_t t = 0; t < series->n; t++)
        series->x[t] =
            (6 + series->x[t]) * (1 + 0.5 * sin(2 * M_PI * days * (double)t / (double)series->n));
}

static void untidy(draw *series, double h)
{
    add_fgn(series, h);
    add_pulses(series, 2, 10);
    add_pulses(series, 8, uniform(series, 200, 400));
    const double start = uniform(series, 0.1, 0.9);
    add_step(series, start, 6);
    add_step(series, start + 0.005, -6);
    for (size_t t = 0; t < series->n; t++)
        series->x[t] += 4 * pow((double)t / (double)series->n - 0.3, 2);
}

static void slow_ar1(draw *series, double h)
{
    (void)h;
    add_ar1(series, 0.99, 1);
}

static void ar2(draw *series, double h)
{
    (void)h;
    add_white(series, 1);
    for (size_t t = 2; t < series->n; t++)
        series->x[t] += 1.6 * series->x[t - 1] - 0.8 * series->x[t - 2];
}

static void lognormal_ar1(draw *series, double h)
{
    (void)h;
    add_ar1(series, 0.8, 1);
    exponentiate(series, 1);
}

static void bursty_mmpp(draw *series, double h)
{
    (void)h;
    add_markov_level(series, (const double[]){0.2, 0.2, 0.2, 0.2, 0.2, 1, 1, 12}, 8, 15);
    count_poisson(series, 0, 1);
}

static void garch(draw *series, double h)
{
    (void)h;
    double variance = 1;
    for (size_t t = 0; t < series->n; t++) {
        series->x[t] = gsl_ran_gaussian_ziggurat(&series->gsl, sqrt(variance));
        variance = 0.02 + 0.1 * series->x[t] * series->x[t] + 0.88 * variance;
    }
}

static void wandering(draw *series, double h)
{
    (void)h;
    add_ar1(series, 0.5, 1);
    for (size_t i = 0; i < 30; i++) {
        const double place = uniform(series, 0, 1);
        add_step(series, place, uniform(series, -0.5, 0.5));
    }
}

static void square_wave(draw *series, double h)
{
    (void)h;
    const double period = uniform(series, 100, 300);
    for (size_t t = 0; t < series->n; t++)
        series->x[t] = fmod((double)t, period) < period / 3;
    count_poisson(series, 2, 3);
}

static void noisy_walk(draw *series, double h)
{
    (void)h;
    add_white(series, 1);
    feed_back(series, 1, 1);
    add_white(series, 2);
}

static const process processes[] = {
    {"fGn, H = 0.15", 0.15, add_fgn},
    {"fGn, H = 0.95", 0.95, add_fgn},
    {"FARIMA with a resonance", 0.75, resonant},
    {"fGn smoothed over 8 bins", 0.7, smoothed},
    {"FARIMA with Pareto(2.5) innovations", 0.7, pareto_farima},
    {"fGn with a Pareto(1.5) marginal", 0.85, pareto_marginal},
    {"fGn above 1, as 0 or 1", 0.8, thresholded},
    {"bytes of counts of mean 2 + fGn", 0.8, bytes},
    {"on/off sources of two kinds", 0.85, mixed_sources},
    {"M/G/inf with long sessions", 0.7, long_sessions},
    {"fGn times a daily cycle", 0.8, modulated},
    {"fGn + two timers, a parabola and a burst", 0.7, untidy},
    {"AR(1), 0.99", 0.5, slow_ar1},
    {"AR(2) with a resonance", 0.5, ar2},
    {"exp of AR(1), 0.8", 0.5, lognormal_ar1},
    {"MMPP with rare bursts", 0.5, bursty_mmpp},
    {"GARCH(1, 1)", 0.5, garch},
    {"AR(1), 0.5 + 30 small shifts", 0.5, wandering},
    {"counts + a square wave", 0.5, square_wave},
    {"random walk + white noise", 1.5, noisy_walk},
};

const group held_out_group = {"held-out", processes, SS_COUNT(processes)};
