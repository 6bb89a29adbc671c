/* What decides whether a saved row still holds, and where a survey's rows are saved. */
#ifndef SS_CLI_SURVEY_IDENTITY_H
#define SS_CLI_SURVEY_IDENTITY_H

#include "cli/options.h"

#include <jansson.h>
#include <limits.h>

/* Puts `file`, `version`, `settings` (the options that bear on a row) and `stamp` (the file's size
 * and time of change) into `identity`. A pipe or a missing file gets no stamp. */
void ss_survey_identify(json_t *identity, const ss_args *args, const char *path);

/* A file in the user's cache, named for the working folder, the operands and --list. Makes the
 * folders on the way. */
selfsim_status ss_survey_default_path(const ss_args *args, char path[PATH_MAX],
                                      selfsim_error *error);

#endif
