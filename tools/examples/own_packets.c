/* Feeds a program's own packets to libselfsim, and gets H and a replay.
 *
 *     cc own_packets.c $(pkg-config --cflags --libs selfsim) -lm -o own_packets
 *
 * The packets are Poisson, 1000 a second of 500 bytes, so H is 0.5. The link is half full, so the
 * mean wait is M/D/1's 0.25 ms. */
#define _XOPEN_SOURCE 700 /* NOLINT: for erand48 */
#include <selfsim/selfsim.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    BATCHES = 200,
    BATCH_PACKETS = 1000
};

static selfsim_status feed(selfsim_bins *bins, selfsim_replay *replay, selfsim_error *error)
{
    unsigned short seed[3] = {1, 2, 3};
    int64_t now_ns = 0;
    for (int32_t i = 0; i < BATCHES; i++) {
        int64_t time_ns[BATCH_PACKETS];
        uint32_t size[BATCH_PACKETS];
        for (size_t j = 0; j < BATCH_PACKETS; j++) {
            now_ns += llround(-1e6 * log(1 - erand48(seed)));
            time_ns[j] = now_ns;
            size[j] = 500;
        }
        const selfsim_batch batch = {.time_ns = time_ns, .size = size, .count = BATCH_PACKETS};
        if (selfsim_bins_add(bins, &batch, error) || selfsim_replay_feed(replay, &batch, error))
            return error->status;
    }
    return selfsim_replay_finish(replay, error);
}

static selfsim_status print_hurst(const selfsim_bins *bins, selfsim_error *error)
{
    const size_t count = selfsim_bins_count(bins);
    double *series = malloc(count * sizeof *series);
    if (!series) {
        *error = (selfsim_error){SELFSIM_NO_MEMORY, "out of memory"};
        return error->status;
    }
    selfsim_bins_series(bins, SELFSIM_PACKETS, series);
    selfsim_hurst_result hurst;
    const selfsim_status status = selfsim_hurst(series, count, NULL, &hurst, error);
    if (status == SELFSIM_OK)
        printf("H %.3f (%.3f to %.3f), %s\n", hurst.h, hurst.ci95[0], hurst.ci95[1],
               selfsim_verdict_name(hurst.verdict));
    free(series);
    return status;
}

int main(void)
{
    const selfsim_queue link = {
        .bits_per_s = 8e6, .buffer = 100, .buffer_unit = SELFSIM_BUFFER_PACKETS};
    selfsim_error error;
    selfsim_bins *bins = NULL;
    selfsim_replay *replay = NULL;
    selfsim_queue_result result;
    const bool failed = selfsim_bins_create(0, &bins, &error) ||
                        selfsim_replay_create(&link, 1, NULL, &replay, &error) ||
                        feed(bins, replay, &error) || print_hurst(bins, &error) ||
                        selfsim_replay_result(replay, 0, SELFSIM_CLASS_ALL, &result, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("wait %.3f ms, %llu dropped\n", 1e3 * result.mean_wait_s,
               (unsigned long long)result.dropped);
    selfsim_replay_free(replay);
    selfsim_bins_free(bins);
    return failed;
}
