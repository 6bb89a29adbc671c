/* The text and CSV of `hurst`. */
#ifndef SS_REPORT_TEXT_HURST_H
#define SS_REPORT_TEXT_HURST_H

#include "report/text.h"

void ss_text_hurst(ss_text *out, const json_t *tree);

/* A heading and a few lines, for analyze. */
void ss_text_hurst_brief(ss_text *out, const json_t *tree);

/* A row for the headline, and one for each estimator. */
void ss_csv_hurst(FILE *file, const json_t *tree);

#endif
