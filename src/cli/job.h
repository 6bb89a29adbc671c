/* One run of a command: its arguments, the trace it has read, and the result tree it fills. */
#ifndef SS_CLI_JOB_H
#define SS_CLI_JOB_H

#include "cli/options.h"
#include "core/warnings.h"
#include "report/tree.h"
#include "selfsim/trace.h"
#include "series/summary.h"

typedef enum {
    SS_METRIC_PACKETS,
    SS_METRIC_BYTES
} ss_metric;

/* A series that the job owns. */
typedef struct {
    const double *values;
    size_t count;
    double bin_s; /* NaN for a bare series without --bin */
} ss_series;

typedef struct ss_job {
    const ss_args *args;
    const char *const *paths; /* the operands, or one file of a survey */
    size_t path_count;
    const char *name; /* the input, for messages; a failure of an analysis gets it as a prefix */
    int32_t threads;  /* at least 1 */
    uint64_t seed;
    bool detail; /* a plot or a page will be drawn, so compute the curves only they show */
    bool failed; /* render the result, but exit with 1 */
    json_t *tree;
    ss_warnings warnings; /* they join the tree, and go to stderr, when the command ends */

    /* Set by ss_job_read. */
    const selfsim_source_info *info;
    ss_summary summary;
    ss_stream packets; /* needs SS_NEED_RESCAN */
    ss_metric metric;

    const struct ss_feeder *feeder; /* NULL to read `paths`: see feeder.h */
    struct ss_job_input *input;
} ss_job;

enum {
    SS_NEED_SERIES = 1, /* ss_job_series will be called */
    SS_NEED_RESCAN = 2, /* job->packets will be scanned */
    SS_NEED_PACKETS = 4 /* refuse a series, fewer than two packets, or a duration of 0 */
};

/* A job on the operands, with a tree that has its opening keys. */
ss_job ss_job_start(const ss_args *args);

/* Puts the warnings into the tree, and the input's name before the message of a failure. Returns
 * `status`, which is the command's, or a failure of its own. */
selfsim_status ss_job_finish(ss_job *job, selfsim_status status, selfsim_error *error);

void ss_job_free(ss_job *job);

/* Reads the input once, with the shared options, into the summary, the bins and `also`, which may
 * be NULL and otherwise needs a `restart`. Fills `trace` in the tree and warns of what could
 * mislead. If the command has --priority-filter, batches carry its marks. */
selfsim_status ss_job_read(ss_job *job, uint32_t needs, const selfsim_sink *also,
                           selfsim_error *error);

/* What SS_NEED_PACKETS checks. */
selfsim_status ss_job_check_packets(const ss_job *job, selfsim_error *error);

/* The counts in each bin, or the values of a file that is a series. Fails with SELFSIM_TOO_SHORT
 * if there is no whole bin. For job->metric, it fills `series` in the tree. */
selfsim_status ss_job_series(ss_job *job, ss_metric metric, ss_series *series,
                             selfsim_error *error);

/* For a part of a result that may be missing. If `status` says that the data is too short, is
 * constant or gives no result, this warns "`what`: message" and returns SELFSIM_OK. Otherwise it
 * returns `status`. */
selfsim_status ss_job_excuse(ss_job *job, const char *what, selfsim_status status,
                             const selfsim_error *error);

#endif
