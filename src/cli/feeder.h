/* Where a job's packets come from: its files, one window of a long trace, or many machines. */
#ifndef SS_CLI_FEEDER_H
#define SS_CLI_FEEDER_H

#include "cli/job.h"
#include "selfsim/bins.h"

/* What one reading fills. */
typedef struct {
    uint32_t needs;
    bool mergeable;     /* the summary and the bins are all that is wanted */
    selfsim_sink all;   /* feeds job->summary, `bins` and the command's own sink */
    selfsim_bins *bins; /* NULL unless a series is needed */
} ss_intake;

typedef struct ss_feeder {
    void *context;
    /* Fills the intake, and sets job->info and job->packets. */
    selfsim_status (*feed)(void *context, ss_job *job, const ss_intake *intake,
                           selfsim_error *error);
} ss_feeder;

/* The shared options that concern reading. */
selfsim_source_options ss_job_source_options(const ss_job *job);

/* What a job without a feeder does. */
selfsim_status ss_feed_from_files(ss_job *job, const ss_intake *intake, selfsim_error *error);

#endif
