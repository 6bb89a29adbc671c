#include "selfsim/series.h"
#include "support/support.h"

#include <float.h>
#include <math.h>

static void takes_means_of_whole_blocks_in_place(void **state)
{
    (void)state;
    double x[] = {1, 2, 6, 4, 4, 7, 100};
    assert_ok(selfsim_aggregate(x, 7, 3, x, &error));
    assert_near(x[0], 3, 0);
    assert_near(x[1], 5, 0);
    assert_near(x[2], 6, 0);
    double huge[] = {DBL_MAX, DBL_MAX};
    assert_ok(selfsim_aggregate(huge, 2, 2, huge, &error));
    assert_close(huge[0], DBL_MAX, 1e-15);
}

static void refuses_and_leaves_the_output_alone(void **state)
{
    (void)state;
    const double x[] = {1, 2, NAN};
    double out[] = {7, 7, 7};
    assert_fails(selfsim_aggregate(x, 2, 0, out, &error), SELFSIM_BAD_ARGUMENT, "at least 1");
    assert_fails(selfsim_aggregate(x, 2, 3, out, &error), SELFSIM_TOO_SHORT, "block of 3");
    assert_fails(selfsim_aggregate(x, 3, 1, out, &error), SELFSIM_BAD_INPUT, "value 3");
    assert_near(out[0], 7, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(takes_means_of_whole_blocks_in_place),
        cmocka_unit_test(refuses_and_leaves_the_output_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
