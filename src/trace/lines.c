#include "trace/lines.h"

#include <inttypes.h>
#include <string.h>

static const uint8_t *find_or_end(const uint8_t *from, const uint8_t *end, uint8_t byte)
{
    const uint8_t *found = memchr(from, byte, (size_t)(end - from));
    return found ? found : end;
}

selfsim_status ss_split_lines(ss_line_splitter *splitter, ss_span bytes, bool last, size_t *used,
                              selfsim_error *error)
{
    const uint8_t *at = bytes.data;
    const uint8_t *const end = at + bytes.size;
    /* Each is searched for again only once it is passed, so a file that has none pays once. */
    const uint8_t *feed = find_or_end(at, end, '\n');
    const uint8_t *carriage = find_or_end(at, end, '\r');
    while (at < end) {
        if (feed < at)
            feed = find_or_end(at, end, '\n');
        if (carriage < at)
            carriage = find_or_end(at, end, '\r');
        const uint8_t *stop = feed < carriage ? feed : carriage;
        if (stop - at > SS_MAX_LINE_BYTES)
            return SS_FAIL(error, SELFSIM_TOO_LARGE,
                           "%s:%" PRIu64 ": the line is longer than the limit of %d bytes",
                           splitter->name, splitter->number, SS_MAX_LINE_BYTES);
        /* A CR at the very end may be half of a CRLF. */
        if (!last && feed == end && end - stop <= 1)
            break;
        const ss_line line = {(const char *)at, (size_t)(stop - at), splitter->number++,
                              stop == end};
        SS_TRY(splitter->each(splitter->context, &line, error));
        at = stop == end ? end : feed < end && feed == stop + 1 ? feed + 1 : stop + 1;
    }
    *used = (size_t)(at - bytes.data);
    return SELFSIM_OK;
}

static selfsim_status take_lines(void *context, void *scratch, const ss_chunk *chunk, size_t *used,
                                 selfsim_error *error)
{
    (void)scratch;
    return ss_split_lines(context, chunk->bytes, chunk->last, used, error);
}

selfsim_status ss_read_lines(ss_reading *reading, uint64_t first_line_number, ss_line_handler each,
                             void *context, selfsim_error *error)
{
    ss_line_splitter splitter = {reading->name, first_line_number, each, context};
    const ss_chunk_reader reader = {.context = &splitter, .take = take_lines};
    return ss_input_read_chunks(reading->input, &reader, error);
}
