/* The units of times and sizes, as a header or a cell names them. */
#ifndef SS_TRACE_TEXT_UNIT_H
#define SS_TRACE_TEXT_UNIT_H

#include "trace/cursor.h"

typedef struct {
    const char *name;
    const char *spellings;
    ss_scale scale; /* of a unit of time */
    double bytes;   /* in a unit of size; 0 for a unit of time */
} ss_unit;

/* The unit that the whole of `word` names, or NULL. */
const ss_unit *ss_find_unit(ss_cursor word);

/* The same for a name with a NUL after it. */
const ss_unit *ss_unit_named(const char *name);

static inline bool ss_is_time_unit(const ss_unit *unit)
{
    return unit && unit->bytes == 0;
}

static inline bool ss_is_size_unit(const ss_unit *unit)
{
    return unit && unit->bytes > 0;
}

#endif
