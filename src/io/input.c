/* The buffer that every layer of an input has. */
#include "io/layer.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Enough for most files, and little enough that a bad line is still refused quickly. */
#define DAMAGE_SEARCH_BYTES (256 << 20)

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
        free(input->member);
        free(input);
        input = below;
    }
}

const char *ss_input_name(const ss_input *input)
{
    return input->name;
}

const char *ss_input_wrapping(const ss_input *input, size_t index)
{
    for (; input; input = input->below)
        if (input->wrapping && index-- == 0)
            return input->wrapping;
    return NULL;
}

uint64_t ss_input_offset(const ss_input *input)
{
    return input->consumed;
}

bool ss_input_truncated(const ss_input *input)
{
    return input->truncated;
}

static selfsim_status call_layer(ss_input *input, ss_room room, size_t *got)
{
    if (!input->layer->read_at)
        return input->layer->read(input, room, got, &input->failure);
    const uint64_t left = input->size - input->fetched;
    *got = left < room.size ? (size_t)left : room.size;
    return input->layer->read_at(input, input->fetched, (ss_room){room.data, *got},
                                 &input->failure);
}

/* A layer that has failed is not called again, and fails in the same way. */
static selfsim_status read_layer(ss_input *input, ss_room room, size_t *got, selfsim_error *error)
{
    *got = 0;
    if (input->failure.status != SELFSIM_OK || call_layer(input, room, got) != SELFSIM_OK)
        return SS_FAIL(error, input->failure.status, "%s", input->failure.message);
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
    if (!input->buffer || (input->end - input->start < want && !input->ended)) {
        if (input->start == input->end)
            input->start = input->end = 0;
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

void ss_input_seek(ss_input *input, uint64_t offset)
{
    input->consumed = offset;
    if (offset <= input->fetched && input->fetched - offset <= input->end) {
        input->start = input->end - (size_t)(input->fetched - offset);
        return;
    }
    input->fetched = offset < input->size ? offset : input->size;
    input->start = input->end = 0;
    input->ended = false;
}

selfsim_status ss_input_fail_damaged(const ss_input *input, uint64_t offset, const char *cause,
                                     selfsim_error *error)
{
    return SS_FAIL(error, SELFSIM_BAD_INPUT,
                   "%s: the %s data is damaged at or before byte %" PRIu64 ": %s",
                   input->below->name, input->wrapping, offset, cause);
}

/* Reads each wrapping to its end, unless one has more than `limit` bytes left. */
static selfsim_status finish_layers(ss_input *input, uint64_t limit, selfsim_error *error)
{
    for (; input; input = input->below) {
        if (!input->wrapping)
            continue;
        ss_span rest;
        for (uint64_t passed = 0; !input->ended; passed += rest.size) {
            if (passed > limit)
                return SELFSIM_OK;
            SS_TRY(ss_input_peek(input, 1, &rest, error));
            ss_input_skip(input, rest.size);
        }
        if (input->layer->finish)
            SS_TRY(input->layer->finish(input, error));
    }
    return SELFSIM_OK;
}

selfsim_status ss_input_finish(ss_input *input, const char **cut, selfsim_error *error)
{
    SS_TRY(finish_layers(input, UINT64_MAX, error));
    for (*cut = NULL; input; input = input->below)
        if (input->cut)
            *cut = input->wrapping ? input->wrapping : "text";
    return SELFSIM_OK;
}

selfsim_status ss_input_look_for_damage(ss_input *input, selfsim_error *error)
{
    return finish_layers(input, DAMAGE_SEARCH_BYTES, error);
}
