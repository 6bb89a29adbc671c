/* A trace whose packets all have one given size. */
#ifndef SS_QUEUE_RESIZED_H
#define SS_QUEUE_RESIZED_H

#include "core/stream.h"

typedef struct {
    ss_stream packets;
    uint32_t size;
} ss_resized;

/* `resized` must outlive the stream. */
ss_stream ss_resized_stream(const ss_resized *resized);

#endif
