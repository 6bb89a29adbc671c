/* The greatest common divisor. */
#ifndef SS_CORE_GCD_H
#define SS_CORE_GCD_H

#include <stdint.h>

/* With 0, it is the other number. One division is enough when `b` divides `a`. */
static inline uint64_t ss_gcd(uint64_t a, uint64_t b)
{
    while (b != 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

#endif
