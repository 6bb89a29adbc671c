/* The `tails` section of a result, for the commands tail, analyze and survey. */
#ifndef SS_CLI_SECTIONS_TAILS_H
#define SS_CLI_SECTIONS_TAILS_H

#include "cli/job.h"

/* The choices of --of, in the order of the section's entries. */
#define SS_TAIL_QUANTITIES "gaps|sizes|bins|bursts|durations"

typedef struct ss_tails ss_tails;

/* For a command of which tails are one part: gaps, sizes and bins, in little time and memory. The
 * read needs SS_NEED_SERIES. */
selfsim_status ss_tails_start(ss_job *job, ss_tails **tails, selfsim_error *error);

/* For the command tail: what its options ask, with more values kept and a longer bootstrap. */
selfsim_status ss_tails_start_thorough(ss_job *job, ss_tails **tails, selfsim_error *error);

/* What ss_job_read must be asked for. */
uint32_t ss_tails_needs(const ss_tails *tails);

/* Goes to ss_job_read as `also`. */
selfsim_sink ss_tails_sink(ss_tails *tails);

/* Adds `tails` after the read. A quantity that the data cannot give has a null alpha and a warning;
 * the command tail fails instead if that leaves nothing. */
selfsim_status ss_add_tails(ss_job *job, ss_tails *tails, selfsim_error *error);

/* NULL is fine. */
void ss_tails_free(ss_tails *tails);

#endif
