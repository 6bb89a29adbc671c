#include "cli/job.h"

#include "cli/job_input.h"
#include "core/threads.h"
#include "io/file.h"

#include <string.h>

/* The version of the JSON's layout. Keys may be added without a change to it. */
#define RESULT_FORMAT 1

ss_job ss_job_start(const ss_args *args)
{
    ss_job job = {
        .args = args,
        .paths = args->operands,
        .path_count = args->operand_count,
        .threads = ss_threads((int32_t)ss_arg_whole(args, "threads", 0)),
        .seed = ss_arg_whole(args, "seed", 1),
        .metric = (ss_metric)ss_arg_choice(args, "metric", SS_METRIC_PACKETS),
        .tree = json_object(),
    };
    ss_put_count(job.tree, "format", RESULT_FORMAT);
    ss_put_text(job.tree, "version", selfsim_version());
    ss_put_text(job.tree, "command", args->argv[1]);
    ss_put_list(job.tree, "warnings");
    return job;
}

selfsim_status ss_job_excuse(ss_job *job, const char *what, selfsim_status status,
                             const selfsim_error *error)
{
    const char *code = status == SELFSIM_TOO_SHORT   ? "too_short"
                       : status == SELFSIM_CONSTANT  ? "constant"
                       : status == SELFSIM_NO_RESULT ? "no_result"
                                                     : NULL;
    if (!code)
        return status;
    ss_warn(&job->warnings, code, "%s: %s", what, error->message);
    return SELFSIM_OK;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A reader's message opens with its file already; an analysis does not know the name. */
static bool names_input(const ss_job *job, const char *message)
{
    for (size_t i = 0; i < job->path_count; i++) {
        const char *name = ss_file_name(job->paths[i]);
        if (starts_with(message, name) && strchr(": ([", message[strlen(name)]))
            return true;
    }
    return false;
}

selfsim_status ss_job_finish(ss_job *job, selfsim_status status, selfsim_error *error)
{
    ss_append_warnings(ss_put_list(job->tree, "warnings"), job->warnings.items,
                       job->warnings.count);
    if (status == SELFSIM_OK)
        return job->warnings.out_of_memory ? SS_NO_MEMORY(error) : SELFSIM_OK;
    if (job->name && status != SELFSIM_BAD_ARGUMENT && !names_input(job, error->message))
        ss_error_prefix(error, "%s: ", job->name);
    return status;
}

void ss_job_free(ss_job *job)
{
    ss_job_input_free(job->input);
    ss_warnings_clear(&job->warnings);
    json_decref(job->tree);
    *job = (ss_job){0};
}
