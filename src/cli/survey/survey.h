/* The survey command, for a program that spreads its files over machines. */
#ifndef SS_CLI_SURVEY_SURVEY_H
#define SS_CLI_SURVEY_SURVEY_H

#include "cli/command.h"
#include "cli/survey/rows.h"

/* Has ss_survey_rows done for each task, somewhere, and hands the rows to `sink` here. */
typedef selfsim_status (*ss_dispatcher)(const ss_args *args, const ss_survey_task *tasks,
                                        size_t count, const ss_row_sink *sink,
                                        selfsim_error *error);

extern const ss_command ss_command_survey;

selfsim_status ss_survey(ss_job *job, ss_dispatcher dispatch, selfsim_error *error);

#endif
