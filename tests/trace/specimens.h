/* The same packets in every format: for the tests, and as seeds for the fuzzers. */
#ifndef TESTS_TRACE_SPECIMENS_H
#define TESTS_TRACE_SPECIMENS_H

#include "selfsim/packets.h"
#include "trace/capture_writer.h"

/* Bursty packets that every format can hold: whole microseconds, 64 to 1518 bytes. They begin just
 * before the midnight that starts a leap day. */
selfsim_batch specimen_packets(uint64_t seed, size_t count);

typedef struct {
    const char *name;
    const char *family; /* the reader's name in the table of formats */
    void (*write)(capture_writer out, const selfsim_batch *packets,
                  uint32_t variant); /* NULL for text */
    uint32_t variant;
    const char *header;  /* of text */
    const char *pattern; /* of text, for each packet */
} specimen_format;

/* Ends with a row without a name. */
extern const specimen_format specimen_formats[];

ss_span specimen_write(const specimen_format *format, const selfsim_batch *packets);

/* The names that wrap() takes, and then NULL. */
extern const char *const specimen_wrappings[];

/* ASCII as UTF-16, with a byte-order mark. */
ss_span specimen_widen(ss_span text, bool big_endian);

#endif
