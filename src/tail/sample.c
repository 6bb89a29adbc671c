#include "tail/sample.h"

#include "core/error.h"
#include "core/gcd.h"
#include "tail/sort.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Beyond this a double cannot hold every whole number. */
#define WHOLE_LIMIT 0x1p53
/* How far off a grid, in steps, rounding may put a value that is meant to be on it. */
#define GRID_TOLERANCE 1e-4
/* Past this many steps a double is too coarse to be off a grid by the tolerance. */
#define GRID_STEP_LIMIT 1e11

selfsim_status ss_tail_sample_reserve(ss_tail_sample *sample, size_t points, selfsim_error *error)
{
    sample->points = calloc(points + 1, sizeof *sample->points);
    sample->count = 0;
    return sample->points ? SELFSIM_OK : SS_NO_MEMORY(error);
}

void ss_tail_sample_free(ss_tail_sample *sample)
{
    free(sample->points);
    *sample = (ss_tail_sample){0};
}

double ss_tail_sample_log(const ss_tail_sample *sample, double value)
{
    /* The ratio keeps close values apart, whatever their unit, unless it underflows. */
    const double ratio = value / sample->largest;
    return ratio >= DBL_MIN ? log(ratio) : log(value) - log(sample->largest);
}

void ss_tail_sample_append_sorted(ss_tail_sample *sample, const double *x, size_t n)
{
    for (size_t first = 0, end = 0; first < n; first = end) {
        while (end < n && x[end] == x[first])
            end++;
        ss_tail_sample_append(sample, x[first], ss_tail_sample_log(sample, x[first]), 0,
                              (double)(end - first));
    }
}

void ss_tail_sample_finish(ss_tail_sample *sample)
{
    ss_tail_point above = sample->points[sample->count] = (ss_tail_point){0};
    for (size_t i = sample->count; i-- > 0;) {
        ss_tail_point *point = &sample->points[i];
        /* No term is negative, so nothing cancels. */
        point->excess = above.excess + above.at_least * (above.log_value - point->log_value) +
                        point->at_least * point->spread;
        point->at_least += above.at_least;
        above = *point;
    }
}

size_t ss_tail_sample_find(const ss_tail_sample *sample, double value)
{
    size_t low = 0, high = sample->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (sample->points[middle].value < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static size_t group_end(const ss_tail_sample *sample, double resolution, size_t keep, size_t first)
{
    const double least_left = sample->points[first].at_least * (1 - 1 / resolution);
    size_t end = first + 1;
    while (end < sample->count && end != keep && sample->points[end + 1].at_least >= least_left)
        end++;
    return end;
}

selfsim_status ss_tail_sample_thin(const ss_tail_sample *sample, double resolution, size_t keep,
                                   ss_tail_sample *thin, size_t *kept, selfsim_error *error)
{
    size_t groups = 0;
    for (size_t first = 0; first < sample->count; groups++)
        first = group_end(sample, resolution, keep, first);
    *thin = *sample;
    SS_TRY(ss_tail_sample_reserve(thin, groups, error));
    for (size_t first = 0, end; first < sample->count; first = end) {
        end = group_end(sample, resolution, keep, first);
        const ss_tail_point *least = &sample->points[first];
        const double count = least->at_least - sample->points[end].at_least;
        double sum = 0;
        for (const ss_tail_point *point = least; point < sample->points + end; point++)
            sum +=
                ss_tail_point_count(point) * (point->log_value - least->log_value + point->spread);
        if (first == keep)
            *kept = thin->count;
        ss_tail_sample_append(thin, least->value, least->log_value, sum / count, count);
    }
    ss_tail_sample_finish(thin);
    return SELFSIM_OK;
}

/* The greatest common divisor of the values, or 0 unless all are whole. */
static double whole_grid(const ss_tail_sample *sample)
{
    uint64_t divisor = 0;
    for (size_t i = 0; i < sample->count; i++) {
        const double value = sample->points[i].value;
        if (value > WHOLE_LIMIT || value != floor(value))
            return 0;
        if (divisor != 1)
            divisor = ss_gcd((uint64_t)value, divisor);
    }
    return (double)divisor;
}

/* The step of counts in another unit, such as 0.001, or 0. A grid matters only where neighbouring
 * places on it are taken, so the step is the least difference. Each value refines it. */
static double fractional_grid(const ss_tail_sample *sample)
{
    const ss_tail_point *points = sample->points;
    double step = points[0].value;
    for (size_t i = 1; i < sample->count; i++)
        if (points[i].value - points[i - 1].value < step)
            step = points[i].value - points[i - 1].value;
    if (sample->largest / step > GRID_STEP_LIMIT)
        return 0;
    for (size_t i = 0; i < sample->count; i++) {
        const double steps = points[i].value / step;
        if (fabs(steps - rint(steps)) > GRID_TOLERANCE)
            return 0;
        step = points[i].value / rint(steps);
    }
    return step;
}

/* Sorts the n positive values at x, and makes them the sample. */
static selfsim_status take_positives(ss_tail_sample *sample, double *x, size_t n,
                                     selfsim_error *error)
{
    SS_TRY(ss_tail_sample_reserve(sample, n, error));
    if (n == 0)
        return SELFSIM_OK;
    /* The points are not written yet, so their memory serves the sort. */
    ss_sort_positive(x, (double *)(void *)sample->points, n);
    sample->largest = x[n - 1];
    ss_tail_sample_append_sorted(sample, x, n);
    ss_tail_sample_finish(sample);
    sample->grid = whole_grid(sample);
    sample->whole = sample->grid > 0;
    if (!sample->whole)
        sample->grid = fractional_grid(sample);
    return SELFSIM_OK;
}

selfsim_status ss_tail_sample_of(const double *x, size_t n, ss_tail_sample *sample,
                                 selfsim_error *error)
{
    *sample = (ss_tail_sample){0};
    for (size_t i = 0; i < n; i++)
        if (!isfinite(x[i]))
            return SS_FAIL(error, SELFSIM_BAD_INPUT, "value %zu is not a finite number", i + 1);
    double *positives = calloc(n + 1, sizeof *positives);
    if (!positives)
        return SS_NO_MEMORY(error);
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        if (x[i] > 0)
            positives[count++] = x[i];
        sample->zeros += x[i] == 0;
        sample->negatives += x[i] < 0;
    }
    const selfsim_status status = take_positives(sample, positives, count, error);
    free(positives);
    return status;
}
