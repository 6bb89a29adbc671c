/* A whole run of the program, from its arguments to its exit status. */
#ifndef SS_CLI_RUN_H
#define SS_CLI_RUN_H

#include "cli/command.h"

/* Does the work of a parsed command; the usual one calls command->run. */
typedef selfsim_status (*ss_runner)(const ss_command *command, ss_job *job, selfsim_error *error);

/* Prepares the process: signals, Jansson's allocator and GSL's error handler. */
void ss_process_start(void);

/* Whether Jansson has been refused memory, so that some tree is not whole. */
bool ss_tree_memory_failed(void);

/* `runner` may be NULL. */
int ss_main(int argc, char *const *argv, ss_runner runner);

#endif
