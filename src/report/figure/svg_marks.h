/* The marks of a curve, as SVG elements in the current colour. */
#ifndef SS_REPORT_FIGURE_SVG_MARKS_H
#define SS_REPORT_FIGURE_SVG_MARKS_H

#include "report/figure/figure.h"

/* In pixels, with y growing downwards. */
typedef struct {
    double left, top, width, height;
} ss_svg_box;

/* Leaves the start tag of a group in the curve's colour open, for more attributes. */
void ss_svg_start_ink(FILE *file, const ss_curve *curve);

void ss_svg_curve(FILE *file, const ss_svg_box *frame, const ss_panel *panel,
                  const ss_curve *curve);

/* A sample of the curve for the legend. */
void ss_svg_swatch(FILE *file, const ss_svg_box *box, const ss_curve *curve);

#endif
