/* The size of a frame, from what tcpdump prints about it. */
#ifndef SS_TRACE_LOG_TCPDUMP_SIZE_H
#define SS_TRACE_LOG_TCPDUMP_SIZE_H

#include "trace/log/words.h"

#define SS_ETHERNET_HEADER_BYTES 14

typedef enum {
    SS_SIZE_STATED,  /* by -e */
    SS_SIZE_REBUILT, /* a printed length, and the usual headers around it */
    SS_SIZE_UNKNOWN  /* the headers alone, since no length is printed */
} ss_size_origin;

typedef struct {
    uint32_t bytes;
    ss_size_origin origin;
} ss_printed_size;

/* `text` is a packet's first line, after its time. `link_bytes` is the link header to assume. */
ss_printed_size ss_tcpdump_size(ss_cursor text, uint32_t link_bytes);

/* The size of the link header that a banner ("link-type EN10MB ...") names, or else `otherwise`. */
uint32_t ss_tcpdump_link_bytes(ss_cursor banner, uint32_t otherwise);

/* Whether such a line, which has no line ending, has all the same reached its end. */
bool ss_tcpdump_looks_whole(ss_cursor text, uint32_t link_bytes);

#endif
