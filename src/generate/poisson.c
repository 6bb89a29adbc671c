#include "generate/traffic.h"

#include <math.h>

typedef struct {
    ss_random random;
    double mean_gap_s;
    long double now_s;
} poisson;

static long double next(void *context)
{
    poisson *process = context;
    return process->now_s -= process->mean_gap_s * log(ss_random_uniform(&process->random));
}

selfsim_status ss_generate_poisson(const ss_traffic *traffic, const selfsim_sink *sink,
                                   selfsim_error *error)
{
    poisson process = {ss_random_seeded(traffic->seed, 0), 1 / traffic->packets_per_s, 0};
    return ss_generate_traffic(traffic, next, &process, sink, error);
}
