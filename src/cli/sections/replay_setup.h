/* The options that only the replay command has: disciplines, servers, tandem links, shuffles. */
#ifndef SS_CLI_SECTIONS_REPLAY_SETUP_H
#define SS_CLI_SECTIONS_REPLAY_SETUP_H

#include "cli/options.h"
#include "queue/replay.h"
#include "queue/shuffle.h"

extern const ss_option ss_replay_options[];

/* It points into itself, so it must not be copied. */
typedef struct {
    selfsim_queue queue; /* all but its rate and its buffer */
    double later_rates[SS_MAX_LINKS];
    const char *discipline;
    const char *shuffle; /* "all", "blocks", "within" or NULL */
    ss_shuffle_options shuffling;
} ss_replay_setup;

/* For a command without these options, it gives one FIFO link. */
selfsim_status ss_replay_setup_of(const ss_args *args, uint64_t seed, ss_replay_setup *setup,
                                  selfsim_error *error);

#endif
