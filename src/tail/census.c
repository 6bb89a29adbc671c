#include "tail/census.h"

#include "core/error.h"
#include "core/gcd.h"
#include "tail/sort.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The exponent of value + 1 and the leading bits of its fraction. */
static inline size_t cell_of(double value)
{
    const double shifted = value + 1;
    uint64_t bits;
    memcpy(&bits, &shifted, sizeof bits);
    const uint64_t cell_of_one = (uint64_t)(DBL_MAX_EXP - 1) << SS_CENSUS_CELL_BITS;
    return (size_t)((bits >> (DBL_MANT_DIG - 1 - SS_CENSUS_CELL_BITS)) - cell_of_one);
}

ss_census *ss_census_new(size_t keep)
{
    const size_t alignment = _Alignof(ss_census),
                 size = sizeof(ss_census) + 2 * keep * sizeof(double);
    ss_census *census = aligned_alloc(alignment, (size + alignment - 1) / alignment * alignment);
    if (census) {
        census->keep = keep;
        ss_census_clear(census);
    }
    return census;
}

void ss_census_clear(ss_census *census)
{
    census->kept_from = 1; /* cell 0 holds the zeros */
    census->kept_count = 0;
    memset(census->small_sizes, 0, sizeof census->small_sizes);
    for (size_t i = 0; i < SS_CENSUS_CELLS; i++)
        census->cells[i] = (ss_census_cell){.least = INT64_MAX};
}

/* Lets go of whole cells, from the lowest up, until at most `keep` values are kept. */
static void trim(ss_census *census)
{
    for (size_t left = census->kept_count; left > census->keep;)
        left -= (size_t)census->cells[census->kept_from++].count;
    size_t count = 0;
    for (size_t i = 0; i < census->kept_count; i++) {
        const double value = census->kept[i];
        census->kept[count] = value;
        count += cell_of(value) >= census->kept_from;
    }
    census->kept_count = count;
}

static inline void add(ss_census *census, int64_t value)
{
    const size_t index = cell_of((double)value);
    ss_census_cell *cell = &census->cells[index];
    cell->count++;
    cell->sum += (uint64_t)value;
    if (__builtin_expect(value < cell->least, 0))
        cell->least = value;
    if (__builtin_expect(value > cell->greatest, 0))
        cell->greatest = value;
    if (__builtin_expect(index >= census->kept_from, 0)) {
        census->kept[census->kept_count++] = (double)value;
        if (census->kept_count == 2 * census->keep)
            trim(census);
    }
}

void ss_census_add(ss_census *census, int64_t value)
{
    add(census, value);
}

void ss_census_add_gaps(ss_census *census, int64_t previous, const int64_t *times, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const int64_t time = times[i];
        add(census, time - previous);
        previous = time;
    }
}

void ss_census_add_sizes(ss_census *census, const uint32_t *sizes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (__builtin_expect(sizes[i] < SS_CENSUS_SMALL_SIZES, 1))
            census->small_sizes[sizes[i]]++;
        else
            add(census, sizes[i]);
    }
}

static double largest_value(const ss_census *census)
{
    for (size_t i = SS_CENSUS_CELLS; i-- > 0;)
        if (census->cells[i].count > 0)
            return (double)census->cells[i].greatest;
    size_t size = SS_CENSUS_SMALL_SIZES - 1;
    while (size > 0 && census->small_sizes[size] == 0)
        size--;
    return (double)size;
}

/* The greatest common divisor of all that is known of the values. */
static uint64_t common_step(const ss_census *census)
{
    uint64_t step = 0;
    for (size_t size = 1; size < SS_CENSUS_SMALL_SIZES; size++)
        if (census->small_sizes[size] > 0)
            step = ss_gcd(size, step);
    for (const ss_census_cell *cell = census->cells; cell < census->cells + SS_CENSUS_CELLS; cell++)
        if (cell->count > 0)
            step = ss_gcd(cell->sum,
                          ss_gcd((uint64_t)cell->greatest, ss_gcd((uint64_t)cell->least, step)));
    for (size_t i = 0; i < census->kept_count && step != 1; i++)
        step = ss_gcd((uint64_t)census->kept[i], step);
    return step;
}

static void append_cell(ss_tail_sample *sample, const ss_census_cell *cell)
{
    if (cell->count == 0)
        return;
    /* A cell is so narrow that the logarithm of its mean is its mean logarithm, to 2e-6. */
    const double least = (double)cell->least, count = (double)cell->count;
    const double above_least = (double)(cell->sum - cell->count * (uint64_t)cell->least);
    ss_tail_sample_append(sample, least, ss_tail_sample_log(sample, least),
                          log1p(above_least / (count * least)), count);
}

selfsim_status ss_census_sample(ss_census *census, double per_unit, ss_tail_sample *sample,
                                selfsim_error *error)
{
    trim(census);
    /* After that, the upper half of `kept` is free. */
    ss_sort_positive(census->kept, census->kept + census->keep, census->kept_count);
    *sample = (ss_tail_sample){.largest = largest_value(census),
                               .whole = true,
                               .zeros = census->cells[0].count + census->small_sizes[0]};
    SS_TRY(ss_tail_sample_reserve(
        sample, SS_CENSUS_SMALL_SIZES + census->kept_from + census->kept_count, error));
    for (int64_t size = 1; size < SS_CENSUS_SMALL_SIZES; size++) {
        const uint64_t count = census->small_sizes[size];
        append_cell(sample, &(ss_census_cell){count, count * (uint64_t)size, size, size});
    }
    for (size_t i = 1; i < census->kept_from; i++)
        append_cell(sample, &census->cells[i]);
    ss_tail_sample_append_sorted(sample, census->kept, census->kept_count);
    ss_tail_sample_finish(sample);

    for (size_t i = 0; i < sample->count; i++)
        sample->points[i].value /= per_unit;
    sample->largest /= per_unit;
    sample->grid = (double)common_step(census) / per_unit;
    return SELFSIM_OK;
}
