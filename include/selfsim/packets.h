/* Packets, as they pass from a source to whatever consumes them. */
#ifndef SELFSIM_PACKETS_H
#define SELFSIM_PACKETS_H

#include "selfsim/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Times lie strictly between minus and plus this (146 years either side of 1970), so that the
 * difference of any two fits an int64_t. */
#define SELFSIM_TIME_LIMIT_NS (INT64_C(1) << 62)

/* A run of packets. Times never fall, within a batch or from one batch to the next. */
typedef struct {
    const int64_t *time_ns;
    const uint32_t *size; /* bytes on the wire */
    size_t count;
    const uint8_t *marked; /* NULL, or non-zero for each packet of the high priority class */
} selfsim_batch;

/* A consumer of packets. Calls come one at a time and in order, though not always from the same
 * thread. A batch is valid during the call only. A result must not depend on where batches end. */
typedef struct {
    void *context;
    selfsim_status (*consume)(void *context, const selfsim_batch *batch, selfsim_error *error);
    /* Forget all packets so far: the input proved to be far out of order and comes again, sorted.
     * Only the first scan of a source does this. If this is NULL then, the scan fails. */
    void (*restart)(void *context);
} selfsim_sink;

#ifdef __cplusplus
}
#endif
#endif
