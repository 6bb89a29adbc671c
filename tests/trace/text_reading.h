/* Reading text through the library, for the tests of the text format. */
#ifndef TESTS_TRACE_TEXT_READING_H
#define TESTS_TRACE_TEXT_READING_H

#include "selfsim/trace.h"
#include "support/support.h"

/* A file, and what must come of it. */
typedef struct {
    const char *text;
    /* Packets as "seconds:bytes ...", or a series as "values ... /seconds" with its bin if it has
     * one. Then each warning of the reader, as "!code". Or "error: " and part of the message. */
    const char *outcome;
    selfsim_source_options options;
} text_case;

/* The outcome of reading a file, with the whole message if it is an error. */
const char *outcome_of(const char *path, const selfsim_source_options *options);

void check_cases(const text_case *cases, size_t count);

/* `count` lines from a format that takes the line's number from 0 as a size_t, up to twice. */
const char *numbered_lines(const char *format, size_t count);

#endif
