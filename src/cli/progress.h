/* A line of progress on stderr, when that is a terminal and the work has taken a second. */
#ifndef SS_CLI_PROGRESS_H
#define SS_CLI_PROGRESS_H

#include "core/error.h"

typedef struct {
    bool enabled;
    bool shown;
    double due_s;
} ss_progress;

ss_progress ss_progress_start(void);

/* Replaces the line, a few times a second at most. The text must not be a user's. */
void ss_progress_show(ss_progress *progress, const char *format, ...) SS_PRINTF(2);

/* For selfsim_source_options.progress, with an ss_progress as its context. */
void ss_progress_of_reading(void *context, uint64_t done, uint64_t total);

void ss_progress_clear(ss_progress *progress);

#endif
