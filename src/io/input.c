/* The buffer that every layer of an input has. */
#include "io/layer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

selfsim_status ss_input_push(ss_input **top, const ss_layer *layer, selfsim_error *error)
{
    ss_input *input = calloc(1, sizeof *input);
    void *state = calloc(1, layer->state_size);
    if (!input || !state) {
        free(input);
        free(state);
        return SS_NO_MEMORY(error);
    }
    input->layer = layer;
    input->state = state;
    input->below = *top;
    *top = input;
    if (!input->below)
        return SELFSIM_OK;
    input->options = input->below->options;
    return ss_input_rename(input, input->below->name, NULL, error);
}

selfsim_status ss_input_rename(ss_input *input, const char *name, const char *member,
                               selfsim_error *error)
{
    char *made;
    if ((member ? asprintf(&made, "%s (%s)", name, member) : asprintf(&made, "%s", name)) < 0)
        return SS_NO_MEMORY(error);
    free(input->name);
    input->name = made;
    return SELFSIM_OK;
}

void ss_input_close(ss_input *input)
{
    while (input) {
        ss_input *below = input->below;
        if (input->layer->close)
            input->layer->close(input->state);
        free(input->state);
        free(input->buffer);
        free(input->name);
        free(input);
        input = below;
    }
}

const char *ss_input_name(const ss_input *input)
{
    return input->name;
}

uint64_t ss_input_offset(const ss_input *input)
{
    return input->consumed;
}

bool ss_input_truncated(const ss_input *input)
{
    return input->truncated;
}

static selfsim_status read_layer(ss_input *input, ss_room room, size_t *got, selfsim_error *error)
{
    selfsim_status status;
    *got = 0;
    if (input->layer->read_at) {
        if (room.size > input->size - input->fetched)
            room.size = (size_t)(input->size - input->fetched);
        status = input->layer->read_at(input, input->fetched, room, error);
        *got = room.size;
    } else {
        status = input->layer->read(input, room, got, error);
    }
    if (status != SELFSIM_OK) {
        input->failed = true;
        return status;
    }
    input->fetched += *got;
    input->ended = *got == 0;
    return SELFSIM_OK;
}

/* Leaves room for `want` bytes from `start`. With twice that, what is moved here is never more
 * than what was consumed since the last move. */
static selfsim_status make_room(ss_input *input, size_t want, selfsim_error *error)
{
    if (input->buffer && want <= input->capacity - input->start)
        return SELFSIM_OK;
    if (want > SIZE_MAX / 4)
        return SS_NO_MEMORY(error);
    const size_t held = input->end - input->start;
    if (!input->buffer || 2 * want > input->capacity) {
        uint8_t *larger = realloc(input->buffer, 2 * (want + SS_SPAN_PADDING));
        if (!larger)
            return SS_NO_MEMORY(error);
        input->buffer = larger;
        input->capacity = 2 * want;
    }
    memmove(input->buffer + SS_SPAN_PADDING, input->buffer + SS_SPAN_PADDING + input->start, held);
    input->start = 0;
    input->end = held;
    return SELFSIM_OK;
}

selfsim_status ss_input_peek(ss_input *input, size_t want, ss_span *span, selfsim_error *error)
{
    if (input->start == input->end)
        input->start = input->end = 0;
    if (!input->buffer || (input->end - input->start < want && !input->ended)) {
        const size_t goal = want > input->options.chunk_bytes ? want : input->options.chunk_bytes;
        SS_TRY(make_room(input, goal, error));
        while (input->end - input->start < want && !input->ended) {
            const ss_room room = {input->buffer + SS_SPAN_PADDING + input->end,
                                  input->start + goal - input->end};
            size_t got;
            SS_TRY(read_layer(input, room, &got, error));
            input->end += got;
        }
    }
    *span = (ss_span){input->buffer + SS_SPAN_PADDING + input->start, input->end - input->start};
    return SELFSIM_OK;
}

void ss_input_skip(ss_input *input, size_t count)
{
    input->start += count;
    input->consumed += count;
}

selfsim_status ss_input_fetch(ss_input *input, ss_room room, size_t *got, selfsim_error *error)
{
    const size_t held = input->end - input->start;
    *got = held < room.size ? held : room.size;
    if (*got)
        memcpy(room.data, input->buffer + SS_SPAN_PADDING + input->start, *got);
    input->start += *got;
    while (*got < room.size && !input->ended) {
        size_t more;
        SS_TRY(read_layer(input, (ss_room){room.data + *got, room.size - *got}, &more, error));
        *got += more;
    }
    return SELFSIM_OK;
}
