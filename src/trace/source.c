#include <stdlib.h>

#include "trace/format.h"

struct selfsim_source {
    const char *path;
    selfsim_source_options options;
    selfsim_source_info info;
    ss_warnings warnings;
    ss_reading reading;
};

selfsim_status selfsim_source_open(const char *const *paths, size_t count,
                                   const selfsim_source_options *options, selfsim_source **source,
                                   selfsim_error *error)
{
    if (count != 1)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "a source takes one file");
    selfsim_source *made = calloc(1, sizeof *made);
    if (!made)
        return SS_NO_MEMORY(error);
    made->path = paths[0];
    if (options)
        made->options = *options;
    *source = made;
    return SELFSIM_OK;
}

static selfsim_status read_input(ss_reading *reading, selfsim_error *error)
{
    ss_span head;
    SS_TRY(ss_input_peek(reading->input, SS_HEAD_BYTES, &head, error));
    if (head.size > SS_HEAD_BYTES)
        head.size = SS_HEAD_BYTES;
    const ss_format *format = head.size ? ss_format_find(head) : NULL;
    if (!format)
        return SS_FAIL(error, SELFSIM_BAD_INPUT, "%s: the file is %s", reading->name,
                       head.size ? "in no known format" : "empty");
    reading->format = format->name;
    return format->read(reading, error);
}

selfsim_status selfsim_source_scan(selfsim_source *source, const selfsim_sink *sink,
                                   selfsim_error *error)
{
    ss_input *input;
    const ss_input_options options = {.threads = source->options.threads};
    SS_TRY(ss_input_open(source->path, &options, &input, error));
    ss_reading *reading = &source->reading;
    free(reading->values);
    *reading = (ss_reading){.input = input,
                            .name = ss_input_name(input),
                            .options = &source->options,
                            .warnings = &source->warnings,
                            .packets = *sink,
                            .has_sizes = true};
    const selfsim_status status = read_input(reading, error);
    ss_input_close(input);
    source->info = (selfsim_source_info){
        .format = reading->format,
        .time_column = *reading->time_column ? reading->time_column : NULL,
        .size_column = *reading->size_column ? reading->size_column : NULL,
        .time_unit = reading->time_unit,
        .has_sizes = reading->has_sizes,
        .is_series = reading->is_series,
        .values = reading->values,
        .value_count = reading->value_count,
        .value_bin_ns = reading->value_bin_ns,
        .untimed = reading->untimed,
        .warnings = source->warnings.items,
        .warning_count = source->warnings.count};
    return status;
}

const selfsim_source_info *selfsim_source_describe(const selfsim_source *source)
{
    return &source->info;
}

void selfsim_source_close(selfsim_source *source)
{
    if (!source)
        return;
    free(source->reading.values);
    ss_warnings_clear(&source->warnings);
    free(source);
}
