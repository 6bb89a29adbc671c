/* Opening an input: recognising its wrappings and taking them off. */
#include <string.h>

#include "io/gzip.h"

#define DEFAULT_CHUNK_BYTES (256 * 1024)

static selfsim_status unwrap(ss_input **top, const ss_input_options *options, selfsim_error *error)
{
    if (options)
        (*top)->options = *options;
    if (!(*top)->options.chunk_bytes)
        (*top)->options.chunk_bytes = DEFAULT_CHUNK_BYTES;
    ss_span head;
    SS_TRY(ss_input_peek(*top, 3, &head, error));
    if (head.size >= 3 && !memcmp(head.data, "\x1f\x8b\x08", 3))
        SS_TRY(ss_push_gzip(top, error));
    SS_TRY(ss_input_peek(*top, 3, &head, error));
    if (head.size >= 3 && !memcmp(head.data, "\xef\xbb\xbf", 3))
        ss_input_skip(*top, 3);
    return SELFSIM_OK;
}

static selfsim_status complete(selfsim_status status, ss_input *top,
                               const ss_input_options *options, ss_input **input,
                               selfsim_error *error)
{
    if (status == SELFSIM_OK)
        status = unwrap(&top, options, error);
    if (status == SELFSIM_OK)
        *input = top;
    else
        ss_input_close(top);
    return status;
}

selfsim_status ss_input_open(const char *path, const ss_input_options *options, ss_input **input,
                             selfsim_error *error)
{
    ss_input *top = NULL;
    const selfsim_status status = ss_push_file(&top, path, error);
    return complete(status, top, options, input, error);
}

selfsim_status ss_input_open_memory(const char *name, const void *bytes, size_t size,
                                    const ss_input_options *options, ss_input **input,
                                    selfsim_error *error)
{
    ss_input *top = NULL;
    const selfsim_status status = ss_push_memory(&top, name, (ss_span){bytes, size}, error);
    return complete(status, top, options, input, error);
}
