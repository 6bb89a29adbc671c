/* Terms are added one by one until they vary slowly, and the rest by the Euler-Maclaurin formula.
 * With s = alpha + 1, the sum of (k / Q)^-s over k >= Q is
 *
 *     Q / alpha + 1/2 + sum over j of B(2j) / (2j)! * s (s + 1) ... (s + 2j - 2) / Q^(2j - 1). */
#include "tail/zeta.h"

#include "core/error.h"

#include <math.h>

/* A term this far below the first adds nothing, and neither do those after it. */
#define NEGLIGIBLE 1e-20

static const double bernoulli_over_factorial[] = {1.0 / 12, -1.0 / 720, 1.0 / 30240,
                                                  -1.0 / 1209600};

/* A function of s, with its first two derivatives. */
typedef struct {
    double value;
    double first;
    double second;
} jet;

/* f times (s + offset) / Q. */
static inline jet rise(jet f, double s_plus_offset, double inverse)
{
    return (jet){.value = f.value * s_plus_offset * inverse,
                 .first = (f.first * s_plus_offset + f.value) * inverse,
                 .second = (f.second * s_plus_offset + 2 * f.first) * inverse};
}

/* The formula above, over Q. */
static inline jet euler_maclaurin(double alpha, double start)
{
    const double inverse = 1 / start, reach = 1 / alpha;
    jet sum = {reach + inverse / 2, -reach * reach, 2 * reach * reach * reach};
    jet term = rise((jet){.value = inverse}, alpha + 1, inverse);
    for (size_t j = 0; j < SS_COUNT(bernoulli_over_factorial); j++) {
        sum.value += bernoulli_over_factorial[j] * term.value;
        sum.first += bernoulli_over_factorial[j] * term.first;
        sum.second += bernoulli_over_factorial[j] * term.second;
        const double next = alpha + 2 * (double)j + 2;
        term = rise(rise(term, next, inverse), next + 1, inverse);
    }
    return sum;
}

/* The sum of (k / q)^-s over k >= q, over q. Inlined, so that unused derivatives cost nothing. */
static inline __attribute__((always_inline)) jet zeta_jet(double alpha, double q)
{
    /* From here on, the first term that the formula leaves out is below 1e-12 of the sum. */
    const double smooth_from = 3 * alpha + 13;
    if (q >= smooth_from)
        return euler_maclaurin(alpha, q);
    jet sum = {0};
    double t = 0, term = 1 / q;
    int32_t k = 0;
    while (q + k < smooth_from) {
        sum.value += term;
        sum.first -= term * t;
        sum.second += term * t * t;
        t = log1p(++k / q);
        term = exp(-(alpha + 1) * t) / q;
        if (term * q < NEGLIGIBLE)
            return sum;
    }
    const jet rest = euler_maclaurin(alpha, q + k);
    const double weight = term * (q + k);
    sum.value += weight * rest.value;
    sum.first += weight * (rest.first - t * rest.value);
    sum.second += weight * (rest.second - 2 * t * rest.first + t * t * rest.value);
    return sum;
}

double ss_scaled_zeta(double alpha, double q)
{
    return zeta_jet(alpha, q).value;
}

ss_log_moments ss_zeta_log_moments(double alpha, double q)
{
    const jet zeta = zeta_jet(alpha, q);
    const double mean = -zeta.first / zeta.value;
    return (ss_log_moments){.mean = mean, .variance = zeta.second / zeta.value - mean * mean};
}
