/* The Hurwitz zeta function, which normalises a discrete Pareto law. GSL's underflows on the steep
 * laws that a scan meets (1514^-4000), and has no derivatives for Newton's method. */
#ifndef SS_TAIL_ZETA_H
#define SS_TAIL_ZETA_H

/* q^alpha zeta(alpha + 1, q), for alpha > 0 and q >= 1. It tends to 1 / alpha as q grows. */
double ss_scaled_zeta(double alpha, double q);

typedef struct {
    double mean;
    double variance;
} ss_log_moments;

/* Of ln(X / q), where P(X = k) is in proportion to k^-(alpha + 1) for k = q, q + 1, ... */
ss_log_moments ss_zeta_log_moments(double alpha, double q);

#endif
