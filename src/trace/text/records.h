/* The lines of a table from its first row on: which are rows, and what to do with the others. */
#ifndef SS_TRACE_TEXT_RECORDS_H
#define SS_TRACE_TEXT_RECORDS_H

#include "trace/text/plan.h"

/* Reads from the input's offset, which is the table's first row, to its end. */
selfsim_status ss_read_records(ss_reading *reading, const ss_table *table, const ss_plan *plan,
                               selfsim_error *error);

#endif
