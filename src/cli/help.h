/* --help, from the tables of commands and options. */
#ifndef SS_CLI_HELP_H
#define SS_CLI_HELP_H

#include "cli/command.h"

#define SS_TAGLINE "long-range dependence, heavy tails and queueing of packet traces"

/* What holds for every command, in paragraphs separated by '\n'. */
extern const char ss_conventions[];

void ss_help_commands(FILE *file);
void ss_help_command(FILE *file, const ss_command *command);

/* As "-o, --output FILE". */
typedef struct {
    char text[160];
} ss_synopsis;

ss_synopsis ss_option_synopsis(const ss_option *option);

#endif
