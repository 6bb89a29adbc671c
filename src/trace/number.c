#include "trace/number.h"

#include "selfsim/packets.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEPT_DIGITS = 19,       /* any 19 digits fit a uint64_t */
    PARTS_DIGITS = 15,      /* of SS_PARTS_PER_NS */
    EXPONENT_CAP = 1 << 28, /* beyond the length of any line, so capping changes no result */
    DECIDING_DIGITS = 768,  /* a value halfway between two doubles has no more digits than this */
    MOST_FIVES = 27         /* 5^27 < 2^63 */
};

static const uint64_t powers[KEPT_DIGITS + 1] = {1,
                                                 10,
                                                 100,
                                                 1000,
                                                 10000,
                                                 100000,
                                                 1000000,
                                                 10000000,
                                                 100000000,
                                                 1000000000,
                                                 10000000000,
                                                 100000000000,
                                                 1000000000000,
                                                 10000000000000,
                                                 100000000000000,
                                                 1000000000000000,
                                                 10000000000000000,
                                                 100000000000000000,
                                                 1000000000000000000,
                                                 10000000000000000000U};

/* digits * 10^exponent, and what did not fit. */
typedef struct {
    uint64_t digits;
    int64_t exponent;
    uint8_t next_digit; /* the first that was dropped */
    bool inexact;       /* a digit other than 0 was dropped */
    bool negative;
} decimal;

/* Appends a run of digits to `value`, which may wrap. Eight at a time, they are summed in pairs,
 * fours and eights within one word (Lemire, 2021). */
static inline const char *scan_digits(const char *at, const char *end, uint64_t *value)
{
    uint64_t sum = *value;
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    while (end - at >= 8) {
        uint64_t word;
        memcpy(&word, at, sizeof word);
        word ^= 0x3030303030303030;
        const uint64_t others = (word | (word + 0x7676767676767676)) & 0x8080808080808080;
        const size_t count = others ? (size_t)__builtin_ctzll(others) / 8 : 8;
        word = word << (32 - 4 * count) << (32 - 4 * count); /* zeros come before the digits */
        word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
        word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
        sum = sum * powers[count] + (uint32_t)(word * 10000 + (word >> 32));
        if (others) {
            *value = sum;
            return at + count;
        }
        at += 8;
    }
#endif
    for (; at < end && ss_is_digit(*at); at++)
        sum = sum * 10 + (uint64_t)(*at - '0');
    *value = sum;
    return at;
}

/* Reads again a mantissa that may have wrapped, and keeps its leading digits. */
static decimal keep_leading_digits(const char *at, const char *end, decimal wrapped)
{
    decimal number = {.exponent = wrapped.exponent, .negative = wrapped.negative};
    int64_t dropped = 0;
    for (; at < end; at++) {
        if (*at == '.')
            continue;
        const uint8_t digit = (uint8_t)(*at - '0');
        if (number.digits < powers[KEPT_DIGITS - 1]) {
            number.digits = number.digits * 10 + digit;
            continue;
        }
        if (dropped++ == 0)
            number.next_digit = digit;
        number.inexact |= digit != 0;
    }
    number.exponent += dropped;
    return number;
}

/* Adds an exponent such as "e-04" to `exponent`, if there is one. */
static inline const char *scan_exponent(const char *start, const char *end, int64_t *exponent)
{
    if (end - start < 2 || (*start | ' ') != 'e')
        return start;
    const bool negative = start[1] == '-';
    const char *const first = start + 1 + (negative || start[1] == '+');
    const char *at = first;
    int64_t value = 0;
    for (; at < end && ss_is_digit(*at); at++)
        value = value < EXPONENT_CAP ? value * 10 + (*at - '0') : value;
    *exponent += negative ? -value : value;
    return at == first ? start : at;
}

/* Returns the end of the number at `at`, or NULL if there is none. */
__attribute__((always_inline)) static inline const char *
scan_decimal(const char *at, const char *end, decimal *number)
{
    if (at == end)
        return NULL;
    *number = (decimal){.negative = *at == '-'};
    at += (*at == '-') | (*at == '+');
    const char *const first = at;
    /* Whole parts are mostly short, and one digit at a time is then the quicker way. */
    for (; at < end && ss_is_digit(*at); at++)
        number->digits = number->digits * 10 + (uint64_t)(*at - '0');
    ptrdiff_t count = at - first;
    if (at < end && *at == '.') {
        const char *const fraction = at + 1;
        at = scan_digits(fraction, end, &number->digits);
        number->exponent = fraction - at;
        count += at - fraction;
    }
    if (count == 0)
        return NULL;
    for (const char *zero = first; count > KEPT_DIGITS && (*zero == '0' || *zero == '.'); zero++)
        count -= *zero == '0';
    if (count > KEPT_DIGITS)
        *number = keep_leading_digits(first, at, *number);
    return scan_exponent(at, end, &number->exponent);
}

/* Splits |number| * 10^power into a whole and its parts. False if it is past the limit of times. */
static inline bool split(const decimal *number, int32_t power, uint64_t *whole, uint64_t *parts)
{
    const int64_t shift = number->digits ? number->exponent + power : 0;
    if (shift >= 0) {
        *parts = number->next_digit * powers[PARTS_DIGITS - 1];
        return shift <= KEPT_DIGITS &&
               !__builtin_mul_overflow(number->digits, powers[shift], whole) &&
               *whole < SELFSIM_TIME_LIMIT_NS;
    }
    const int64_t places = -shift;
    *whole = places <= KEPT_DIGITS ? number->digits / powers[places] : 0;
    const uint64_t rest = number->digits - (*whole ? *whole * powers[places] : 0);
    if (places <= PARTS_DIGITS)
        *parts = rest * powers[PARTS_DIGITS - places];
    else
        *parts = places - PARTS_DIGITS <= KEPT_DIGITS ? rest / powers[places - PARTS_DIGITS] : 0;
    return true;
}

ss_fault ss_text_to_fine_time(const char *text, size_t length, ss_scale unit, ss_fine_time *time)
{
    decimal number;
    if (length == 0 || scan_decimal(text, text + length, &number) != text + length)
        return SS_FAULT_NOT_NUMBER;
    uint64_t whole = 0, parts = 0;
    if (!split(&number, unit.power, &whole, &parts) ||
        __builtin_mul_overflow(whole, unit.factor, &whole) || whole >= SELFSIM_TIME_LIMIT_NS)
        return SS_FAULT_TIME_RANGE;
    parts *= unit.factor;
    ss_fine_time read = {(int64_t)(whole + parts / SS_PARTS_PER_NS),
                         (int64_t)(parts % SS_PARTS_PER_NS)};
    if (ss_round_time(read) >= SELFSIM_TIME_LIMIT_NS)
        return SS_FAULT_TIME_RANGE;
    if (number.negative)
        read = read.parts ? (ss_fine_time){-read.ns - 1, SS_PARTS_PER_NS - read.parts}
                          : (ss_fine_time){-read.ns, 0};
    *time = read;
    return SS_FAULT_NONE;
}

ss_fault ss_text_to_ns(const char *text, size_t length, ss_scale unit, int64_t *time_ns)
{
    ss_fine_time time;
    const ss_fault fault = ss_text_to_fine_time(text, length, unit, &time);
    if (!fault)
        *time_ns = ss_round_time(time);
    return fault;
}

ss_fault ss_text_to_size(const char *text, size_t length, uint32_t *size)
{
    decimal number;
    if (length == 0 || scan_decimal(text, text + length, &number) != text + length)
        return SS_FAULT_NOT_NUMBER;
    if (number.negative && number.digits)
        return SS_FAULT_NEGATIVE;
    uint64_t whole = 0, parts = 0;
    if (!split(&number, 0, &whole, &parts) || whole > UINT32_MAX)
        return SS_FAULT_SIZE_RANGE;
    if (parts || (number.digits && !whole))
        return SS_FAULT_FRACTION;
    *size = (uint32_t)whole;
    return SS_FAULT_NONE;
}

/* digits * 10^exponent is digits * 5^exponent * 2^exponent. In 128 bits the product is exact, and
 * the quotient has over 60 bits and a last one that stands for its remainder, so that converting
 * either to a double is the only rounding. */
static inline bool convert_quickly(const decimal *number, double *value)
{
#ifdef __SIZEOF_INT128__
    __extension__ typedef unsigned __int128 wide;
    const int64_t power = llabs(number->exponent), half = power / 2;
    if (number->inexact || power > MOST_FIVES)
        return false;
    const uint64_t fives = (powers[half] >> half) * (powers[power - half] >> (power - half));
    int64_t twos = number->exponent;
    if (number->exponent == 0 || number->digits == 0) {
        *value = (double)number->digits;
        return true;
    }
    if (number->exponent > 0) {
        *value = (double)((wide)number->digits * fives);
    } else {
        const int32_t shift = 62 + __builtin_clzll(number->digits) - __builtin_clzll(fives);
        const wide dividend = (wide)number->digits << shift;
        const uint64_t quotient = (uint64_t)(dividend / fives);
        *value = (double)(int64_t)(quotient | (quotient * fives != (uint64_t)dividend));
        twos -= shift;
    }
    const union {
        uint64_t bits;
        double value;
    } scale = {(uint64_t)(twos + DBL_MAX_EXP - 1) << (DBL_MANT_DIG - 1)};
    *value *= scale.value; /* as ldexp does, without the call */
    return true;
#else
    (void)number;
    (void)value;
    return false;
#endif
}

/* strtod is given the digits without their point, which is all that a locale could change. */
static double convert_slowly(const char *at, const char *end)
{
    char text[DECIDING_DIGITS + 32];
    size_t length = 0;
    int64_t exponent = 0;
    bool in_fraction = false, more = false;
    for (; at < end && (*at | ' ') != 'e'; at++) {
        in_fraction |= *at == '.';
        if (!ss_is_digit(*at))
            continue;
        exponent -= in_fraction;
        if (length == DECIDING_DIGITS) {
            exponent++;
            more |= *at != '0';
        } else if (length || *at != '0') {
            text[length++] = *at;
        }
    }
    scan_exponent(at, end, &exponent);
    snprintf(text + length, sizeof text - length, "%de%lld", more, (long long)exponent - 1);
    return strtod(text, NULL);
}

static inline double convert(const decimal *number, const char *text, const char *end)
{
    double value;
    if (!convert_quickly(number, &value))
        value = convert_slowly(text, end);
    return copysign(value, 0.5 - number->negative); /* no branch: signs are unpredictable */
}

const char *ss_scan_double(const char *text, const char *end, double *value)
{
    decimal number;
    end = scan_decimal(text, end, &number);
    if (!end)
        return NULL;
    *value = convert(&number, text, end);
    return isfinite(*value) ? end : NULL;
}

ss_fault ss_text_to_double(const char *text, size_t length, double *value)
{
    decimal number;
    if (length == 0 || scan_decimal(text, text + length, &number) != text + length)
        return SS_FAULT_NOT_NUMBER;
    const double read = convert(&number, text, text + length);
    if (!isfinite(read))
        return SS_FAULT_VALUE_RANGE;
    *value = read;
    return SS_FAULT_NONE;
}
