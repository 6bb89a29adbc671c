#include "samples.h"
#include "tail/rivals.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_zeta.h>

typedef struct {
    ss_tail_sample sample;
    ss_pareto law;
    ss_tail_rivals rivals;
    double mu;
    double sigma;
} fitted;

static fitted fit_from(ss_tail_sample sample, double step, double xmin)
{
    fitted fit = {.sample = sample};
    fit.law = ss_pareto_fit(&sample, step, ss_tail_sample_find(&sample, xmin));
    fit.rivals = ss_tail_rivals_of(&sample, &fit.law);
    const double variance = 1 / (2 * fit.rivals.lognormal.bend);
    fit.mu = log(fit.law.xmin) - fit.rivals.lognormal.slope * variance;
    fit.sigma = sqrt(variance);
    return fit;
}

/* The log-likelihoods of the tail, from GSL's densities. */
static double pareto_likelihood(const fitted *fit)
{
    const ss_pareto *law = &fit->law;
    double sum = 0;
    for (const ss_tail_point *point = fit->sample.points + law->first; point->at_least > 0; point++)
        sum += ss_tail_point_count(point) *
               log(law->step > 0 ? pow(point->value, -law->alpha - 1) /
                                       gsl_sf_hzeta(law->alpha + 1, law->xmin)
                                 : gsl_ran_pareto_pdf(point->value, law->alpha, law->xmin));
    return sum;
}

static double exponential_likelihood(const fitted *fit)
{
    const ss_pareto *law = &fit->law;
    const ss_tail_point *first = fit->sample.points + law->first;
    double mean = 0, sum = 0;
    for (const ss_tail_point *point = first; point->at_least > 0; point++)
        mean += ss_tail_point_count(point) * (point->value - law->xmin) / law->n_tail;
    for (const ss_tail_point *point = first; point->at_least > 0; point++) {
        const double excess = point->value - law->xmin;
        sum += ss_tail_point_count(point) *
               log(law->step > 0 ? gsl_ran_geometric_pdf((unsigned)excess + 1, 1 / (1 + mean))
                                 : gsl_ran_exponential_pdf(excess, mean));
    }
    return sum;
}

static double lognormal_mass(const fitted *fit, double from, double mu, double sigma)
{
    if (fit->law.step == 0)
        return gsl_cdf_lognormal_Q(from, mu, sigma);
    double mass = gsl_cdf_lognormal_Q(from + 4999.5, mu, sigma);
    for (int32_t k = 0; k < 5000; k++)
        mass += gsl_ran_lognormal_pdf(from + k, mu, sigma);
    return mass;
}

static double lognormal_likelihood(const fitted *fit, double mu, double sigma)
{
    double sum = -fit->law.n_tail * log(lognormal_mass(fit, fit->law.xmin, mu, sigma));
    for (const ss_tail_point *point = fit->sample.points + fit->law.first; point->at_least > 0;
         point++)
        sum += ss_tail_point_count(point) * log(gsl_ran_lognormal_pdf(point->value, mu, sigma));
    return sum;
}

static void check_against_gsl(fitted fit)
{
    const double pareto = pareto_likelihood(&fit);
    const double peak = lognormal_likelihood(&fit, fit.mu, fit.sigma);
    assert_near(fit.rivals.against_exponential.log_likelihood_ratio,
                pareto - exponential_likelihood(&fit), 1e-6);
    assert_near(fit.rivals.against_lognormal.log_likelihood_ratio, pareto - peak, 1e-4);
    for (int32_t i = 0; i < 8; i++)
        assert_true(peak > lognormal_likelihood(&fit, fit.mu + 1e-3 * cos(i * 0.785),
                                                fit.sigma + 1e-3 * sin(i * 0.785)));
    const double from = fit.law.xmin;
    assert_close(exp(ss_lognormal_log_survival(&fit.rivals.lognormal, log(2))),
                 lognormal_mass(&fit, 2 * from, fit.mu, fit.sigma) /
                     lognormal_mass(&fit, from, fit.mu, fit.sigma),
                 1e-6);
    ss_tail_sample_free(&fit.sample);
}

static void the_rivals_have_the_greatest_likelihood(void **state)
{
    (void)state;
    check_against_gsl(fit_from(sample_of_law(LAW_LOGNORMAL, 1, 1, 3000), 0, 0));
    check_against_gsl(fit_from(sample_of_law(LAW_LOGNORMAL, 2, 1, 3000), 0, 5));
    check_against_gsl(fit_from(sample_of_law(LAW_UNIFORM, 1, 1, 3000), 0, 0.5));
    check_against_gsl(fit_from(sample_of_law(LAW_ROUNDED_LOGNORMAL, 1.5, 1, 3000), 1, 1));
    check_against_gsl(fit_from(sample_of_law(LAW_ROUNDED_LOGNORMAL, 1, 1, 3000), 1, 40));
    check_against_gsl(fit_from(sample_of_law(LAW_POISSON, 1, 1, 3000), 1, 1));
    check_against_gsl(fit_from(sample_of_law(LAW_POISSON, 300, 1, 3000), 1, 1));
}

static void each_law_wins_on_its_own_samples(void **state)
{
    (void)state;
    fitted fit = fit_from(sample_of_law(LAW_LOGNORMAL, 2, 1, 50000), 0, 1);
    assert_near(fit.mu, 0, 0.15);
    assert_near(fit.sigma, 2, 0.05);
    assert_true(fit.rivals.against_lognormal.p_value < 1e-9);
    ss_tail_sample_free(&fit.sample);

    fit = fit_from(sample_of_law(LAW_EXPONENTIAL, 4, 1, 20000), 0, 2);
    assert_close(fit.rivals.rate, 0.25, 0.03);
    assert_true(fit.rivals.against_exponential.normalized_ratio < -10);
    ss_tail_sample_free(&fit.sample);

    fit = fit_from(sample_of_law(LAW_PARETO, 2.5, 1, 20000), 0, 0);
    assert_true(fit.rivals.against_exponential.normalized_ratio > 3);
    ss_tail_sample_free(&fit.sample);
}

static void the_lognormal_test_has_its_stated_size(void **state)
{
    (void)state;
    int32_t rejected = 0;
    for (uint64_t seed = 1; seed <= 500; seed++) {
        fitted fit = fit_from(sample_of_law(LAW_PARETO, 1.5, seed, 1000), 0, 0);
        rejected += fit.rivals.against_lognormal.p_value <= 0.1;
        ss_tail_sample_free(&fit.sample);
    }
    assert_between(rejected, 30, 75); /* 50, give or take 7 */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rivals_have_the_greatest_likelihood),
        cmocka_unit_test(each_law_wins_on_its_own_samples),
        cmocka_unit_test(the_lognormal_test_has_its_stated_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
