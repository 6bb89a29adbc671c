/* Fewer points that draw the same picture. */
#ifndef SS_REPORT_FIGURE_FIGURE_THIN_H
#define SS_REPORT_FIGURE_FIGURE_THIN_H

#include "report/figure/figure.h"

/* Leaves at most `limit` (4 or more) of a curve's own points, which are in order of x on fitted
 * axes. A line keeps its ends, and the lowest and highest point of each narrow slice of the panel.
 * Dots keep the highest, the lowest, and one in each small square. Columns become a line. */
void ss_thin(const ss_panel *panel, ss_curve *curve, size_t limit);

#endif
