/* From the words of a command line to a command and its arguments. */
#ifndef SS_CLI_PARSE_H
#define SS_CLI_PARSE_H

#include "cli/command.h"

/* Fails with the nearest name as a suggestion. */
selfsim_status ss_command_find(const char *name, const ss_command **command, selfsim_error *error);

/* The option at `index` among all of a command's groups, or NULL past the last. */
const ss_option *ss_command_option(const ss_command *command, size_t index);

/* Parses argv from [2] on. Options may stand anywhere, as "--name value" or "--name=value", and
 * "--" ends them. There are no abbreviations, which a later option could make ambiguous. Free
 * `args` after a failure too. */
selfsim_status ss_args_parse(const ss_command *command, int argc, char *const *argv, ss_args *args,
                             selfsim_error *error);

void ss_args_free(ss_args *args);

#endif
