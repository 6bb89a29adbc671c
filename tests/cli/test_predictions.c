#include "support/support.h"

#include <math.h>

static const char *const unlimited_models[] = {"mm1",     "md1",    "mg1",
                                               "kingman", "norros", "multiscale"};

static double of_model(const json_t *row, const char *model, const char *key)
{
    return ss_get_number(row, text_of("models.%s.%s", model, key));
}

static const json_t *replay_generated(const char *process, const char *options)
{
    return run_json("selfsim generate %s --count 20k | selfsim replay - %s", process, options);
}

static void multiscale_follows_the_bellcore_trace_where_mm1_does_not(void **state)
{
    (void)state;
    const double mm1_ms[] = {0.1260, 0.3241, NAN, 1.260, NAN, 4.117, 8.067, 20.42};
    const json_t *tree =
        run_json("selfsim replay %s --utilization 0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9 --buffer inf",
                 shared_path("traces/BC-pAug89-100k.TL"));
    for (size_t i = 0; i < SS_COUNT(mm1_ms); i++) {
        const json_t *row = ss_get(tree, text_of("replay.%zu", i));
        assert_between(of_model(row, "multiscale", "mean_wait_s") /
                           ss_get_number(row, "mean_wait_s"),
                       1 / 1.5, 1.5);
        assert_true(of_model(row, "multiscale", "time_scale_s") > 0);
        if (!isnan(mm1_ms[i]))
            assert_close(1e3 * of_model(row, "mm1", "mean_wait_s"), mm1_ms[i], 5e-4);
    }
    assert_close(ss_get_number(tree, "replay.6.models.mm1.wait_factor"), 333.1 / 8.067, 1e-3);
    tree = run_json("selfsim replay %s --utilization 0.5 --buffer 100p",
                    shared_path("traces/BC-pAug89-100k.TL"));
    assert_close(ss_get_number(tree, "replay.0.models.mm1k.loss"), 3.9e-31, 0.02);
}

static void the_formulas_take_the_traces_own_moments(void **state)
{
    (void)state;
    /* The gaps sum to 9 s and their squares to 21; the sizes are 200 B, give or take a half. */
    const char *path = scratch_file("uneven.tl", "0 100\n1 300\n4 100\n5 300\n8 100\n9 300\n");
    const json_t *row =
        ss_get(run_json("selfsim replay %s --utilization 0.5 --buffer 600B", path), "replay.0");
    const double service_s = 0.75;
    const double gap_scv = 5 * 21 / 81.0 - 1;
    assert_close(of_model(row, "mm1", "mean_wait_s"), service_s, 1e-9);
    assert_close(of_model(row, "mm1", "mean_delay_s"), 2 * service_s, 1e-9);
    assert_close(of_model(row, "md1", "mean_wait_s"), service_s / 2, 1e-9);
    assert_close(of_model(row, "mg1", "mean_wait_s"), service_s * 1.25 / 2, 1e-9);
    assert_close(of_model(row, "kingman", "mean_wait_s"), service_s * (gap_scv + 0.25) / 2, 1e-9);
    assert_close(of_model(row, "mm1k", "loss"), 1 / 15.0, 1e-9); /* 600 B are 3 mean packets */
    assert_close(of_model(row, "mm1", "loss"), 1 / 8.0, 1e-9);
    assert_true(json_is_false(ss_get(row, "models.mm1k.loss_is_overflow")));
    assert_true(ss_get_flag(row, "models.mm1.loss_is_overflow"));
}

static void an_unlimited_buffer_loses_nothing(void **state)
{
    (void)state;
    const json_t *row =
        ss_get(replay_generated("poisson", "--utilization 0.6 --buffer inf"), "replay.0");
    assert_true(of_model(row, "mm1k", "mean_wait_s") == of_model(row, "mm1", "mean_wait_s"));
    for (size_t i = 0; i < SS_COUNT(unlimited_models); i++) {
        assert_true(of_model(row, unlimited_models[i], "loss") == 0);
        assert_between(of_model(row, unlimited_models[i], "wait_factor"), 0.3, 3);
    }
}

static void overload_is_marked_and_warned_of_once(void **state)
{
    (void)state;
    const json_t *tree = replay_generated("poisson", "--utilization 1,1.25 --buffer 200p");
    assert_true(has_warning(tree, "model_unstable"));
    assert_int_equal(json_array_size(ss_get(tree, "warnings")), 1);
    for (size_t i = 0; i < 2 * SS_COUNT(unlimited_models); i++) {
        const json_t *model =
            ss_get(tree, text_of("replay.%zu.models.%s", i % 2, unlimited_models[i / 2]));
        assert_true(ss_get_flag(model, "unstable") && json_is_null(ss_get(model, "mean_wait_s")));
    }
    assert_close(ss_get_number(tree, "replay.0.models.mm1k.loss"), 1 / 201.0, 1e-6);
    assert_close(ss_get_number(tree, "replay.1.models.mm1k.loss"), 0.2, 1e-6);
}

static void several_servers_get_their_own_formulas(void **state)
{
    (void)state;
    const json_t *row = ss_get(
        replay_generated("poisson", "--utilization 0.9 --servers 3 --buffer 20p"), "replay.0");
    assert_string_equal(ss_get_text(row, "models.mm1k.label"), "M/M/c/K");
    assert_close(of_model(row, "mm1k", "loss"), 0.0155309341417, 1e-6);
}

static void shuffled_packets_are_predicted_as_shuffled(void **state)
{
    (void)state;
    const json_t *plain =
        ss_get(replay_generated("onoff", "--utilization 0.8 --buffer inf"), "replay.0");
    const json_t *shuffled =
        ss_get(replay_generated("onoff", "--utilization 0.8 --buffer inf --shuffle"), "replay.0");
    assert_between(of_model(plain, "norros", "h"), 0.65, 1);
    assert_near(of_model(shuffled, "norros", "h"), 0.5, 0.1);
    assert_between(of_model(plain, "multiscale", "wait_factor"), 0.5, 2);
    assert_between(of_model(shuffled, "multiscale", "wait_factor"), 0.5, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(multiscale_follows_the_bellcore_trace_where_mm1_does_not),
        cmocka_unit_test(the_formulas_take_the_traces_own_moments),
        cmocka_unit_test(an_unlimited_buffer_loses_nothing),
        cmocka_unit_test(overload_is_marked_and_warned_of_once),
        cmocka_unit_test(several_servers_get_their_own_formulas),
        cmocka_unit_test(shuffled_packets_are_predicted_as_shuffled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
