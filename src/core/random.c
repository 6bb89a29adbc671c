#include "core/random.h"

/* Steele, Lea and Flood's SplitMix64, which turns related seeds into unrelated states. */
static uint64_t split_mix(uint64_t *counter)
{
    uint64_t z = *counter += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

ss_random ss_random_seeded(uint64_t seed, uint64_t stream)
{
    uint64_t counter = split_mix(&seed) ^ stream;
    counter = split_mix(&counter);
    ss_random random;
    for (size_t i = 0; i < 4; i++)
        random.state[i] = split_mix(&counter);
    return random;
}

static unsigned long get_bits(void *state)
{
    return (unsigned long)(ss_random_bits(state) >> 32);
}

static double get_uniform(void *state)
{
    return ss_random_uniform(state);
}

gsl_rng ss_random_gsl(ss_random *random)
{
    static const gsl_rng_type type = {.name = "xoshiro256++",
                                      .max = UINT32_MAX,
                                      .size = sizeof(ss_random),
                                      .get = get_bits,
                                      .get_double = get_uniform};
    return (gsl_rng){.type = &type, .state = random};
}
