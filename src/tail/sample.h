/* A sample in the form that every part of a tail fit reads: its distinct positive values in rising
 * order, with sums from the top, so that a fit from any of them on costs O(1). */
#ifndef SS_TAIL_SAMPLE_H
#define SS_TAIL_SAMPLE_H

#include "selfsim/status.h"

/* Equal values, or a group of nearly equal ones. Counts are doubles, and exact up to 2^53. */
typedef struct {
    double value;     /* the least of them */
    double log_value; /* ln(value / the sample's largest) */
    double spread;    /* their mean of ln(x / value): above 0 for a group only */
    double at_least;  /* how many values lie here or higher */
    double excess;    /* the sum of ln(x / value) over those */
} ss_tail_point;

/* Starts as {0}. */
typedef struct {
    ss_tail_point *points; /* `count` of them, and then one of zeros */
    size_t count;
    double largest;
    double grid; /* every value is a whole multiple of this; 0 if there is no such step */
    bool whole;  /* the values are whole numbers, or were counted in whole units */
    uint64_t zeros;
    uint64_t negatives;
} ss_tail_sample;

/* Fails with SELFSIM_BAD_INPUT if a value is not finite. */
selfsim_status ss_tail_sample_of(const double *x, size_t n, ss_tail_sample *sample,
                                 selfsim_error *error);

/* A copy in which neighbours are grouped, each group with at most 1 / resolution of the values from
 * it on. The point `keep` starts a group, whose place goes to `kept`. */
selfsim_status ss_tail_sample_thin(const ss_tail_sample *sample, double resolution, size_t keep,
                                   ss_tail_sample *thin, size_t *kept, selfsim_error *error);

/* The first point whose value is at least `value`, or sample->count. */
size_t ss_tail_sample_find(const ss_tail_sample *sample, double value);

/* Leaves the sample as {0}. */
void ss_tail_sample_free(ss_tail_sample *sample);

/* Building one: reserve room for the points, append them in rising order, and finish. */
selfsim_status ss_tail_sample_reserve(ss_tail_sample *sample, size_t points, selfsim_error *error);
void ss_tail_sample_finish(ss_tail_sample *sample);

static inline void ss_tail_sample_append(ss_tail_sample *sample, double value, double log_value,
                                         double spread, double count)
{
    sample->points[sample->count++] = (ss_tail_point){
        .value = value, .log_value = log_value, .spread = spread, .at_least = count};
}

/* Appends rising positive values. Needs sample->largest. */
void ss_tail_sample_append_sorted(ss_tail_sample *sample, const double *x, size_t n);

/* The log_value of `value`. */
double ss_tail_sample_log(const ss_tail_sample *sample, double value);

/* How many values a point of a finished sample stands for. */
static inline double ss_tail_point_count(const ss_tail_point *point)
{
    return point[0].at_least - point[1].at_least;
}

#endif
