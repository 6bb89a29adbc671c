#include "process.h"

#include "core/fft.h"
#include "generate/noise.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(bool enough_memory)
{
    if (!enough_memory) {
        fputs("study: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    require(memory != NULL);
    return memory;
}

void make_series(const process *kind, uint64_t seed, double *x, size_t n)
{
    uint64_t stream = n;
    for (const char *letter = kind->name; *letter; letter++)
        stream = stream * 31 + (unsigned char)*letter;
    draw series = {.x = x, .n = n, .random = ss_random_seeded(seed, stream)};
    series.gsl = ss_random_gsl(&series.random);
    memset(x, 0, n * sizeof *x);
    kind->make(&series, kind->h);
}

double uniform(draw *series, double low, double high)
{
    return gsl_ran_flat(&series->gsl, low, high);
}

void add_white(draw *series, double deviation)
{
    for (size_t t = 0; t < series->n; t++)
        series->x[t] += gsl_ran_gaussian_ziggurat(&series->gsl, deviation);
}

static void add_and_free(draw *series, double *noise)
{
    for (size_t t = 0; t < series->n; t++)
        series->x[t] += noise[t];
    free(noise);
}

void add_fgn(draw *series, double h)
{
    double *noise = allocate(series->n, sizeof *noise);
    const uint64_t seed = ss_random_bits(&series->random);
    require(ss_generate_fgn(h, series->n, seed, noise, NULL) == SELFSIM_OK);
    add_and_free(series, noise);
}

void add_farima(draw *series, double h, double ar, double ma)
{
    double *noise = allocate(series->n, sizeof *noise);
    const uint64_t seed = ss_random_bits(&series->random);
    require(ss_generate_farima(h - 0.5, ar, ma, series->n, seed, noise, NULL) == SELFSIM_OK);
    add_and_free(series, noise);
}

void add_ar1(draw *series, double coefficient, double deviation)
{
    const double innovation = deviation * sqrt(1 - coefficient * coefficient);
    double value = gsl_ran_gaussian_ziggurat(&series->gsl, deviation);
    for (size_t t = 0; t < series->n; t++) {
        series->x[t] += value;
        value = coefficient * value + gsl_ran_gaussian_ziggurat(&series->gsl, innovation);
    }
}

void add_sine(draw *series, double amplitude, double period)
{
    const double phase = uniform(series, 0, 1);
    for (size_t t = 0; t < series->n; t++)
        series->x[t] += amplitude * sin(2 * M_PI * ((double)t / period + phase));
}

void add_ramp(draw *series, double rise)
{
    for (size_t t = 0; t < series->n; t++)
        series->x[t] += rise * (double)t / (double)(series->n - 1);
}

void add_step(draw *series, double from_share, double size)
{
    for (size_t t = (size_t)(from_share * (double)series->n); t < series->n; t++)
        series->x[t] += size;
}

void add_pulses(draw *series, double height, double period)
{
    const double first = uniform(series, 0, period);
    for (size_t k = 0; first + (double)k * period < (double)series->n; k++)
        series->x[(size_t)(first + (double)k * period)] += height;
}

void add_outliers(draw *series, double share, double size)
{
    for (size_t i = 0; (double)i < share * (double)series->n; i++)
        series->x[ss_random_below(&series->random, series->n)] += size * uniform(series, 0.5, 1.5);
}

/* Adds 1 from `start` to `end`, in part where they cut a bin, to the differences of a series. */
static void add_interval(double *changes, size_t n, double start, double end)
{
    const double edges[] = {start, end};
    for (size_t i = 0; i < 2 && edges[i] < (double)n; i++) {
        const size_t bin = (size_t)edges[i];
        const double sign = i == 0 ? 1 : -1, late = edges[i] - (double)bin;
        changes[bin] += sign * (1 - late);
        changes[bin + 1] += sign * late;
    }
}

/* Rounded, so that an idle bin is exactly 0. */
static void add_changes_and_free(draw *series, double *changes)
{
    double level = 0;
    for (size_t t = 0; t < series->n; t++) {
        level += changes[t];
        series->x[t] += round(level * 1e6) / 1e6;
    }
    free(changes);
}

double pareto_period(draw *series, double alpha, double mean)
{
    return alpha == 0 ? gsl_ran_exponential(&series->gsl, mean)
                      : gsl_ran_pareto(&series->gsl, alpha, mean * (alpha - 1) / alpha);
}

/* What is left of the period under way at a random moment: a uniform part of a period that is drawn
 * in proportion to its length. */
static double period_left(draw *series, double alpha, double mean)
{
    if (alpha == 0)
        return pareto_period(series, 0, mean);
    const double whole = gsl_ran_pareto(&series->gsl, alpha - 1, mean * (alpha - 1) / alpha);
    return whole * uniform(series, 0, 1);
}

void add_on_off(draw *series, size_t sources, double alpha, double mean_on, double mean_off)
{
    double *changes = allocate(series->n + 1, sizeof *changes);
    for (size_t source = 0; source < sources; source++) {
        bool on = uniform(series, 0, mean_on + mean_off) < mean_on;
        double start = 0, end = period_left(series, alpha, on ? mean_on : mean_off);
        while (start < (double)series->n) {
            if (on)
                add_interval(changes, series->n, start, end);
            on = !on;
            start = end;
            end += pareto_period(series, alpha, on ? mean_on : mean_off);
        }
    }
    add_changes_and_free(series, changes);
}

void add_sources(draw *series, size_t sources, period_law on, period_law off)
{
    double *changes = allocate(series->n + 1, sizeof *changes);
    for (size_t source = 0; source < sources; source++) {
        double start = -floor(uniform(series, 0.5, 1) * (double)series->n);
        while (start < (double)series->n) {
            const double end = start + on.length(series, on.shape, on.mean);
            if (end > 0)
                add_interval(changes, series->n, fmax(start, 0), end);
            start = end + off.length(series, off.shape, off.mean);
        }
    }
    add_changes_and_free(series, changes);
}

void add_sessions(draw *series, double per_bin, double alpha, double shortest)
{
    const double mean = shortest * alpha / (alpha - 1);
    double *changes = allocate(series->n + 1, sizeof *changes);
    for (uint32_t alive = gsl_ran_poisson(&series->gsl, per_bin * mean); alive > 0; alive--)
        add_interval(changes, series->n, 0, period_left(series, alpha, mean));
    double start = pareto_period(series, 0, 1 / per_bin);
    while (start < (double)series->n) {
        add_interval(changes, series->n, start, start + pareto_period(series, alpha, mean));
        start += pareto_period(series, 0, 1 / per_bin);
    }
    add_changes_and_free(series, changes);
}

void add_markov_level(draw *series, const double *levels, size_t count, double mean_stay)
{
    double level = 0;
    for (size_t t = 0; t < series->n; t++) {
        if (t == 0 || uniform(series, 0, mean_stay) < 1)
            level = levels[ss_random_below(&series->random, count)];
        series->x[t] += level;
    }
}

void feed_back(draw *series, size_t lag, double coefficient)
{
    for (size_t t = lag; t < series->n; t++)
        series->x[t] += coefficient * series->x[t - lag];
}

void integrate_fractionally(draw *series, double d)
{
    const size_t n = series->n, length = ss_fft_length_at_least(2 * n);
    double *signal = ss_fft_buffer(length), *filter = ss_fft_buffer(length);
    require(signal && filter);
    double weight = 1;
    for (size_t t = 0; t < length; t++) {
        signal[t] = t < n ? series->x[t] : 0;
        filter[t] = t < n ? weight : 0;
        weight *= ((double)t + d) / ((double)t + 1);
    }
    require(ss_fft_forward(signal, length, NULL) == SELFSIM_OK);
    require(ss_fft_forward(filter, length, NULL) == SELFSIM_OK);
    for (size_t i = 0; i <= length; i += 2) {
        const double real = signal[i] * filter[i] - signal[i + 1] * filter[i + 1];
        signal[i + 1] = signal[i] * filter[i + 1] + signal[i + 1] * filter[i];
        signal[i] = real;
    }
    require(ss_fft_backward(signal, length, NULL) == SELFSIM_OK);
    for (size_t t = 0; t < n; t++)
        series->x[t] = signal[t] / (double)length;
    free(signal);
    free(filter);
}

void exponentiate(draw *series, double factor)
{
    for (size_t t = 0; t < series->n; t++)
        series->x[t] = exp(factor * series->x[t]);
}

void count_poisson(draw *series, double offset, double gain)
{
    for (size_t t = 0; t < series->n; t++)
        series->x[t] = gsl_ran_poisson(&series->gsl, fmax(0, offset + gain * series->x[t]));
}

void weigh_packets(draw *series)
{
    for (size_t t = 0; t < series->n; t++)
        series->x[t] =
            64 * series->x[t] + 1436 * gsl_ran_binomial(&series->gsl, 0.4, (uint32_t)series->x[t]);
}
