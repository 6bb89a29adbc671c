/* From a finished tree to the outputs that the options ask for. */
#ifndef SS_CLI_RENDER_H
#define SS_CLI_RENDER_H

#include "cli/command.h"

/* Refuses, before any work is done, outputs that could not be written. */
selfsim_status ss_render_check(const ss_command *command, const ss_args *args,
                               selfsim_error *error);

/* Whether any of the outputs has a figure. */
bool ss_render_draws(const ss_command *command, const ss_args *args);

/* No file is replaced, and nothing is printed, unless every file could be written. */
selfsim_status ss_render(const ss_command *command, ss_job *job, selfsim_error *error);

#endif
