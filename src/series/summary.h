/* The totals of a trace, and what in it could mislead an analysis. */
#ifndef SS_SERIES_SUMMARY_H
#define SS_SERIES_SUMMARY_H

#include "core/stream.h"

/* Starts as {0}. */
typedef struct {
    uint64_t packets;
    uint64_t bytes;
    int64_t first_ns;
    int64_t last_ns;
    uint64_t oversized; /* packets larger than any link carries whole */
    uint32_t largest_oversized;
    int64_t longest_gap_ns;
    int64_t longest_gap_end_ns; /* the time of the packet that ends it */
    uint64_t longest_gap_after; /* the number of packets before it */
    int64_t tick_ns;            /* the largest step that divides the early gaps; 0 if all are 0 */
} ss_summary;

selfsim_sink ss_summary_sink(ss_summary *summary);

/* Adds another part of the same trace. Where parts overlap in time, a gap in one is dropped unless
 * it lies outside the other, which might fill it. */
void ss_summary_merge(ss_summary *summary, const ss_summary *part);

static inline double ss_summary_duration_s(const ss_summary *summary)
{
    return ss_seconds(summary->last_ns - summary->first_ns);
}

/* Not finite if the duration is 0. */
static inline double ss_summary_packets_per_s(const ss_summary *summary)
{
    return (double)summary->packets / ss_summary_duration_s(summary);
}

#endif
