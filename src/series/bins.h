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

/* Lays empty `bins` over a trace whose extent is known, so that its parts get the same bins. */
selfsim_status ss_bins_span(selfsim_bins *bins, int64_t first_ns, int64_t last_ns,
                            selfsim_error *error);

/* The bins that are not empty, in order. */
const ss_bin *ss_bins_filled(const selfsim_bins *bins, size_t *count);

/* Adds the filled bins of another part with the same span. No packets may follow. */
selfsim_status ss_bins_merge(selfsim_bins *bins, const ss_bin *part, size_t count,
                             selfsim_error *error);

#endif
