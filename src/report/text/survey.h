/* A survey as a table. */
#ifndef SS_REPORT_TEXT_SURVEY_H
#define SS_REPORT_TEXT_SURVEY_H

#include "report/text.h"

void ss_text_survey(ss_text *out, const json_t *tree);

/* The last column holds the codes of a row's warnings. */
void ss_csv_survey(FILE *file, const json_t *tree);

#endif
