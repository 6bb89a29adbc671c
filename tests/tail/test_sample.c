#include "samples.h"
#include "tail/sort.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

static void the_sort_agrees_with_gsl(void **state)
{
    (void)state;
    static const size_t sizes[] = {1, 32, 33, 1000, 30000};
    static const known_law laws[] = {LAW_PARETO, LAW_WEIBULL, LAW_UNIFORM, LAW_ZETA};
    for (size_t i = 0; i < SS_COUNT(sizes); i++) {
        for (size_t j = 0; j < SS_COUNT(laws); j++) {
            const size_t n = sizes[i];
            double *ours = values_of_law(laws[j], 0.3, i, n);
            double *theirs = values_of_law(laws[j], 0.3, i, n);
            ss_sort_positive(ours, scratch_memory(n, sizeof *ours), n);
            gsl_sort(theirs, 1, n);
            assert_memory_equal(ours, theirs, n * sizeof *ours);
        }
    }
}

static void counts_ties_zeros_and_negatives(void **state)
{
    (void)state;
    const double x[] = {4, 0, 2, -1, 8, 2, -0.0, 4, 2};
    ss_tail_sample sample = sample_of_values(x, SS_COUNT(x));
    assert_int_equal(sample.count, 3);
    assert_int_equal(sample.zeros, 2);
    assert_int_equal(sample.negatives, 1);
    assert_near(sample.points[0].at_least, 6, 0);
    assert_near(ss_tail_point_count(&sample.points[1]), 2, 0);
    assert_close(sample.points[0].excess, 4 * log(2), 1e-14);
    assert_near(sample.grid, 2, 0);
    assert_int_equal(ss_tail_sample_find(&sample, 2.5), 1);
    assert_int_equal(ss_tail_sample_find(&sample, 9), 3);
    ss_tail_sample_free(&sample);
}

static void finds_a_grid_in_any_unit_and_only_where_there_is_one(void **state)
{
    (void)state;
    static const double units[] = {1, 1000, 0.001, 1.0 / 3, 7e-200};
    for (size_t i = 0; i < SS_COUNT(units); i++) {
        double *x = values_of_law(LAW_ROUNDED_PARETO, 0.8, 1, 2000);
        for (size_t j = 0; j < 2000; j++)
            x[j] *= units[i];
        ss_tail_sample sample = sample_of_values(x, 2000);
        assert_close(sample.grid, units[i], 1e-14);
        assert_int_equal(sample.whole, units[i] >= 1);
        ss_tail_sample_free(&sample);
    }
    ss_tail_sample smooth = sample_of_law(LAW_PARETO, 1, 1, 50);
    assert_near(smooth.grid, 0, 0);
    ss_tail_sample_free(&smooth);
}

static void thinning_keeps_the_sums_at_every_group(void **state)
{
    (void)state;
    ss_tail_sample sample = sample_of_law(LAW_LOGNORMAL, 1, 1, 20000), thin;
    size_t kept = 0;
    assert_ok(ss_tail_sample_thin(&sample, 100, 777, &thin, &kept, &error));
    assert_between((double)thin.count, 600, 800); /* about 100 ln(20000 / 200) + 200 */
    assert_near(thin.points[kept].value, sample.points[777].value, 0);
    for (size_t i = 0; i < thin.count; i++) {
        const ss_tail_point *group = &thin.points[i];
        const ss_tail_point *point = &sample.points[ss_tail_sample_find(&sample, group->value)];
        assert_near(group->at_least, point->at_least, 0);
        assert_close(group->excess, point->excess, 1e-12);
        assert_true(ss_tail_point_count(group) <= fmax(1, group->at_least / 100 + 1e-9));
    }
    ss_tail_sample_free(&thin);
    ss_tail_sample_free(&sample);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sort_agrees_with_gsl),
        cmocka_unit_test(counts_ties_zeros_and_negatives),
        cmocka_unit_test(finds_a_grid_in_any_unit_and_only_where_there_is_one),
        cmocka_unit_test(thinning_keeps_the_sums_at_every_group),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
