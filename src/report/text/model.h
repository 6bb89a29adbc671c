/* The text of the commands "model" and "network". */
#ifndef SS_REPORT_TEXT_MODEL_H
#define SS_REPORT_TEXT_MODEL_H

#include "report/text.h"

void ss_text_model(ss_text *out, const json_t *tree);
void ss_text_network(ss_text *out, const json_t *tree);

#endif
