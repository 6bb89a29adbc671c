/* Text in SVG, and the room it takes. */
#ifndef SS_REPORT_FIGURE_SVG_TEXT_H
#define SS_REPORT_FIGURE_SVG_TEXT_H

#include "report/figure/figure_axis.h"

#include <stdio.h>

/* In pixels. At the width of a journal's page this is about 9 points. */
#define SS_SVG_FONT_SIZE 12.0

/* The reader's font is not known, so this errs on the wide side. */
double ss_svg_text_width(const char *text);
double ss_svg_tick_width(const ss_tick *tick);

typedef struct {
    double x, y;        /* of the baseline */
    const char *anchor; /* "start", "middle" or "end" */
    double room;        /* longer text is set smaller */
    bool bold;
    bool upwards;
} ss_svg_setting;

void ss_svg_text(FILE *file, ss_svg_setting setting, const char *text);

/* A tick's label, with a true minus sign and a raised exponent. */
void ss_svg_tick_label(FILE *file, double x, double y, const ss_tick *tick);

#endif
