/* The kinds of line in what tcpdump prints. */
#ifndef SS_TRACE_LOG_TCPDUMP_LINE_H
#define SS_TRACE_LOG_TCPDUMP_LINE_H

#include "trace/log/words.h"

/* The start of a packet's first line. */
typedef struct {
    ss_cursor time;
    bool is_epoch;    /* -tt; else a time of day, perhaps after a date (-tttt) */
    bool is_relative; /* -ttt and -ttttt print a blank or a minus before the time */
    bool is_negative;
    ss_cursor rest;
} ss_tcpdump_stamp;

/* Whether a line begins with a time, and so with a packet. */
bool ss_tcpdump_find_stamp(ss_cursor text, ss_tcpdump_stamp *found);

/* Whether the text after a time is recognisably tcpdump's, and not a row of some table. */
bool ss_tcpdump_describes_packet(ss_cursor text);

/* A packet as -t prints it. */
bool ss_tcpdump_is_timeless(ss_cursor text);

/* The line that names the link type. */
bool ss_tcpdump_is_banner(ss_cursor text);

/* An empty line, what tcpdump says on stderr, or the command that a terminal shows above that. */
bool ss_tcpdump_is_remark(ss_cursor text);

/* More about the packet above, from -v or -x. */
bool ss_tcpdump_is_indented(ss_cursor text);

#endif
