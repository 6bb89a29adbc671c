/* Reading a row of a survey. */
#ifndef SS_REPORT_SURVEY_ROW_H
#define SS_REPORT_SURVEY_ROW_H

#include "report/tree.h"

#include <math.h>

/* When the row starts, in seconds since 1970; NaN if its clock counts from elsewhere. No capture is
 * older than 1973, and no relative clock runs for the three years up to then. */
static inline double ss_survey_date_s(const json_t *row)
{
    const double start_s = ss_get_number(row, "start_time_s");
    return start_s > 1e8 && start_s < 1e10 ? start_s : NAN;
}

#endif
