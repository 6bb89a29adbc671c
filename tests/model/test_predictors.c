#include "core/random.h"
#include "core/stream.h"
#include "generate/noise.h"
#include "model/history.h"
#include "model/multiscale.h"
#include "model/norros.h"
#include "support/support.h"

#include <math.h>

#define PACKETS 200000

static int64_t times_ns[PACKETS];
static uint32_t sizes[PACKETS];

/* Poisson arrivals at 1000 a second with exponential sizes, on a clock of `tick_ns`. */
static selfsim_batch poisson_trace(int64_t tick_ns)
{
    ss_random random = ss_random_seeded(7, 0);
    double now_ns = -5e9;
    for (size_t i = 0; i < PACKETS; i++) {
        now_ns -= 1e6 * log(ss_random_uniform(&random));
        times_ns[i] = (int64_t)now_ns / tick_ns * tick_ns;
        sizes[i] = (uint32_t)ceil(-500 * log(ss_random_uniform(&random)));
    }
    return (selfsim_batch){times_ns, sizes, PACKETS, NULL};
}

static void the_history_is_exact_near_and_close_far(void **state)
{
    (void)state;
    const selfsim_batch trace = poisson_trace(2000000);
    const int64_t windows_ns[] = {0, 2000000, 3000000000, 20000000000, 150000000000, INT64_MAX};
    ss_history *history = scratch_memory(1, sizeof *history);
    const size_t step = 9973;
    for (size_t end = step; end < PACKETS; end += step) {
        const selfsim_batch part = ss_batch_slice(&trace, end - step, step);
        ss_history_add(history, &part);
        uint64_t found[SS_COUNT(windows_ns)];
        ss_history_look_back(history, windows_ns, SS_COUNT(windows_ns), found);
        size_t first = end - 1;
        double bytes = 0;
        for (size_t i = 0; i < SS_COUNT(windows_ns); i++) {
            while (first > 0 && trace.time_ns[end - 1] - trace.time_ns[first - 1] <= windows_ns[i])
                bytes += trace.size[--first];
            assert_close((double)found[i], bytes, end - first < SS_HISTORY_MARKS ? 0 : 1e-3);
        }
    }
}

static ss_prediction multiscale_of(const selfsim_batch *trace, size_t batch_size, double least_load,
                                   double load, double buffer_packets)
{
    ss_multiscale *multiscale = NULL;
    const int64_t duration_ns = trace->time_ns[trace->count - 1] - trace->time_ns[0];
    assert_ok(ss_multiscale_create(trace->count, duration_ns, least_load, &multiscale, &error));
    ss_traffic_sums sums = {0};
    ss_fanout fanout = {{ss_multiscale_sink(multiscale), ss_traffic_sink(&sums)}, 2};
    const selfsim_sink sink = ss_fanout_sink(&fanout);
    for (size_t at = 0; at < trace->count; at += batch_size) {
        const size_t left = trace->count - at;
        const selfsim_batch part = ss_batch_slice(trace, at, left < batch_size ? left : batch_size);
        assert_ok(sink.consume(sink.context, &part, &error));
    }
    ss_multiscale_finish(multiscale);
    const ss_traffic_moments traffic = ss_traffic_of(&sums);
    const double bits_per_s = 8 * traffic.packets_per_s * traffic.mean_size_bytes / load;
    const ss_loaded_link link = ss_load_link(&traffic, bits_per_s, 1, buffer_packets, NAN);
    const ss_prediction prediction = ss_predict_multiscale(multiscale, &link);
    ss_multiscale_free(multiscale);
    return prediction;
}

static void multiscale_is_near_mm1_on_poisson_traffic(void **state)
{
    (void)state;
    const selfsim_batch trace = poisson_trace(1);
    for (int32_t tenths = 2; tenths <= 8; tenths += 3) {
        const double load = tenths / 10.0;
        const double delay_s = 1e-3 * load / (1 - load);
        const ss_prediction prediction = multiscale_of(&trace, PACKETS, load, load, NAN);
        assert_close(prediction.mean_wait_s, load * delay_s, 0.2);
        assert_close(prediction.tail_wait_s[1], delay_s * log(load / 0.01), 0.2);
        assert_true(prediction.log_loss == -INFINITY && !prediction.loss_is_overflow);
    }
}

static void multiscale_depends_on_neither_batches_nor_other_rates(void **state)
{
    (void)state;
    const selfsim_batch trace = poisson_trace(1);
    const ss_prediction whole = multiscale_of(&trace, PACKETS, 0.7, 0.7, 10);
    assert_true(whole.loss_is_overflow && whole.mean_wait_s > 0);
    const size_t batch_sizes[] = {1, 4097};
    for (size_t i = 0; i < SS_COUNT(batch_sizes); i++) {
        const ss_prediction cut = multiscale_of(&trace, batch_sizes[i], 0.01, 0.7, 10);
        assert_true(cut.mean_wait_s == whole.mean_wait_s && cut.log_loss == whole.log_loss &&
                    cut.time_scale_s == whole.time_scale_s);
    }
}

static void multiscale_names_the_length_of_the_bursts(void **state)
{
    (void)state;
    const int64_t burst = 200; /* 0.2 s of packets every 2 s */
    selfsim_batch trace = {times_ns, sizes, 20000, NULL};
    for (int64_t i = 0; i < (int64_t)trace.count; i++) {
        times_ns[i] = i / burst * 2000000000 + i % burst * 1000000;
        sizes[i] = 1000;
    }
    assert_between(multiscale_of(&trace, PACKETS, 0.5, 0.5, 110).time_scale_s, 0.1, 0.4);
    trace.count = (size_t)burst; /* evenly spaced, so that nobody waits */
    assert_true(multiscale_of(&trace, PACKETS, 0.5, 0.5, NAN).mean_wait_s == 0);
}

/* A link of 1 MB/s, half loaded. */
static ss_loaded_link half_loaded(double buffer_bytes)
{
    const ss_traffic_moments traffic = {.packets_per_s = 500, .mean_size_bytes = 1000};
    return ss_load_link(&traffic, 8e6, 1, NAN, buffer_bytes);
}

/* The bytes in t seconds have the variance v t^2H. */
static ss_norros power_law(double h, double v)
{
    ss_norros fit = {.h = h, .bin_s = 0.01, .octave_count = 12};
    for (size_t i = 0; i < fit.octave_count; i++)
        fit.log_variance[i] = log(v * pow(ldexp(fit.bin_s, (int)i), 2 * h));
    return fit;
}

static void norros_without_memory_is_reflected_brownian_motion(void **state)
{
    (void)state;
    const ss_norros fit = power_law(0.5, 2e10);
    const double mean_bytes = 2e10 / (2 * 5e5);
    const ss_loaded_link unlimited = half_loaded(NAN);
    const ss_prediction prediction = ss_predict_norros(&fit, &unlimited);
    assert_close(prediction.mean_wait_s, mean_bytes / 1e6, 1e-4);
    assert_close(prediction.tail_wait_s[2], mean_bytes / 1e6 * log(1000), 1e-12);
    const ss_loaded_link limited = half_loaded(2 * mean_bytes + 1000);
    assert_close(ss_predict_norros(&fit, &limited).log_loss, -2, 1e-12);
    assert_close(ss_predict_norros(&fit, &limited).mean_wait_s,
                 mean_bytes / 1e6 * (1 - 2 / expm1(2)), 1e-4);
}

static void norros_takes_the_likeliest_time_to_overflow(void **state)
{
    (void)state;
    const double h = 0.8;
    const double v = 4e10;
    const double room = 2e5;
    double least = INFINITY;
    double least_at_s = 0;
    for (int32_t ms = 1; ms < 10000; ms++) {
        const double t = ms / 1e3;
        const double exponent = pow(room + 5e5 * t, 2) / (2 * v * pow(t, 2 * h));
        least_at_s = exponent < least ? t : least_at_s;
        least = fmin(least, exponent);
    }
    ss_norros fit = power_law(h, v);
    fit.log_variance[0] += 5; /* far from that time, so it must not count */
    const ss_loaded_link link = half_loaded(room + 1000);
    assert_close(ss_predict_norros(&fit, &link).log_loss, -least, 1e-9);
    assert_close(ss_predict_norros(&fit, &link).time_scale_s, least_at_s, 1e-3);
}

static void norros_measures_the_variance_of_fractional_noise(void **state)
{
    (void)state;
    const size_t count = 1 << 16;
    double *noise = scratch_memory(count, sizeof *noise);
    ss_norros fit;
    assert_fails(ss_norros_fit(noise, count, 1, 0.7, &fit, &error), SELFSIM_CONSTANT, "same");
    assert_ok(ss_generate_fgn(0.7, count, 1, noise, &error));
    assert_ok(ss_norros_fit(noise, count, 1, 0.7, &fit, &error));
    for (size_t octave = 0; octave <= 6; octave++)
        assert_near(fit.log_variance[octave], 1.4 * (double)octave * M_LN2, 0.2);
    assert_fails(ss_norros_fit(noise, count, 1, 1.1, &fit, &error), SELFSIM_NO_RESULT, "H = 1.1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_history_is_exact_near_and_close_far),
        cmocka_unit_test(multiscale_is_near_mm1_on_poisson_traffic),
        cmocka_unit_test(multiscale_depends_on_neither_batches_nor_other_rates),
        cmocka_unit_test(multiscale_names_the_length_of_the_bursts),
        cmocka_unit_test(norros_without_memory_is_reflected_brownian_motion),
        cmocka_unit_test(norros_takes_the_likeliest_time_to_overflow),
        cmocka_unit_test(norros_measures_the_variance_of_fractional_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
