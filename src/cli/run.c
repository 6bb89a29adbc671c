#include "cli/run.h"

#include "cli/help.h"
#include "cli/output.h"
#include "cli/parse.h"
#include "cli/render.h"
#include "core/large.h"
#include "core/utf8.h"

#include <gsl/gsl_errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXIT_USAGE = 2
};

static atomic_bool tree_memory_failed;

static void *watched_malloc(size_t size)
{
    void *memory = ss_allocate_large(size);
    if (!memory)
        tree_memory_failed = true;
    return memory;
}

bool ss_tree_memory_failed(void)
{
    return tree_memory_failed;
}

void ss_process_start(void)
{
    ss_output_guard();
    json_set_alloc_funcs(watched_malloc, free);
    gsl_set_error_handler_off();
}

static void tell(const char *kind, const char *message)
{
    char clean[4 * sizeof(selfsim_error)];
    fprintf(stderr, "selfsim: %s%s\n", kind,
            ss_utf8_clean(message, strlen(message), clean, sizeof clean));
}

static selfsim_status execute(const ss_command *command, const ss_args *args, ss_runner runner,
                              bool *failed, selfsim_error *error)
{
    SS_TRY(ss_render_check(command, args, error));
    ss_job job = ss_job_start(args);
    job.detail = ss_render_draws(command, args);
    selfsim_status status = runner ? runner(command, &job, error) : command->run(&job, error);
    status = ss_job_finish(&job, status, error);
    /* Whatever else went wrong, this is the cause: Jansson's parser blames the text for it. */
    if (tree_memory_failed)
        status = SS_NO_MEMORY(error);
    for (size_t i = 0; i < job.warnings.count; i++)
        tell("warning: ", job.warnings.items[i].message);
    if (status == SELFSIM_OK && ss_arg_given(args, "strict") && job.warnings.count > 0)
        status = SS_FAIL(error, SELFSIM_BAD_INPUT, "with --strict, a warning fails the run");
    if (status == SELFSIM_OK)
        status = ss_render(command, &job, error);
    *failed = job.failed;
    ss_job_free(&job);
    return status;
}

static bool asks_for_help(int argc, char *const *argv)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return true;
    return strcmp(argv[1], "help") == 0;
}

static selfsim_status inform(int argc, char *const *argv, selfsim_error *error)
{
    const bool named_second = argv[1][0] == '-' || strcmp(argv[1], "help") == 0;
    const char *name = !named_second ? argv[1] : argc > 2 && argv[2][0] != '-' ? argv[2] : NULL;
    const ss_command *command = NULL;
    if (!asks_for_help(argc, argv)) {
        printf("selfsim %s\n", selfsim_version());
    } else if (name) {
        SS_TRY(ss_command_find(name, &command, error));
        ss_help_command(stdout, command);
    } else {
        ss_help_commands(stdout);
    }
    ss_output output;
    SS_TRY(ss_output_open(&output, NULL, error));
    return ss_output_flush(&output, error);
}

int ss_main(int argc, char *const *argv, ss_runner runner)
{
    if (argc < 2) {
        ss_help_commands(stderr);
        return EXIT_USAGE;
    }
    selfsim_error error = {0};
    const ss_command *command = NULL;
    ss_args args = {0};
    bool failed = false;
    const bool informs = asks_for_help(argc, argv) || strcmp(argv[1], "--version") == 0;
    selfsim_status status =
        informs ? inform(argc, argv, &error) : ss_command_find(argv[1], &command, &error);
    if (command)
        status = ss_args_parse(command, argc, argv, &args, &error);
    if (command && status == SELFSIM_OK)
        status = execute(command, &args, runner, &failed, &error);
    ss_args_free(&args);
    if (status == SELFSIM_OK)
        return failed ? EXIT_FAILURE : EXIT_SUCCESS;
    tell("", error.message);
    if (status != SELFSIM_BAD_ARGUMENT)
        return EXIT_FAILURE;
    fprintf(stderr, "See \"selfsim %s%s--help\".\n", command ? command->name : "",
            command ? " " : "");
    return EXIT_USAGE;
}
