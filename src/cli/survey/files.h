/* The files of a survey. */
#ifndef SS_CLI_SURVEY_FILES_H
#define SS_CLI_SURVEY_FILES_H

#include "cli/options.h"

/* Starts as {0}. */
typedef struct {
    char **paths;
    size_t count;
    size_t capacity;
} ss_file_list;

/* The operands and then the lines of --list, with each folder replaced by the files below it in
 * byte order of their names. In a folder, hidden files, the run's own outputs and the file `saved`
 * (which may be NULL) are passed over. What cannot be read stays listed, to fail in its own row. */
selfsim_status ss_survey_files(const ss_args *args, const char *saved, ss_file_list *files,
                               selfsim_error *error);

void ss_file_list_free(ss_file_list *files);

#endif
