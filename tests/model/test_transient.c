#include "model/stations.h"
#include "model/transient.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_randist.h>
#include <math.h>

#define STATES 7

/* The distribution holds until the next call. */
static const ss_counts *after(ss_station station, uint64_t start, double time_s)
{
    static ss_counts states;
    ss_counts_free(&states);
    assert_ok(ss_transient(solved(station), start, time_s, &states, &error));
    return &states;
}

static void it_is_the_exponential_of_the_generator(void **state)
{
    (void)state;
    const double time_s = 0.8;
    double generator[STATES * STATES] = {0};
    double exponential[STATES * STATES];
    for (size_t n = 0; n < STATES; n++) { /* M/M/2/6/9 with rates 0.5 and 1.5 */
        double *diagonal = &generator[n * STATES + n];
        if (n + 1 < STATES)
            diagonal[0] -= diagonal[1] = 0.5 * (double)(9 - n) * time_s;
        if (n > 0)
            diagonal[0] -= diagonal[-1] = 1.5 * fmin((double)n, 2) * time_s;
    }
    gsl_matrix_view from = gsl_matrix_view_array(generator, STATES, STATES);
    gsl_matrix_view to = gsl_matrix_view_array(exponential, STATES, STATES);
    gsl_linalg_exponential_ss(&from.matrix, &to.matrix, GSL_PREC_DOUBLE);
    for (size_t start = 0; start < STATES; start++) {
        const ss_counts *states = after(station_of("M/M/2/6/9", 0.5, 1.5), start, time_s);
        for (size_t n = 0; n < STATES; n++)
            assert_near(ss_counts_at(states, (double)n), exponential[start * STATES + n], 1e-12);
    }
}

static void endless_servers_fill_as_a_poisson_variable(void **state)
{
    (void)state;
    const ss_counts *states = after(station_of("M/M/inf", 300, 2), 0, 0.4);
    for (unsigned n = 50; n < 130; n += 10)
        assert_close(ss_counts_at(states, n), gsl_ran_poisson_pdf(n, 150 * -expm1(-0.8)), 1e-9);
}

static void it_starts_where_told_and_ends_in_the_steady_state(void **state)
{
    (void)state;
    const ss_station station = station_of("M/M/1", 0.8, 1);
    assert_true(ss_counts_at(after(station, 40, 0), 40) == 1);
    assert_close(ss_counts_excess(after(station, 500, 100), 0).mean, 480, 1e-12);
    assert_close(ss_counts_excess(after(station, 40, 1e15), 0).mean, 4, 1e-8);
    assert_near(ss_counts_at(after(station_of("M/M/1/1", 1, 1), 0, 1e12), 1), 0.5, 1e-10);
}

static void an_unstable_queue_grows_at_the_excess_rate(void **state)
{
    (void)state;
    /* The idle time at the start adds 1 / (load - 1) in all. */
    assert_close(ss_counts_excess(after(station_of("M/M/1", 2, 1), 0, 500), 0).mean, 501, 1e-10);
}

static void what_cannot_be_followed_is_refused(void **state)
{
    (void)state;
    ss_counts states;
    assert_fails(ss_transient(solved(station_of("M/D/1", 1, 2)), 0, 1, &states, &error),
                 SELFSIM_BAD_ARGUMENT, "not of M/D/1");
    assert_fails(ss_transient(solved(station_of("M/M/1/3", 1, 2)), 4, 1, &states, &error),
                 SELFSIM_BAD_ARGUMENT, "cannot start");
    assert_fails(ss_transient(solved(station_of("M/M/1", 2, 1)), 0, 1e9, &states, &error),
                 SELFSIM_TOO_LARGE, "shorter time");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_the_exponential_of_the_generator),
        cmocka_unit_test(endless_servers_fill_as_a_poisson_variable),
        cmocka_unit_test(it_starts_where_told_and_ends_in_the_steady_state),
        cmocka_unit_test(an_unstable_queue_grows_at_the_excess_rate),
        cmocka_unit_test(what_cannot_be_followed_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
