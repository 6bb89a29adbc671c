/* The date of a trace, or of a row of a survey. */
#ifndef SS_REPORT_START_DATE_H
#define SS_REPORT_START_DATE_H

#include "report/tree.h"

#include <math.h>

/* When it starts, in seconds since 1970; NaN if its clock counts from elsewhere. No capture is
 * older than 1973, and no relative clock runs for the three years up to then. */
static inline double ss_start_date_s(const json_t *node)
{
    const double start_s = ss_get_number(node, "start_time_s");
    return start_s > 1e8 && start_s < 1e10 ? start_s : NAN;
}

#endif
