#include "hurst/checks.h"

#include <math.h>

/* An H within this of 1/2 is not told from it, however narrow the interval: over three decades it
 * changes the variance by a factor of 2, which mild short memory can do as well. */
#define MARGIN 0.05

/* Short-range needs an interval that ends within this above 1/2, and twice this below. */
#define SHORT_RANGE_REACH 0.15

/* A power law is claimed only over a decade of time scales or more. */
#define MIN_OCTAVES 3.3

/* Above this H, only memory as long as the series itself could be stationary. */
#define FAR_ABOVE_ONE 1.2

/* Parts differ in kind if one is short-range, and the interval of another starts this far above. */
#define PARTS_GAP 0.15

static bool parts_differ(const ss_headline *headline)
{
    double least_top = INFINITY, most_bottom = -INFINITY;
    for (size_t i = 0; i < headline->segment_count; i++) {
        const ss_interval *part = &headline->segments[i].estimate;

        least_top = fmin(least_top, part->ci95[1]);
        most_bottom = fmax(most_bottom, part->ci95[0]);
    }
    return headline->tests.segments == SS_FAILED && least_top < 0.5 + SHORT_RANGE_REACH &&
           most_bottom > fmax(least_top, 0.5) + PARTS_GAP;
}

/* Whether drift holds more than half of the octaves that were fitted. */
static bool ruled_by_drift(const ss_headline *headline)
{
    const ss_model_power middle =
        ss_model_power_at(&headline->fit, sqrt(headline->range.low * headline->range.high));
    return middle.drift > middle.stationary;
}

/* After a failed test the fit's own finest scales are not trusted. Some aggregated series above
 * them must then be clearly on the same side of 1/2, and none may stay near 1/2. `side` is 1 for
 * above and -1 for below. */
static bool confirmed(const ss_headline *headline, double side)
{
    if (headline->tests.levels != SS_FAILED && headline->tests.qu != SS_FAILED)
        return true;
    bool found = false;
    for (size_t i = 0; i < headline->level_count; i++) {
        const ss_hurst_level *level = &headline->levels[i];
        if (0.5 / (double)level->m >= headline->range.high / M_SQRT2)
            continue;
        const double nearer = side * (level->estimate.ci95[side < 0] - 0.5);
        const double further = side * (level->estimate.ci95[side > 0] - 0.5);
        if (nearer < 0 && further < MARGIN + SHORT_RANGE_REACH)
            return false;
        found |= nearer > 0;
    }
    return found;
}

static ss_ground find_ground(const ss_headline *headline)
{
    const double h = headline->estimate.h;
    const double low = headline->estimate.ci95[0], high = headline->estimate.ci95[1];
    if (h >= 1)
        return low > 1 || h > FAR_ABOVE_ONE ? SS_ABOVE_ONE : SS_NEAR_ONE;
    if (ruled_by_drift(headline))
        return SS_RULED_BY_DRIFT;
    if (parts_differ(headline))
        return SS_PARTS_DIFFER;
    if (headline->tests.range == SS_FAILED)
        return SS_NARROW_RANGE;
    if (low > 0.5 && h >= 0.5 + MARGIN)
        return confirmed(headline, 1) ? SS_ABOVE_HALF : SS_UNCONFIRMED;
    if (high < 0.5 && h <= 0.5 - MARGIN)
        return confirmed(headline, -1) ? SS_BELOW_HALF : SS_UNCONFIRMED;
    if (low >= 0.5 - 2 * SHORT_RANGE_REACH && high <= 0.5 + SHORT_RANGE_REACH)
        return headline->tests.levels == SS_FAILED ? SS_UNCONFIRMED : SS_NEAR_HALF;
    return SS_WIDE_INTERVAL;
}

static selfsim_verdict verdict_on(ss_ground ground)
{
    switch (ground) {
    case SS_ONLY_TREND:
    case SS_ABOVE_ONE:
    case SS_RULED_BY_DRIFT:
    case SS_PARTS_DIFFER:
        return SELFSIM_NON_STATIONARY;
    case SS_ABOVE_HALF:
        return SELFSIM_LONG_RANGE;
    case SS_NEAR_HALF:
        return SELFSIM_SHORT_RANGE;
    case SS_BELOW_HALF:
        return SELFSIM_ANTI_PERSISTENT;
    default:
        return SELFSIM_INCONCLUSIVE;
    }
}

void ss_reach_verdict(ss_headline *headline)
{
    if (!isnan(headline->estimate.h)) {
        headline->tests.range = headline->octaves >= MIN_OCTAVES ? SS_PASSED : SS_FAILED;
        headline->ground = find_ground(headline);
    }
    headline->verdict = verdict_on(headline->ground);
}

const char *selfsim_verdict_name(selfsim_verdict verdict)
{
    static const char *const names[] = {[SELFSIM_INCONCLUSIVE] = "inconclusive",
                                        [SELFSIM_LONG_RANGE] = "long-range",
                                        [SELFSIM_SHORT_RANGE] = "short-range",
                                        [SELFSIM_ANTI_PERSISTENT] = "anti-persistent",
                                        [SELFSIM_NON_STATIONARY] = "non-stationary"};
    return names[(size_t)verdict < SS_COUNT(names) ? verdict : SELFSIM_INCONCLUSIVE];
}
