/* Which columns of a table to read, and as what. */
#ifndef SS_TRACE_TEXT_PLAN_H
#define SS_TRACE_TEXT_PLAN_H

#include "trace/text/table.h"

typedef enum {
    SS_ROWS_ARE_PACKETS,
    SS_ROWS_ARE_GAPS,
    SS_ROWS_ARE_VALUES
} ss_row_kind;

/* A column that is not used is NULL. */
typedef struct {
    ss_row_kind kind;
    const ss_column *time;     /* or the gap; of values, the start of their interval */
    const ss_column *date;     /* for a time of day */
    const ss_column *fraction; /* of a second, as in "sec,usec" */
    const ss_column *size;     /* or the value */
    const ss_unit *time_unit;  /* NULL for times of day and dates */
    const ss_unit *size_unit;
    bool seconds_assumed; /* nothing gave the unit of time */
    bool is_video;        /* the rows are frames, in coding order */
    bool along_row; /* the file is one row, whose every field is read as a row of one column */
} ss_plan;

/* Fails, and names the option that settles it, where the table can be read in several ways. */
selfsim_status ss_make_plan(const ss_reading *reading, const ss_table *table, ss_plan *plan,
                            selfsim_error *error);

#endif
