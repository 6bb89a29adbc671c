/* The last line of a program's output, when the program was stopped in the middle of it. */
#ifndef SS_TRACE_LOG_CUT_LINE_H
#define SS_TRACE_LOG_CUT_LINE_H

#include "trace/lines.h"

#include <inttypes.h>

/* Whether a line is such a fragment; if so, this warns that it is left out. A line that only lacks
 * its ending, as after an editor, is told by `looks_whole`. */
static inline bool ss_line_is_cut(const ss_reading *reading, const ss_line *line, bool looks_whole)
{
    if (!line->unfinished || (looks_whole && !ss_input_truncated(reading->input)))
        return false;
    ss_warn(reading->warnings, "truncated",
            "%s: the file ends in the middle of line %" PRIu64 ", which was left out",
            reading->name, line->number);
    return true;
}

#endif
