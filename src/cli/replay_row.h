/* A queue of a finished replay, as keys of the tree. */
#ifndef SS_CLI_REPLAY_ROW_H
#define SS_CLI_REPLAY_ROW_H

#include "queue/replay.h"
#include "report/tree.h"

/* The drops, the loss and the mean times, which even a replay of means only has. */
void ss_put_replay_means(json_t *node, const selfsim_replay *replay, size_t index,
                         selfsim_class which);

/* Those and all else that `queue`, which is at `index`, has: also its classes and links. */
void ss_put_replay_row(json_t *row, const selfsim_replay *replay, size_t index,
                       const selfsim_queue *queue);

void ss_put_delay_ccdf(json_t *row, const selfsim_replay *replay, size_t index);

#endif
