/* Binning one trace in parts, and merging them. */
#ifndef SS_SERIES_BINS_H
#define SS_SERIES_BINS_H

#include "selfsim/bins.h"

/* A bin that is not empty, with the totals of all packets up to its end. */
typedef struct {
    uint64_t index;
    uint64_t packets;
    uint64_t bytes;
} ss_bin;

/* What one part of a trace has gathered. */
typedef struct {
    int64_t width_ns; /* which an automatic width may still outgrow */
    int64_t last_ns;
    size_t count;
    const ss_bin *filled; /* in order */
} ss_bins_part;

/* Empties the bins, and counts them from `origin_ns`, which no packet may come before. */
void ss_bins_restart_at(selfsim_bins *bins, int64_t origin_ns);

ss_bins_part ss_bins_as_part(const selfsim_bins *bins);

/* Adds a part that has the same origin and was asked for the same width. No packets may follow. */
selfsim_status ss_bins_merge(selfsim_bins *bins, const ss_bins_part *part, selfsim_error *error);

#endif
