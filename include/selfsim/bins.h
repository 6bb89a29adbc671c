/* From packets to a series: the packets or bytes in each interval. */
#ifndef SELFSIM_BINS_H
#define SELFSIM_BINS_H

#include "selfsim/packets.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A width that needs more bins than this fails with SELFSIM_TOO_LARGE. */
#define SELFSIM_MAX_BINS 67108864

typedef enum {
    SELFSIM_PACKETS = 0,
    SELFSIM_BYTES
} selfsim_metric;

/* Half-open bins, counted from the first packet. Memory grows with the bins that are not empty,
 * not with the packets. */
typedef struct selfsim_bins selfsim_bins;

/* A `bin_ns` of 0 means the finest power of ten that gives at most 2^20 bins and no more bins than
 * packets. */
SELFSIM_API selfsim_status selfsim_bins_create(int64_t bin_ns, selfsim_bins **bins,
                                               selfsim_error *error);

/* Fails with SELFSIM_BAD_ARGUMENT if a time falls. */
SELFSIM_API selfsim_status selfsim_bins_add(selfsim_bins *bins, const selfsim_batch *batch,
                                            selfsim_error *error);

/* The same, for selfsim_source_scan. */
SELFSIM_API selfsim_sink selfsim_bins_sink(selfsim_bins *bins);

/* The width, and the number of whole bins, for the packets so far. The last, partial bin is not
 * counted. */
SELFSIM_API int64_t selfsim_bins_width_ns(const selfsim_bins *bins);
SELFSIM_API size_t selfsim_bins_count(const selfsim_bins *bins);

/* Writes selfsim_bins_count values. */
SELFSIM_API void selfsim_bins_series(const selfsim_bins *bins, selfsim_metric metric,
                                     double *series);

/* NULL is fine. */
SELFSIM_API void selfsim_bins_free(selfsim_bins *bins);

#ifdef __cplusplus
}
#endif
#endif
