#include "tail/pareto.h"

#define MAX_NEWTON_STEPS 100
/* Newton's method squares the error, so a step this small leaves about 1e-12. */
#define NEWTON_TOLERANCE 1e-6

/* The likelihood is greatest where the law's mean of ln(X / q) is the sample's. The start is the
 * continuous fit from q - 1/2 (Clauset, Shalizi and Newman 2009). */
static double discrete_alpha(double mean_log, double q)
{
    double alpha = 1 / (mean_log + 1 / (2 * q - 0.5));
    for (int32_t i = 0; i < MAX_NEWTON_STEPS; i++) {
        const ss_log_moments law = ss_zeta_log_moments(alpha, q);
        const double change = log(law.mean / mean_log) * law.mean / law.variance;
        alpha = fmax(alpha + change, alpha / 4);
        if (fabs(change) < NEWTON_TOLERANCE * alpha)
            break;
    }
    return alpha;
}

ss_pareto ss_pareto_fit_from(const ss_tail_sample *sample, double step, size_t first, double xmin,
                             double log_xmin)
{
    const ss_tail_point *point = &sample->points[first];
    ss_pareto law = {.xmin = xmin,
                     .log_xmin = log_xmin,
                     .step = step,
                     .n_tail = point->at_least,
                     .first = first};
    const double excess = point->excess + law.n_tail * (point->log_value - log_xmin);
    if (step == 0) {
        law.alpha = law.n_tail / excess;
        return law;
    }
    const double q = ss_pareto_steps(&law, xmin);
    law.alpha = discrete_alpha(excess / law.n_tail, q);
    law.zeta = ss_scaled_zeta(law.alpha, q);
    return law;
}

ss_pareto ss_pareto_fit(const ss_tail_sample *sample, double step, size_t first)
{
    const ss_tail_point *point = &sample->points[first];
    return ss_pareto_fit_from(sample, step, first, point->value, point->log_value);
}

double ss_pareto_standard_error(const ss_pareto *law)
{
    if (law->step == 0)
        return law->alpha / sqrt(law->n_tail);
    const double q = ss_pareto_steps(law, law->xmin);
    return 1 / sqrt(law->n_tail * ss_zeta_log_moments(law->alpha, q).variance);
}
