/* The text of `size` and `rate_curve`. */
#ifndef SS_REPORT_TEXT_SIZE_H
#define SS_REPORT_TEXT_SIZE_H

#include "report/text.h"

void ss_text_size(ss_text *out, const json_t *tree);

#endif
