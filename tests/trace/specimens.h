/* The same packets in every format and every wrapping: for the tests, and as seeds for the fuzzers.
 * Running out of memory aborts. */
#ifndef TESTS_TRACE_SPECIMENS_H
#define TESTS_TRACE_SPECIMENS_H

#include "selfsim/packets.h"

#include <stdio.h>

/* `data` is from malloc. */
typedef struct {
    char *data;
    size_t size;
} specimen;

/* Bursty packets that every format can hold: whole microseconds, 64 to 1518 bytes. They begin just
 * before the midnight that starts a leap day. */
selfsim_batch specimen_packets(uint64_t seed, size_t count, int64_t *time_ns, uint32_t *size);

typedef struct {
    const char *name;
    const char *family; /* the reader's name in the table of formats */
    void (*write)(FILE *file, const selfsim_batch *packets, uint32_t variant); /* NULL for text */
    uint32_t variant;
    const char *header;  /* of text */
    const char *pattern; /* of text, for each packet */
} specimen_format;

/* Ends with a row without a name, as do the wrappings. */
extern const specimen_format specimen_formats[];

specimen specimen_write(const specimen_format *format, const selfsim_batch *packets);

typedef struct {
    const char *name;
    int archive;     /* libarchive's ARCHIVE_FORMAT_, or 0 for zlib */
    int compression; /* its ARCHIVE_FILTER_; for zlib, the number of gzip members */
} specimen_wrapping;

extern const specimen_wrapping specimen_wrappings[];

specimen specimen_wrap(const specimen_wrapping *wrapping, specimen content);

/* ASCII as UTF-16, with a byte-order mark. */
specimen specimen_widen(specimen text, bool big_endian);

#endif
