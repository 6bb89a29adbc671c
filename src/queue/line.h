/* The packets at a link: a double-ended line, which can also be kept as a heap. */
#ifndef SS_QUEUE_LINE_H
#define SS_QUEUE_LINE_H

#include "core/error.h"
#include "queue/pace.h"

/* A gibibyte of packets. A queue this long is overloaded, and would only grow. */
#define SS_LINE_LIMIT ((size_t)1 << 24)

typedef struct {
    ss_ticks arrival; /* at the first link */
    ss_ticks due;     /* in service, when its turn ends; while it waits, the work left of a turn */
    uint64_t number;  /* in order of joining the end of the line, which settles ties */
    uint32_t size;
    uint32_t unstarted; /* the bytes for later turns */
    bool high;
} ss_packet;

/* Starts as {0}. */
typedef struct {
    ss_packet *packets;
    size_t room; /* a power of two */
    size_t first;
    size_t count;
} ss_waiting_line;

static inline ss_packet *ss_line_at(const ss_waiting_line *line, size_t index)
{
    return &line->packets[(line->first + index) & (line->room - 1)];
}

/* Each of the three that add fails with SELFSIM_TOO_LARGE past SS_LINE_LIMIT. */
selfsim_status ss_line_append(ss_waiting_line *line, const ss_packet *packet, selfsim_error *error);
selfsim_status ss_line_prepend(ss_waiting_line *line, const ss_packet *packet,
                               selfsim_error *error);

/* Takes the first packet, or any other, whose place then goes to the last. */
ss_packet ss_line_take(ss_waiting_line *line, size_t index);

/* As a heap, the line has the packet that is due soonest at index 0. */
selfsim_status ss_heap_add(ss_waiting_line *heap, const ss_packet *packet, selfsim_error *error);
ss_packet ss_heap_take(ss_waiting_line *heap, size_t index);

void ss_line_free(ss_waiting_line *line);

#endif
