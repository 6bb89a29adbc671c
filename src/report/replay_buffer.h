/* What renderers ask about the buffer of a row of `replay`. */
#ifndef SS_REPORT_REPLAY_BUFFER_H
#define SS_REPORT_REPLAY_BUFFER_H

#include "report/tree.h"

static inline bool ss_row_is_unlimited(const json_t *row)
{
    return !json_is_number(ss_get(row, "buffer_packets")) &&
           !json_is_number(ss_get(row, "buffer_bytes"));
}

#endif
