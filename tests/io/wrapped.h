/* Bytes for the tests of reading: made, wrapped, fed through a pipe, and read back. */
#ifndef TESTS_IO_WRAPPED_H
#define TESTS_IO_WRAPPED_H

#include "io/input.h"
#include "support/support.h"

ss_span span_of(const char *text);
ss_span join_spans(ss_span first, ss_span second);
ss_span front_of(ss_span bytes, size_t size);

/* Seeded lines of numbers, which compress about as a trace does. */
ss_span sample_text(size_t size);

/* A name that ends in a slash is a folder. */
typedef struct {
    const char *name;
    ss_span bytes;
} member;

/* `format` is "zip" or "tar". */
ss_span archive_of(const char *format, const member *members, size_t count);

/* Compresses by a name of libarchive's, or makes an archive of one file. */
ss_span wrap(const char *wrapping, ss_span bytes);

/* A path from which the bytes can be read once, as from a pipe. */
const char *pipe_of(ss_span bytes);

typedef struct {
    ss_span bytes;
    bool truncated;
    const char *cut;
    const char *name;
} read_back;

/* Opens bytes, from memory or through a pipe, and reads them to the end in chunks. */
selfsim_status read_all(ss_span bytes, bool piped, ss_open_options options, read_back *result,
                        selfsim_error *error);

void assert_same_bytes(ss_span actual, ss_span expected);

#endif
