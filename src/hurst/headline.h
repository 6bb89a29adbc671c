/* The headline H, with its tests and its verdict. docs/hurst.md describes the method. */
#ifndef SS_HURST_HEADLINE_H
#define SS_HURST_HEADLINE_H

#include "hurst/average.h"
#include "hurst/estimator.h"
#include "hurst/findings.h"
#include "selfsim/hurst.h"

#define SS_MIN_HEADLINE_LENGTH 128
#define SS_MAX_LEVELS 20
#define SS_MAX_SEGMENTS 8

/* H from the frequencies that X^(m) keeps. */
typedef struct {
    size_t m;
    ss_interval estimate;
} ss_hurst_level;

typedef struct {
    size_t start, end; /* in bins, without the end */
    ss_interval estimate;
} ss_hurst_segment;

typedef enum {
    SS_NOT_RUN,
    SS_PASSED,
    SS_FAILED
} ss_outcome;

typedef struct {
    ss_outcome range, levels, segments, qu;
} ss_hurst_tests;

/* What decided the verdict. */
typedef enum {
    SS_ONLY_CYCLES, /* nothing is random, so there is no H */
    SS_ONLY_TREND,  /* likewise */
    SS_ABOVE_ONE,
    SS_NEAR_ONE,
    SS_RULED_BY_DRIFT,
    SS_PARTS_DIFFER,
    SS_NARROW_RANGE,
    SS_WIDE_INTERVAL,
    SS_UNCONFIRMED, /* a test failed, and the longest scales alone do not settle it */
    SS_ABOVE_HALF,
    SS_NEAR_HALF,
    SS_BELOW_HALF
} ss_ground;

typedef struct {
    ss_interval estimate; /* NaN if nothing in the series is random */
    selfsim_verdict verdict;
    ss_ground ground;
    ss_findings findings;

    ss_model_fit fit; /* the best of the models that were averaged */
    ss_range range;   /* of that fit, in cycles a bin */
    double octaves;   /* in that range */
    double inflation; /* what the errors were multiplied by, for misfit and for unlike parts */

    ss_hurst_tests tests;
    ss_hurst_level levels[SS_MAX_LEVELS];
    size_t level_count;
    ss_hurst_segment segments[SS_MAX_SEGMENTS];
    size_t segment_count;
    double segments_p; /* the chance of such a spread, were H the same in all */
    double qu_w;       /* after what was found is discounted */
} ss_headline;

/* `sample` needs its periodogram. Fails with SELFSIM_TOO_SHORT below SS_MIN_HEADLINE_LENGTH, not
 * counting outages. */
selfsim_status ss_headline_estimate(const ss_sample *sample, ss_headline *headline,
                                    selfsim_error *error);

/* Fails with SELFSIM_NO_RESULT, and says why, if the headline has no H. */
selfsim_status ss_headline_check(const ss_headline *headline, selfsim_error *error);

/* The same H without the tests. Fails as selfsim_hurst does. */
selfsim_status ss_headline_h(const double *x, size_t n, double *h, selfsim_error *error);

#endif
