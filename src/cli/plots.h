/* --plot and --figure: which of a command's figures is meant, and drawing it. */
#ifndef SS_CLI_PLOTS_H
#define SS_CLI_PLOTS_H

#include "cli/command.h"

/* Fails with SELFSIM_BAD_ARGUMENT if --figure names none of the command's figures. */
selfsim_status ss_plot_check(const ss_command *command, const ss_args *args, selfsim_error *error);

/* These draw the figure that --figure names, or else the command's first that has data. If there is
 * none they write nothing, and fail with SELFSIM_NO_RESULT. */
selfsim_status ss_plot_write_svg(FILE *file, const ss_command *command, const ss_job *job,
                                 selfsim_error *error);
selfsim_status ss_plot_write_csv(FILE *file, const ss_command *command, const ss_job *job,
                                 selfsim_error *error);

/* The same under a command's text. If a figure that was asked for cannot be drawn, it says why. */
void ss_plot_in_terminal(ss_text *out, const ss_command *command, const ss_job *job);

#endif
