#include "model/laplace.h"

#include <math.h>

#define AVERAGED_SUMS 14

double ss_invert_laplace(const ss_transform *transform, double t)
{
    /* The trapezoid rule errs by e^(-2 reach), and rounding errors grow by e^reach. */
    long double reach = 12.5L;
    if (fabsl(reach - transform->decay * t) < 0.25L)
        reach += 0.5L; /* keeps clear of s = 0, where a tail's transform is 0/0 */
    const long double real = reach / t - transform->decay;

    long double sum = creall(transform->at(transform->context, real)) / 2;
    long double average = 0;
    long double binomial = ldexpl(1, -AVERAGED_SUMS);
    for (uint32_t k = 1; k <= transform->terms + AVERAGED_SUMS; k++) {
        const long double term =
            creall(transform->at(transform->context, real + I * (k * acosl(-1) / t)));
        sum += k % 2 ? -term : term;
        if (k >= transform->terms) {
            const uint32_t j = k - transform->terms;
            average += binomial * sum;
            binomial *= (long double)(AVERAGED_SUMS - j) / (j + 1);
        }
    }
    return (double)(expl(reach) / t * average);
}
