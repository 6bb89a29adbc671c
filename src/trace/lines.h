/* A text file, line by line. A line ends with LF, CRLF or a lone CR. */
#ifndef SS_TRACE_LINES_H
#define SS_TRACE_LINES_H

#include "trace/format.h"

/* Far above any real line, and low enough to refuse at once a file that has no lines. */
#define SS_MAX_LINE_BYTES (1 << 20)

/* The text has no line ending and no NUL after it, and is padded as a span is. */
typedef struct {
    const char *text;
    size_t length;
    uint64_t number;
    bool unfinished; /* the last line, and it has no line ending */
} ss_line;

typedef selfsim_status (*ss_line_handler)(void *context, const ss_line *line, selfsim_error *error);

/* Hands `each` the lines from the input's offset to its end, blank ones too, one at a time and in
 * order. A failure of `each` is passed on untouched. */
selfsim_status ss_read_lines(ss_reading *reading, uint64_t first_line_number, ss_line_handler each,
                             void *context, selfsim_error *error);

/* What ss_read_lines is made of, for a reader that has chunks of its own. */
typedef struct {
    const char *name;
    uint64_t number; /* of the next line */
    ss_line_handler each;
    void *context;
} ss_line_splitter;

/* Hands on the whole lines in `bytes`, and sets `used` to their size. If `last`, nothing follows,
 * and all bytes are used. */
selfsim_status ss_split_lines(ss_line_splitter *splitter, ss_span bytes, bool last, size_t *used,
                              selfsim_error *error);

#endif
