/* A survey across ranks: the root hands each free rank the next file, and saves the rows. */
#ifndef SS_CLI_MPI_SPREAD_SURVEY_H
#define SS_CLI_MPI_SPREAD_SURVEY_H

#include "cli/mpi/wire.h"
#include "cli/survey/survey.h"

/* The root's side, an ss_dispatcher. */
selfsim_status ss_dispatch_to_ranks(const ss_args *args, const ss_survey_task *tasks, size_t count,
                                    const ss_row_sink *sink, selfsim_error *error);

/* Another rank's answer to SS_TAG_SURVEY. */
void ss_serve_survey(const ss_args *args, const ss_message *order);

#endif
