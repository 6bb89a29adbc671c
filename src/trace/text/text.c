#include "trace/text/text.h"

#include "trace/bad_line.h"
#include "trace/cursor.h"
#include "trace/lines.h"

#include <stdlib.h>

typedef struct {
    ss_reading *reading;
    ss_bad_lines bad;
    ss_emitter emitter;
    size_t width, capacity;
} reader;

static selfsim_status take_line(void *context, const ss_line *line, selfsim_error *error)
{
    reader *self = context;
    ss_reading *reading = self->reading;
    ss_cursor rest = {line->text, line->text + line->length}, field[3];
    size_t count = 0;
    for (ss_take_blanks(&rest); ss_left(rest) && *rest.at != '#' && count < 3; count++) {
        field[count].at = rest.at;
        while (ss_left(rest) && !ss_blank_length(rest))
            rest.at++;
        field[count].end = rest.at;
        ss_take_blanks(&rest);
    }
    if (count == 0)
        return SELFSIM_OK;
    self->width = self->width ? self->width : count;
    int64_t time_ns;
    uint32_t size;
    if (count == 2 && self->width == 2 &&
        !ss_text_to_ns(field[0].at, ss_left(field[0]), SS_SECONDS, &time_ns) &&
        !ss_text_to_size(field[1].at, ss_left(field[1]), &size))
        return ss_emit(&self->emitter, time_ns, size, false, error);
    double value;
    if (count > 1 || self->width > 1 || ss_text_to_double(field[0].at, ss_left(field[0]), &value))
        return ss_bad_line(&self->bad, line->number, error, "not a time and a size, nor a value");
    if (reading->value_count == self->capacity) {
        self->capacity = 2 * self->capacity + 1024;
        double *values = realloc(reading->values, self->capacity * sizeof *values);
        if (!values)
            return SS_NO_MEMORY(error);
        reading->values = values;
    }
    reading->is_series = true;
    reading->values[reading->value_count++] = value;
    return SELFSIM_OK;
}

static bool recognise(ss_span head)
{
    return !memchr(head.data, 0, head.size);
}

static selfsim_status read_text(ss_reading *reading, selfsim_error *error)
{
    reader self = {reading, {.reading = reading}, {.sink = &reading->packets}, 0, 0};
    SS_TRY(ss_read_lines(reading, 1, take_line, &self, error));
    ss_bad_lines_warn(&self.bad);
    return ss_emitter_flush(&self.emitter, error);
}

const ss_format ss_text_format = {.name = "text", .recognise = recognise, .read = read_text};
