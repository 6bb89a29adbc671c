/* Processes that were first run after the method was frozen. If the method is ever changed for
 * one of them, move it to development.c or traffic.c. */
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

static void unequal_tails(draw *series, double h)
{
    add_sources(series, 40, (period_law){pareto_period, 1.7, 10},
                (period_law){pareto_period, 3 - 2 * h, 60});
    count_poisson(series, 0, 1);
}

/* P(period > x) = 1 / (1 + (x / scale)^alpha). */
static double log_logistic_period(draw *series, double alpha, double mean)
{
    const double scale = mean * sin(M_PI / alpha) / (M_PI / alpha);
    return scale * exp(gsl_ran_logistic(&series->gsl, 1 / alpha));
}

static void log_logistic_sources(draw *series, double h)
{
    add_sources(series, 30, (period_law){log_logistic_period, 3 - 2 * h, 8},
                (period_law){log_logistic_period, 3 - 2 * h, 20});
    count_poisson(series, 0, 2);
}

static void unlike_sources(draw *series, double h)
{
    for (size_t i = 0; i < 30; i++) {
        const double mean = exp(uniform(series, 1, 3.5));
        add_on_off(series, 1, 3 - 2 * h, mean, mean * uniform(series, 1, 6));
    }
    count_poisson(series, 0, 1.5);
}

static void daily_session_bytes(draw *series, double h)
{
    add_sessions(series, 1, 3 - 2 * h, 4);
    add_sine(series, 4, (double)series->n / uniform(series, 2, 5));
    count_poisson(series, 4, 1);
    weigh_packets(series);
}

static void pareto_gaps(draw *series, double h)
{
    for (size_t source = 0; source < 10; source++) {
        double t = -uniform(series, 0.5, 1) * (double)series->n;
        while (t < (double)series->n) {
            if (t >= 0)
                series->x[(size_t)t] += 1;
            t += pareto_period(series, 3 - 2 * h, 5);
        }
    }
}

static double weibull_period(draw *series, double shape, double mean)
{
    return gsl_ran_weibull(&series->gsl, mean / tgamma(1 + 1 / shape), shape);
}

static void weibull_sources(draw *series, double h)
{
    (void)h;
    add_sources(series, 20, (period_law){weibull_period, 0.6, 10},
                (period_law){weibull_period, 0.6, 30});
    count_poisson(series, 0, 2);
}

static double gamma_period(draw *series, double shape, double mean)
{
    return gsl_ran_gamma(&series->gsl, shape, mean / shape);
}

static void erlang_sources(draw *series, double h)
{
    (void)h;
    add_sources(series, 20, (period_law){gamma_period, 3, 15}, (period_law){gamma_period, 1, 100});
    count_poisson(series, 0, 2);
}

static const process processes[] = {
    {"fGn, H = 0.15", 0.15, add_fgn},
    {"fGn, H = 0.95", 0.95, add_fgn},
    {"FARIMA with a resonance", 0.75, resonant},
    {"fGn smoothed over 8 bins", 0.7, smoothed},
    {"FARIMA with Pareto(2.5) innovations", 0.7, pareto_farima},
    {"fGn with a Pareto(1.5) marginal", 0.85, pareto_marginal},
    {"fGn above 1, as 0 or 1", 0.8, thresholded},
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
    {"on/off counts, alpha 1.7 on, 1.2 off", 0.9, unequal_tails},
    {"on/off counts, log-logistic periods", 0.75, log_logistic_sources},
    {"on/off counts, each source with its own means", 0.8, unlike_sources},
    {"bytes of sessions + a daily cycle", 0.75, daily_session_bytes},
    {"10 streams with Pareto gaps", 0.8, pareto_gaps},
    {"on/off counts, Weibull(0.6) periods", 0.5, weibull_sources},
    {"on/off counts, Erlang on periods", 0.5, erlang_sources},
};

const group held_out_group = {"held-out", processes, SS_COUNT(processes)};
