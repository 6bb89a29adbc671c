/* The time zone after a time: "Z", "+01:00", "GMT-5", "CEST", "Eastern Daylight Time". */
#ifndef SS_TRACE_ZONE_H
#define SS_TRACE_ZONE_H

#include "trace/cursor.h"

typedef struct {
    int32_t east_minutes;
    uint32_t unknown; /* 0, or a hash of the place; east_minutes is then only its summer time */
} ss_zone;

/* Steps over the zone that comes next. Without one, the result is UTC. */
ss_zone ss_take_zone(ss_cursor *text);

#endif
