/* A full scan measures every candidate at every point, in quadratic time. This one gives the same
 * answer, because it skips only what two bounds rule out.
 *
 * From below: the distance is at least the difference at any one point. A point that ruled out one
 * candidate, its witness, usually rules out the next, so most candidates cost one look.
 *
 * From above: both survival functions fall, so between two points they differ by no more than
 * their values at those two allow. A stretch that cannot beat the largest difference so far is not
 * entered, which makes a whole distance cost about the square root of the number of points. */
#include "tail/scan.h"

/* More than rounding can make a computed survival function rise. */
#define ROUNDING_SLACK 1e-11

/* These four change the time only, never the result. */
#define STRONGER_WITNESS 1.2 /* once a candidate has lost, only this much more is looked for */
#define STRIDE_FACTOR 8      /* ever finer strides meet a near-best candidate early */
#define WITNESSES 16
#define BATCH 64

typedef struct {
    const ss_tail_sample *sample;
    const ss_pareto *law;
    double per_value; /* 1 / n_tail */
    double limit;   /* the question is whether the distance exceeds this; if infinite, what it is */
    double largest; /* the largest difference so far */
    size_t witness; /* where that is */
} search;

static search search_of(const ss_tail_sample *sample, const ss_pareto *law, double limit)
{
    return (search){.sample = sample, .law = law, .per_value = 1 / law->n_tail, .limit = limit};
}

/* Compares the law with the sample at a point, and returns the law's P(X >= x) there. */
static inline double look(search *state, size_t index)
{
    const ss_tail_point *point = &state->sample->points[index];
    const ss_survival law = ss_pareto_survival(state->law, point->value, point->log_value);
    double difference = fabs(law.at_least - point->at_least * state->per_value);
    if (point->spread == 0) {
        const double last_rank = point[1].at_least + (state->law->step == 0 ? 1 : 0);
        const double beyond = fabs(law.above - last_rank * state->per_value);
        difference = beyond > difference ? beyond : difference;
    }
    if (difference > state->largest) {
        state->largest = difference;
        state->witness = index;
    }
    return law.at_least;
}

/* The points strictly between two, with the law's P(X >= x) at those. */
typedef struct {
    size_t low;
    size_t high;
    double at_low;
    double at_high;
} stretch;

static inline double upper_bound(const search *state, stretch part)
{
    const ss_tail_point *points = state->sample->points;
    const double law_above = part.at_low - points[part.high].at_least * state->per_value;
    const double law_below = points[part.low + 1].at_least * state->per_value - part.at_high;
    return (law_above > law_below ? law_above : law_below) + ROUNDING_SLACK;
}

/* The least difference that is still worth finding. */
static inline double wanted(const search *state)
{
    if (isinf(state->limit))
        return state->largest;
    return state->largest > state->limit ? state->largest * STRONGER_WITNESS : state->limit;
}

/* Halves the stretches that may hold a wanted difference. They are taken a batch at a time, which
 * finds a large difference early, and leaves the processor few branches to guess. */
static void explore(search *state, const stretch *parts, size_t count)
{
    stretch halves[2 * BATCH];
    size_t made = 0;
    for (size_t i = 0; i < count; i++) {
        const stretch part = parts[i];
        const size_t middle = part.low + (part.high - part.low) / 2;
        const double at_middle = look(state, middle);
        halves[made++] = (stretch){part.low, middle, part.at_low, at_middle};
        halves[made++] = (stretch){middle, part.high, at_middle, part.at_high};
    }
    for (size_t next = 0; next < made;) {
        const double least = wanted(state);
        size_t kept = 0;
        for (; next < made && kept < BATCH; next++) {
            const stretch half = halves[kept] = halves[next];
            kept += (size_t)((half.high - half.low > 1) & (upper_bound(state, half) > least));
        }
        explore(state, halves, kept);
    }
}

static void explore_tail(search *state)
{
    const size_t first = state->law->first;
    const stretch tail = {first, state->sample->count, look(state, first), 0};
    explore(state, &tail, 1);
}

double ss_pareto_distance(const ss_tail_sample *sample, const ss_pareto *law)
{
    search state = search_of(sample, law, INFINITY);
    explore_tail(&state);
    return state.largest;
}

/* The distance of `law` if that is at most `limit`, and otherwise something above the limit. The
 * witnesses are kept with the latest first. */
static double distance_within(const ss_tail_sample *sample, const ss_pareto *law, double limit,
                              size_t witnesses[WITNESSES])
{
    search state = search_of(sample, law, limit);
    size_t tried = 0;
    for (; tried < WITNESSES && state.largest <= limit; tried++)
        look(&state, witnesses[tried] > law->first ? witnesses[tried] : law->first);
    if (state.largest <= limit)
        explore_tail(&state);
    if (state.largest <= limit) {
        state.limit = INFINITY;
        explore_tail(&state);
    }
    while (--tried > 0)
        witnesses[tried] = witnesses[tried - 1];
    witnesses[0] = state.witness;
    return state.largest;
}

bool ss_pareto_scan(const ss_tail_sample *sample, double step, ss_pareto *best, double *distance)
{
    if (!ss_pareto_can_fit(sample, 0))
        return false;
    *best = ss_pareto_fit(sample, step, 0);
    *distance = ss_pareto_distance(sample, best);
    size_t witnesses[WITNESSES] = {0};
    size_t stride = 1;
    while (stride * STRIDE_FACTOR < sample->count)
        stride *= STRIDE_FACTOR;
    for (; stride > 0; stride /= STRIDE_FACTOR) {
        for (size_t turn = 1, first = stride;
             first < sample->count && ss_pareto_can_fit(sample, first); turn++, first += stride) {
            if (turn % STRIDE_FACTOR == 0)
                continue; /* a longer stride came here */
            const ss_pareto law = ss_pareto_fit(sample, step, first);
            const double found = distance_within(sample, &law, *distance, witnesses);
            if (found < *distance || (found == *distance && first < best->first)) {
                *best = law;
                *distance = found;
            }
        }
    }
    return true;
}
