/* From the tests of a fit to one word. */
#ifndef SS_TAIL_VERDICT_H
#define SS_TAIL_VERDICT_H

#include "tail/fit.h"

/* Sets the reason, the verdict and the implied H of a fit that is otherwise complete. */
void ss_tail_judge(const ss_tail_sample *sample, bool capped, ss_tail_fit *fit);

#endif
