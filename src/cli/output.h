/* Files that replace their old version only when whole. Until then the bytes go to a temporary file
 * beside it, which a failure, a signal or an exit removes. */
#ifndef SS_CLI_OUTPUT_H
#define SS_CLI_OUTPUT_H

#include "cli/options.h"

#include <limits.h>
#include <stdio.h>

/* Starts as {0}. */
typedef struct {
    FILE *file;
    const char *name;
    char target[PATH_MAX];
    char *temporary; /* NULL for stdout, a device or a pipe, which are written directly */
} ss_output;

/* Sets up the removal of temporary files. Call it once, first. */
void ss_output_guard(void);

/* Before any work: can every output be written, and is none of them an input or another output? */
selfsim_status ss_output_check(const ss_args *args, selfsim_error *error);

/* Fails if an output is the file at `path`. */
selfsim_status ss_output_spares(const ss_args *args, const char *path, selfsim_error *error);

/* Whether `path` is one of the outputs. */
bool ss_output_includes(const ss_args *args, const char *path);

/* NULL and "-" are. */
bool ss_output_is_stdout(const char *path);

selfsim_status ss_output_open(ss_output *output, const char *path, selfsim_error *error);

/* The failure to write to `name`, for an errno of `cause`. */
selfsim_status ss_output_failure(const char *name, int cause, selfsim_error *error);

/* Makes sure that all is written. Do this for every output before committing any. */
selfsim_status ss_output_flush(ss_output *output, selfsim_error *error);

/* Puts a flushed file in its place. */
selfsim_status ss_output_commit(ss_output *output, selfsim_error *error);

/* Closes the output, and discards it unless it was committed. */
void ss_output_close(ss_output *output);

/* For a lone output: flushes and commits it if `status` is SELFSIM_OK, and closes it. Returns the
 * first failure. */
selfsim_status ss_output_finish(ss_output *output, selfsim_status status, selfsim_error *error);

#endif
