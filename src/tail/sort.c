/* A radix sort from the top: the bits of positive doubles are ordered as their values are. Each
 * level spreads the range that is really there over its buckets. A million values take two or
 * three levels, where qsort would take longer than the whole fit. */
#include "tail/sort.h"

#include <stdint.h>
#include <string.h>

#define MAX_BUCKET_BITS 11
#define INSERTION_LIMIT 32

static uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static int32_t bit_length(uint64_t value)
{
    return 64 - __builtin_clzll(value);
}

static void insertion_sort(double *x, size_t n)
{
    for (size_t i = 1; i < n; i++) {
        const double value = x[i];
        size_t place = i;
        for (; place > 0 && x[place - 1] > value; place--)
            x[place] = x[place - 1];
        x[place] = value;
    }
}

void ss_sort_positive(double *x, double *scratch, size_t n)
{
    if (n <= INSERTION_LIMIT) {
        insertion_sort(x, n);
        return;
    }
    uint64_t low = UINT64_MAX, high = 0;
    for (size_t i = 0; i < n; i++) {
        const uint64_t key = bits_of(x[i]);
        low = key < low ? key : low;
        high = key > high ? key : high;
    }
    if (low == high)
        return;
    const int32_t bucket_bits = bit_length(n) < MAX_BUCKET_BITS ? bit_length(n) : MAX_BUCKET_BITS;
    const int32_t spare_bits = bit_length(high - low) - bucket_bits;
    const int32_t shift = spare_bits > 0 ? spare_bits : 0;
    const size_t buckets = (size_t)((high - low) >> shift) + 1;

    size_t next[((size_t)1 << MAX_BUCKET_BITS) + 1];
    memset(next, 0, (buckets + 1) * sizeof *next);
    for (size_t i = 0; i < n; i++)
        next[((bits_of(x[i]) - low) >> shift) + 1]++;
    for (size_t bucket = 1; bucket < buckets; bucket++)
        next[bucket] += next[bucket - 1];
    for (size_t i = 0; i < n; i++)
        scratch[next[(bits_of(x[i]) - low) >> shift]++] = x[i];
    memcpy(x, scratch, n * sizeof *x);
    for (size_t bucket = 0, start = 0; bucket < buckets; start = next[bucket++])
        if (next[bucket] - start > 1)
            ss_sort_positive(x + start, scratch, next[bucket] - start);
}
