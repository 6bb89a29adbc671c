/* What a job holds of its input; shared by job_read.c and job_series.c only. */
#ifndef SS_CLI_JOB_INPUT_H
#define SS_CLI_JOB_INPUT_H

#include "cli/job.h"
#include "cli/progress.h"
#include "selfsim/bins.h"

#include <limits.h>

struct ss_job_input {
    selfsim_source *source;
    selfsim_bins *bins;
    double *series[2]; /* by ss_metric; made when first asked for */
    ss_progress progress;
    char name[PATH_MAX];
};

void ss_job_input_free(struct ss_job_input *input);

#endif
