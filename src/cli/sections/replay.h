/* The `replay` part of a result, for the commands replay, analyze and survey. */
#ifndef SS_CLI_SECTIONS_REPLAY_H
#define SS_CLI_SECTIONS_REPLAY_H

#include "cli/sections/workload.h"

typedef enum {
    SS_REPLAY_COMMAND, /* utilisations 0.1 to 0.9 */
    SS_REPLAY_ANALYZE, /* the same, with the shuffled trace beside each row */
    SS_REPLAY_SURVEY   /* a utilisation of 0.5 */
} ss_replay_defaults;

/* Replays a job that has been read with SS_NEED_RESCAN and SS_NEED_PACKETS, through buffers of 100
 * packets and without limit unless --buffer says otherwise, and adds the models. If job->detail, it
 * also adds the shuffled trace and `loss_curve`, and for analyze `rate_curve`. */
selfsim_status ss_add_replay(ss_job *job, ss_replay_defaults defaults, selfsim_error *error);

#endif
