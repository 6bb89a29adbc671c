/* Reading bytes as the source would, but in file order and with only the format's own warnings. */
#ifndef TESTS_TRACE_FORMAT_READING_H
#define TESTS_TRACE_FORMAT_READING_H

#include "selfsim/trace.h"
#include "trace/capture_writer.h"

typedef struct {
    selfsim_status status;
    /* Each packet as "nanoseconds:bytes", with a star if it is marked, then each warning as
     * "!code". */
    const char *summary;
    const char *messages; /* the error, or else all warnings */
    size_t count;
    uint64_t untimed;
} format_reading;

/* Reads in one chunk and again in small ones, which must give the same. */
format_reading read_bytes(ss_span bytes, selfsim_source_options options);

/* After the fixed arguments come designated initialisers of the options, or 0. */
#define assert_reads(bytes, expected, ...)                                                         \
    do {                                                                                           \
        const format_reading read_ = read_bytes(bytes, (selfsim_source_options){__VA_ARGS__});     \
        assert_that(read_.status == SELFSIM_OK, "%s", read_.messages);                             \
        assert_string_equal(read_.summary, expected);                                              \
    } while (0)

#define assert_says(bytes, expected_status, part, ...)                                             \
    do {                                                                                           \
        const format_reading read_ = read_bytes(bytes, (selfsim_source_options){__VA_ARGS__});     \
        assert_contains(read_.messages, part);                                                     \
        assert_int_equal(read_.status, expected_status);                                           \
    } while (0)

/* A copy with the 32 bits at `offset` replaced, in little-endian order. */
ss_span patched(ss_span bytes, size_t offset, uint32_t value);

/* Cuts a file of `count` packets, which end at ends[0], ends[1], ..., at every length from `least`.
 * Each cut must give the whole packets, and the warning unless it falls between records. */
void check_every_cut(ss_span bytes, size_t least, const size_t *ends, size_t count);

#endif
