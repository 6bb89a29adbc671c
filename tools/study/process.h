/* Random processes whose H is known. */
#ifndef STUDY_PROCESS_H
#define STUDY_PROCESS_H

#include "core/error.h"
#include "core/random.h"

/* One series being made. It starts as zeros, and each ingredient adds to it or changes it. */
typedef struct {
    double *x;
    size_t n;
    ss_random random;
    gsl_rng gsl;
} draw;

typedef struct {
    const char *name;
    double h;
    void (*make)(draw *series, double h);
} process;

typedef struct {
    const char *key;
    const process *processes;
    size_t count;
} group;

/* The twelve that the targets are stated for, two groups that the method was developed on, and
 * those that it was not. */
extern const group standard_group, development_group, traffic_group, held_out_group;

/* Fills x[0..n-1]. */
void make_series(const process *kind, uint64_t seed, double *x, size_t n);

/* The ingredients. Noises have variance 1 unless they say otherwise. They end the program if memory
 * runs out. */
void *allocate(size_t count, size_t size);
double uniform(draw *series, double low, double high);
void add_white(draw *series, double deviation);
void add_fgn(draw *series, double h);
void add_farima(draw *series, double h, double ar, double ma); /* innovations of variance 1 */
void add_ar1(draw *series, double coefficient, double deviation);
void add_sine(draw *series, double amplitude, double period);
void add_ramp(draw *series, double rise);
void add_step(draw *series, double from_share, double size);
void add_pulses(draw *series, double height, double period);
void add_outliers(draw *series, double share, double size);

/* Sources that add 1 while on. Periods are Pareto, or exponential if alpha is 0. */
void add_on_off(draw *series, size_t sources, double alpha, double mean_on, double mean_off);

typedef struct {
    double (*length)(draw *series, double shape, double mean);
    double shape, mean;
} period_law;

/* Exponential if alpha is 0. */
double pareto_period(draw *series, double alpha, double mean);

/* Sources with any laws. They start long before the series, and so are only nearly stationary. */
void add_sources(draw *series, size_t sources, period_law on, period_law off);

/* M/G/inf: the sessions alive in each bin, with Pareto durations from `shortest` bins. */
void add_sessions(draw *series, double per_bin, double alpha, double shortest);

/* A level that is drawn anew, evenly from `levels`, after exponential times. */
void add_markov_level(draw *series, const double *levels, size_t count, double mean_stay);

/* x[t] += coefficient * x[t - lag], from the start on. */
void feed_back(draw *series, size_t lag, double coefficient);

/* Applies (1 - B)^-d, for innovations that are not Gaussian. */
void integrate_fractionally(draw *series, double d);

void exponentiate(draw *series, double factor);

/* Poisson counts with mean max(0, offset + gain x). */
void count_poisson(draw *series, double offset, double gain);

/* Turns counts into bytes: a packet has 64, or with a chance of 0.4 it has 1,500. */
void weigh_packets(draw *series);

#endif
