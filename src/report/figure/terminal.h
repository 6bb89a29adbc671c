/* A finished figure as a few lines of text. */
#ifndef SS_REPORT_FIGURE_TERMINAL_H
#define SS_REPORT_FIGURE_TERMINAL_H

#include "report/figure/figure.h"
#include "report/text.h"

/* Keeps to the width of `out`, and uses colour and Unicode only if it allows them. Curves differ in
 * their characters too. */
void ss_terminal_plot(ss_text *out, const ss_figure *figure);

#endif
