/* A lognormal law cut off below xmin. With t = ln(x / xmin), its density is in proportion to
 * exp(-slope t - bend t^2) / x, so a bend of 0 is the Pareto law with alpha = slope. A discrete law
 * has these weights on the grid (Bi, Faloutsos and Korn 2001). */
#ifndef SS_TAIL_LOGNORMAL_H
#define SS_TAIL_LOGNORMAL_H

typedef struct {
    double slope;
    double bend;     /* 1 / (2 sigma^2) */
    double start;    /* xmin in steps of the grid, or 0 for a continuous law */
    double log_mass; /* of the weights; a density is exp(-(slope + 1) t - bend t^2 - this) / xmin */
} ss_lognormal;

/* The law of greatest likelihood for a tail with this mean and variance of t, both above 0, and
 * this Pareto fit. It is that fit, with a bend of 0, if no bend does better. */
ss_lognormal ss_lognormal_fit(double mean, double variance, double start, double alpha);

/* ln P(X >= x) at t = ln(x / xmin). */
double ss_lognormal_log_survival(const ss_lognormal *law, double t);

#endif
