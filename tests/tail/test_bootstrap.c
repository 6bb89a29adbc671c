#include "core/random.h"
#include "samples.h"
#include "tail/bootstrap.h"
#include "tail/scan.h"

static ss_tail_goodness goodness_of(const ss_tail_sample *sample, const ss_pareto *law,
                                    selfsim_tail_options options)
{
    ss_tail_goodness goodness;
    assert_ok(ss_tail_bootstrap(sample, law, &options, &goodness, &error));
    return goodness;
}

/* The paper's bootstrap as it stands: every value is drawn, and none is grouped. */
static double plain_p_value(const ss_tail_sample *sample, const ss_pareto *law, int32_t trials)
{
    const size_t n = sample->count; /* no ties */
    const double observed = ss_pareto_distance(sample, law);
    double *x = scratch_memory(n, sizeof *x);
    ss_random random = ss_random_seeded(99, 0);
    int32_t as_far = 0;
    for (int32_t trial = 0; trial < trials; trial++) {
        for (size_t i = 0; i < n; i++) {
            const size_t pick = ss_random_below(&random, n);
            x[i] = pick < law->first ? sample->points[pick].value
                                     : law->xmin * pow(ss_random_uniform(&random), -1 / law->alpha);
        }
        ss_tail_sample synthetic = sample_of_values(x, n);
        ss_pareto fit;
        double distance = NAN;
        assert_true(ss_pareto_scan(&synthetic, 0, &fit, &distance));
        as_far += distance >= observed;
        ss_tail_sample_free(&synthetic);
    }
    return (double)as_far / trials;
}

static void agrees_with_drawing_every_value(void **state)
{
    (void)state;
    static const size_t sizes[] = {200, 1500};
    for (size_t i = 0; i < SS_COUNT(sizes); i++) {
        ss_tail_sample sample = sample_of_law(LAW_SPLICED, 1.5, 2, sizes[i]);
        ss_pareto law;
        double distance;
        assert_true(ss_pareto_scan(&sample, 0, &law, &distance));
        const double expected = plain_p_value(&sample, &law, 500);
        assert_between(expected, 0.1, 0.9);
        const selfsim_tail_options options = {.bootstrap = 500};
        assert_near(goodness_of(&sample, &law, options).p_value, expected, 0.09);
        ss_tail_sample_free(&sample);
    }
}

/* With one synthetic sample, the data should be the nearer to its fit half of the time. */
static void check_fair(known_law kind, double step, size_t n, double xmin)
{
    enum {
        RUNS = 300
    };
    int32_t nearer = 0;
    double *x = scratch_memory(n, sizeof *x);
    for (uint64_t seed = 1; seed <= RUNS; seed++) {
        draw_law(kind, 1.2, seed, x, n);
        ss_tail_sample sample = sample_of_values(x, n);
        ss_pareto law = ss_pareto_fit(&sample, step, 0);
        double distance;
        if (xmin == 0)
            assert_true(ss_pareto_scan(&sample, step, &law, &distance));
        const selfsim_tail_options options = {
            .bootstrap = 1, .xmin = xmin, .seed = seed, .threads = 1};
        nearer += goodness_of(&sample, &law, options).p_value == 1;
        ss_tail_sample_free(&sample);
    }
    assert_between(nearer, 124, 176); /* three standard deviations */
}

static void true_laws_lie_as_far_as_synthetic_ones(void **state)
{
    (void)state;
    check_fair(LAW_PARETO, 0, 3000, 0);
    check_fair(LAW_PARETO, 0, 3000, 1);
    check_fair(LAW_ZETA, 1, 150, 0);
    check_fair(LAW_ZETA, 1, 3000, 0);
    check_fair(LAW_ZETA, 1, 3000, 1);
}

static void rejects_another_law(void **state)
{
    (void)state;
    ss_tail_sample sample = sample_of_law(LAW_LOGNORMAL, 1, 1, 2000);
    const ss_pareto law = ss_pareto_fit(&sample, 0, 1000);
    const ss_tail_goodness goodness =
        goodness_of(&sample, &law, (selfsim_tail_options){.bootstrap = 199, .xmin = law.xmin});
    assert_int_equal(goodness.samples, 199);
    assert_near(goodness.p_value, 0.005, 1e-15);
    ss_tail_sample_free(&sample);
}

static void depends_on_the_seed_and_not_on_threads(void **state)
{
    (void)state;
    ss_tail_sample sample = sample_of_law(LAW_ZETA, 1.2, 1, 2000);
    const ss_pareto law = ss_pareto_fit(&sample, 1, 1);
    selfsim_tail_options options = {.bootstrap = 61, .seed = 5, .threads = 1};
    const ss_tail_goodness first = goodness_of(&sample, &law, options);
    for (options.threads = 2; options.threads <= 7; options.threads += 5) {
        const ss_tail_goodness again = goodness_of(&sample, &law, options);
        assert_near(again.p_value, first.p_value, 0);
        assert_near(again.log_margin, first.log_margin, 0);
    }
    options.seed++;
    assert_true(goodness_of(&sample, &law, options).log_margin != first.log_margin);
    ss_tail_sample_free(&sample);
}

/* With xmin fixed, the spread of alpha is known: that checks the counts that are drawn. */
static void draws_samples_of_more_than_2_to_the_32_values(void **state)
{
    (void)state;
    for (int32_t step = 0; step <= 1; step++) {
        ss_tail_sample sample = sample_of_law(LAW_ZETA, 1.2, 1, 1000);
        for (size_t i = 0; i < sample.count; i++)
            sample.points[i].at_least = 1e7 * ss_tail_point_count(&sample.points[i]);
        ss_tail_sample_finish(&sample);
        const ss_pareto law = ss_pareto_fit(&sample, step, 0);
        const ss_tail_goodness goodness =
            goodness_of(&sample, &law, (selfsim_tail_options){.bootstrap = 60, .xmin = 1});
        assert_near(law.n_tail, 1e10, 0);
        assert_close(goodness.log_margin, 1.96 * ss_pareto_standard_error(&law) / law.alpha, 0.35);
        ss_tail_sample_free(&sample);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_drawing_every_value),
        cmocka_unit_test(true_laws_lie_as_far_as_synthetic_ones),
        cmocka_unit_test(rejects_another_law),
        cmocka_unit_test(depends_on_the_seed_and_not_on_threads),
        cmocka_unit_test(draws_samples_of_more_than_2_to_the_32_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
