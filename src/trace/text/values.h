/* The values of a series, as they gather in a reading. */
#ifndef SS_TRACE_TEXT_VALUES_H
#define SS_TRACE_TEXT_VALUES_H

#include "trace/lines.h"

/* 1 GiB of doubles. */
#define SS_MAX_SERIES_VALUES ((size_t)1 << 27)

/* Starts as {.reading = reading}. */
typedef struct {
    ss_reading *reading;
    size_t capacity;
} ss_values;

selfsim_status ss_add_values(ss_values *values, const double *more, size_t count,
                             selfsim_error *error);

/* The fast path for a value on each line, which reads to the end of the input on several threads.
 * Lines that are anything else go to `lines`, in order. So do numbers with a point, unless
 * `has_point` says that it is the decimal mark. */
selfsim_status ss_read_values(ss_values *values, bool has_point, ss_line_splitter *lines,
                              selfsim_error *error);

/* Takes the differences of a running sum, and warns of a series that seems to be something else. */
selfsim_status ss_finish_values(ss_reading *reading, selfsim_error *error);

#endif
