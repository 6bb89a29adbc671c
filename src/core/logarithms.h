/* Arithmetic on numbers that are kept as their logarithms, lest they overflow. */
#ifndef SS_CORE_LOGARITHMS_H
#define SS_CORE_LOGARITHMS_H

#include <math.h>

/* log(e^a + e^b). Minus infinity stands for 0. */
static inline double ss_log_add(double a, double b)
{
    const double larger = fmax(a, b);
    return isinf(larger) ? larger : larger + log1p(exp(-fabs(a - b)));
}

#endif
