/* A finished figure as SVG. It has no script, style sheet, clip path or id, so that editors and
 * converters take it as it is, and any number can share a page. */
#ifndef SS_REPORT_FIGURE_SVG_H
#define SS_REPORT_FIGURE_SVG_H

#include "report/figure/figure.h"

typedef enum {
    SS_SVG_FILE,  /* a document of its own, under the figure's title */
    SS_SVG_PAGE,  /* an element, with the data- attributes that the page's script reads */
    SS_SVG_PHONE, /* the same, laid out for a narrow screen */
} ss_svg_form;

void ss_svg_write(FILE *file, const ss_figure *figure, ss_svg_form form);

#endif
