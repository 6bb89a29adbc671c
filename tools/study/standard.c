/* The twelve processes that the targets are stated for. */
#include "process.h"

static void farima(draw *series, double h)
{
    add_farima(series, h, 0.5, 0);
}

static void ar1(draw *series, double h)
{
    (void)h;
    add_ar1(series, 0.9, 1);
}

static void ramp(draw *series, double h)
{
    add_fgn(series, h);
    add_ramp(series, 3);
}

static void slow_sine(draw *series, double h)
{
    add_fgn(series, h);
    add_sine(series, 1, (double)series->n / 3);
}

static void fast_sine(draw *series, double h)
{
    add_fgn(series, h);
    add_sine(series, 0.5, uniform(series, 50, 200));
}

static void step(draw *series, double h)
{
    (void)h;
    add_white(series, 1);
    add_step(series, uniform(series, 0.3, 0.7), 0.5);
}

static void lognormal(draw *series, double h)
{
    add_fgn(series, h);
    exponentiate(series, 0.7);
}

static void modulated_counts(draw *series, double h)
{
    add_fgn(series, h);
    count_poisson(series, 3, 1);
}

static void sparse_counts(draw *series, double h)
{
    (void)h;
    count_poisson(series, 0.3, 0);
}

static const process processes[] = {
    {"fGn, H = 0.5", 0.5, add_fgn},
    {"fGn, H = 0.7", 0.7, add_fgn},
    {"fGn, H = 0.9", 0.9, add_fgn},
    {"FARIMA with AR 0.5", 0.8, farima},
    {"AR(1), 0.9", 0.5, ar1},
    {"fGn + ramp of 3", 0.7, ramp},
    {"fGn + three cycles", 0.7, slow_sine},
    {"fGn + sine of period 50 to 200", 0.7, fast_sine},
    {"white noise + step of 0.5", 0.5, step},
    {"exp(0.7 fGn)", 0.8, lognormal},
    {"Poisson counts of mean 3 + fGn", 0.8, modulated_counts},
    {"Poisson counts of mean 0.3", 0.5, sparse_counts},
};

const group standard_group = {"standard", processes, SS_COUNT(processes)};
