/* The bootstrap cannot give a verdict by itself. The scan moves xmin up until the tail is too short
 * to tell from Pareto, so exponential and lognormal samples often pass it. The rivals are therefore
 * also fitted to a wider part of the sample, where they have the data to show themselves. */
#include "tail/verdict.h"

/* Each test calls one true Pareto sample in a hundred something else. */
#define SIGNIFICANCE 0.01
/* ln 100: a likelihood ratio as strong as that level. */
#define DECISIVE 4.6
/* ln 10. */
#define STRONG 2.3
/* Stephens (1974): sqrt(n) times the distance of an exponential sample, as ln x is, from its own
 * fit exceeds this once in a hundred times. A scan or a grid only makes that rarer. */
#define CRITICAL_DISTANCE 1.308
/* Clauset, Shalizi and Newman (2009) find fits to fewer values unreliable. */
#define RELIABLE_TAIL 50
/* The wide part holds this many times the values of the tail, if the sample does. */
#define WIDE_FACTOR 10
/* A Pareto sample lacks this many values that its law expects once in e^7, or 1,100, times. */
#define MISSING_VALUES 7

/* Whether the values crowd against the largest, although the law expects many beyond it. */
static bool has_ceiling(const ss_tail_sample *sample, const ss_pareto *law)
{
    const ss_tail_point *top = &sample->points[sample->count - 1];
    const double log_room = -law->alpha * (0 - law->log_xmin);
    const double missing =
        law->n_tail *
        (law->step > 0 ? ss_pareto_survival(law, sample->largest, 0).above : exp(log_room));
    if (missing < MISSING_VALUES)
        return false;
    if (top->at_least >= SS_TAIL_MIN_VALUES)
        return top->at_least >= ss_tail_point_count(top - 1) / 2;
    /* Without a ceiling, the top ten values spread over about three times the mean spacing that the
     * next ten would give. Under one, they lie as close as any others. */
    const ss_tail_point *tenth = top;
    while (tenth->at_least < SS_TAIL_MIN_VALUES)
        tenth--;
    return law->step == 0 && law->alpha * tenth->excess / tenth->at_least < 0.1;
}

static bool is_too_far(const ss_tail_fit *fit)
{
    const selfsim_tail_result *result = &fit->result;
    const bool bootstrap_can_reject = 1 / ((double)fit->bootstrap + 1) <= SIGNIFICANCE;
    return bootstrap_can_reject
               ? result->p_value <= SIGNIFICANCE
               : result->ks_distance * sqrt((double)result->n_tail) > CRITICAL_DISTANCE;
}

static ss_tail_rivals fit_wide(const ss_tail_sample *sample, const ss_tail_rivals *tail)
{
    const ss_pareto *law = &tail->pareto;
    size_t first = law->first;
    while (first > 0 && sample->points[first].at_least < WIDE_FACTOR * law->n_tail)
        first--;
    if (first == law->first)
        return *tail;
    const ss_pareto wide = ss_pareto_fit(sample, law->step, first);
    return ss_tail_rivals_of(sample, &wide);
}

/* Whether an exponential law beats Pareto on the wide part, and its excesses are no more scattered
 * than that law's: their coefficient of variation is then 1, give or take 1 / sqrt(n). */
static bool falls_fast(const ss_tail_rivals *wide)
{
    const double step_share = wide->pareto.step / wide->mean_excess;
    const double limit = sqrt(1 + step_share) * (1 + 3 / sqrt(wide->pareto.n_tail));
    return wide->against_exponential.log_likelihood_ratio < -DECISIVE && wide->excess_cv <= limit;
}

static ss_tail_reason find_reason(const ss_tail_sample *sample, bool capped, const ss_tail_fit *fit)
{
    const ss_pareto *law = &fit->laws.pareto;
    if (has_ceiling(sample, law))
        return SS_TAIL_CEILING;
    const ss_tail_rivals wide = fit_wide(sample, &fit->laws);
    const bool beats_exponential = fit->result.exponential.log_likelihood_ratio > DECISIVE;
    if (!beats_exponential && falls_fast(&wide))
        return SS_TAIL_FALLS_FAST;
    if (capped)
        return SS_TAIL_CEILING;
    if (is_too_far(fit))
        return SS_TAIL_TOO_FAR;
    const bool bends = wide.against_lognormal.p_value <= SIGNIFICANCE;
    const double gain = bends ? ss_tail_wide_lognormal_gain(sample, law, &wide) : -INFINITY;
    if (fit->result.lognormal.p_value <= SIGNIFICANCE || gain > STRONG)
        return SS_TAIL_LOGNORMAL_BETTER;
    if (gain > -DECISIVE)
        return SS_TAIL_LOGNORMAL_AS_GOOD;
    if (law->n_tail < RELIABLE_TAIL)
        return SS_TAIL_TOO_FEW;
    return beats_exponential ? SS_TAIL_FITS : SS_TAIL_EXPONENTIAL_AS_GOOD;
}

void ss_tail_judge(const ss_tail_sample *sample, bool capped, ss_tail_fit *fit)
{
    static const selfsim_tail_verdict verdicts[] = {
        [SS_TAIL_FITS] = SELFSIM_TAIL_HEAVY,
        [SS_TAIL_CEILING] = SELFSIM_TAIL_BOUNDED,
        [SS_TAIL_FALLS_FAST] = SELFSIM_TAIL_LIGHT,
        [SS_TAIL_TOO_FAR] = SELFSIM_TAIL_NOT_PARETO,
        [SS_TAIL_LOGNORMAL_BETTER] = SELFSIM_TAIL_NOT_PARETO,
        [SS_TAIL_TOO_FEW] = SELFSIM_TAIL_INCONCLUSIVE,
        [SS_TAIL_EXPONENTIAL_AS_GOOD] = SELFSIM_TAIL_INCONCLUSIVE,
        [SS_TAIL_LOGNORMAL_AS_GOOD] = SELFSIM_TAIL_INCONCLUSIVE};
    selfsim_tail_result *result = &fit->result;
    fit->reason = find_reason(sample, capped, fit);
    result->verdict = verdicts[fit->reason];
    /* Taqqu, Willinger and Sherman (1997), for sources whose on or off periods have this tail. */
    const bool possible =
        result->verdict == SELFSIM_TAIL_HEAVY || result->verdict == SELFSIM_TAIL_INCONCLUSIVE;
    result->implied_h =
        possible && result->alpha > 1 && result->alpha < 2 ? (3 - result->alpha) / 2 : NAN;
}

const char *selfsim_tail_verdict_name(selfsim_tail_verdict verdict)
{
    switch (verdict) {
    case SELFSIM_TAIL_HEAVY:
        return "heavy";
    case SELFSIM_TAIL_NOT_PARETO:
        return "not-pareto";
    case SELFSIM_TAIL_LIGHT:
        return "light";
    case SELFSIM_TAIL_BOUNDED:
        return "bounded";
    default:
        return "inconclusive";
    }
}
