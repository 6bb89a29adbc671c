/* Numerical inversion of a Laplace transform. */
#ifndef SS_MODEL_LAPLACE_H
#define SS_MODEL_LAPLACE_H

#include <complex.h>
#include <stdint.h>

typedef struct {
    long double complex (*at)(const void *context, long double complex s);
    const void *context;
    /* The function is at most of the order of exp(-decay t), and the error, about 1e-10, shrinks
     * with that bound. The transform must hold to the right of -decay, but for s = 0. */
    double decay;
    uint32_t terms; /* about 40 for a smooth function, and more for one with sharp bends */
} ss_transform;

/* The function at t > 0 times exp(decay t), by the Euler method of Abate and Whitt (1995). */
double ss_invert_laplace(const ss_transform *transform, double t);

#endif
