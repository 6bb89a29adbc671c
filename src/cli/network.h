/* The work of the command "network", once its file has been parsed. */
#ifndef SS_CLI_NETWORK_H
#define SS_CLI_NETWORK_H

#include "cli/job.h"
#include "cli/network_file.h"

/* Solves the network, and fills `network` in job->tree. Of the job it uses only `args`, `tree` and
 * `warnings`. */
selfsim_status ss_add_network(ss_job *job, const ss_network *network, selfsim_error *error);

#endif
