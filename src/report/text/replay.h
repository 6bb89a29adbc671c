/* The text of `replay`. */
#ifndef SS_REPORT_TEXT_REPLAY_H
#define SS_REPORT_TEXT_REPLAY_H

#include "report/text.h"

void ss_text_replay(ss_text *out, const json_t *tree);

/* A heading and one table, with a line for each utilisation: for analyze. */
void ss_text_replay_brief(ss_text *out, const json_t *tree);

#endif
