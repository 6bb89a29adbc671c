/* Forms of trace that are known by their shape, and need no header. */
#ifndef SS_TRACE_TEXT_FORMS_H
#define SS_TRACE_TEXT_FORMS_H

#include "trace/text/plan.h"

#define SS_TCP_COLUMNS 6

/* If the table has such a form, fills in the columns that `plan` still lacks. */
void ss_match_known_form(const ss_table *table, ss_plan *plan);

/* tshark's summary: number, time, source, arrow, destination, protocol, length, and then words. */
bool ss_is_tshark_summary(const ss_table *table);

#endif
