/* What a command declares. Each is one file, and one row in commands.c. */
#ifndef SS_CLI_COMMAND_H
#define SS_CLI_COMMAND_H

#include "cli/job.h"
#include "report/text.h"

#define SS_MAX_GROUPS 10

typedef struct {
    const char *name;
    const char *operands;    /* for the usage line: "FILE..." */
    const char *words;       /* if the operand is not a file, its usual values: "poisson|onoff" */
    size_t max_operands;     /* 0 for any number; one at least is always needed */
    const char *summary;     /* a phrase, for the list of commands */
    const char *description; /* sentences; '\n' starts a paragraph */
    const char *examples;    /* a command on each line */
    const ss_option *options[SS_MAX_GROUPS]; /* its own group first */

    /* Fills job->tree. SELFSIM_BAD_ARGUMENT is bad usage (exit status 2), and any other failure
     * is 1. Nothing is rendered after a failure. */
    selfsim_status (*run)(ss_job *job, selfsim_error *error);
    /* The command makes data too large for a tree, and writes that itself: to --output, while the
     * tree is rendered to stdout, or else to stdout alone. */
    bool writes_data;

    void (*text)(ss_text *out, const json_t *tree);
    void (*csv)(FILE *file, const json_t *tree);
    /* The figures that --figure offers, as "variance|other"; --plot takes the first that the tree
     * has data for. */
    const char *figures;
    bool plots_in_terminal; /* draw that figure under the text, on a terminal */
    /* Optional. The page for --html. */
    selfsim_status (*html)(FILE *file, const json_t *tree, selfsim_error *error);
} ss_command;

/* Ends with NULL. */
extern const ss_command *const ss_commands[];

#endif
