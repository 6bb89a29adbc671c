/* The text of `trace` and `series`. */
#ifndef SS_REPORT_TEXT_TRACE_H
#define SS_REPORT_TEXT_TRACE_H

#include "report/text.h"

/* All that info knows. */
void ss_text_trace(ss_text *out, const json_t *tree);

/* A heading with the input's name, and a line or two on its totals, columns and bins: for the top
 * of any command that reads a trace. */
void ss_text_trace_brief(ss_text *out, const json_t *tree);

/* The values of the series command, which a terminal gets only the first of. */
void ss_text_series(ss_text *out, const json_t *tree);
void ss_csv_series(FILE *file, const json_t *tree);

#endif
