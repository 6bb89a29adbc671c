#include "cli/progress.h"

#include "core/show.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define FIRST_AFTER_S 1.0
#define NEXT_AFTER_S 0.2
#define LINE_WIDTH 60

static double now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

ss_progress ss_progress_start(void)
{
    return (ss_progress){.enabled = isatty(STDERR_FILENO), .due_s = now_s() + FIRST_AFTER_S};
}

void ss_progress_show(ss_progress *progress, const char *format, ...)
{
    if (!progress->enabled || now_s() < progress->due_s)
        return;
    char line[LINE_WIDTH + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\r%-*s\r", LINE_WIDTH, line);
    progress->shown = true;
    progress->due_s = now_s() + NEXT_AFTER_S;
}

void ss_progress_of_reading(void *context, uint64_t done, uint64_t total)
{
    ss_progress *progress = context;
    if (!progress->enabled)
        return;
    if (total > 0)
        ss_progress_show(progress, "reading: %.0f %% of %s", 100 * (double)done / (double)total,
                         ss_show_bytes((double)total).text);
    else
        ss_progress_show(progress, "reading: %s", ss_show_bytes((double)done).text);
}

void ss_progress_clear(ss_progress *progress)
{
    if (progress->shown)
        fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
    progress->shown = false;
}
