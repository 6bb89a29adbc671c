#include "queue/line.h"

#include "core/show.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_ROOM 16

static selfsim_status make_room(ss_waiting_line *line, selfsim_error *error)
{
    if (line->count < line->room)
        return SELFSIM_OK;
    if (line->room >= SS_LINE_LIMIT)
        return SS_FAIL(error, SELFSIM_TOO_LARGE,
                       "more than %s packets are waiting, which only a FIFO queue with one server "
                       "and one link can hold; use a smaller buffer or a faster link",
                       ss_show_count((double)SS_LINE_LIMIT).text);
    const size_t room = line->room ? 2 * line->room : FIRST_ROOM;
    ss_packet *packets = realloc(line->packets, room * sizeof *packets);
    if (!packets)
        return SS_NO_MEMORY(error);
    memcpy(packets + line->room, packets, line->first * sizeof *packets);
    line->packets = packets;
    line->room = room;
    return SELFSIM_OK;
}

selfsim_status ss_line_append(ss_waiting_line *line, const ss_packet *packet, selfsim_error *error)
{
    SS_TRY(make_room(line, error));
    *ss_line_at(line, line->count++) = *packet;
    return SELFSIM_OK;
}

selfsim_status ss_line_prepend(ss_waiting_line *line, const ss_packet *packet, selfsim_error *error)
{
    SS_TRY(make_room(line, error));
    line->first = (line->first - 1) & (line->room - 1);
    line->count++;
    *ss_line_at(line, 0) = *packet;
    return SELFSIM_OK;
}

ss_packet ss_line_take(ss_waiting_line *line, size_t index)
{
    const ss_packet packet = *ss_line_at(line, index);
    line->count--;
    if (index == 0)
        line->first = (line->first + 1) & (line->room - 1);
    else
        *ss_line_at(line, index) = *ss_line_at(line, line->count);
    return packet;
}

static bool sooner(const ss_packet *a, const ss_packet *b)
{
    return a->due < b->due || (a->due == b->due && a->number < b->number);
}

/* Puts `packet` in the hole at `index`, or as far up or down from it as the order needs. */
static void settle(ss_waiting_line *heap, size_t index, const ss_packet *packet)
{
    ss_packet *packets = heap->packets;
    for (; index > 0 && sooner(packet, &packets[(index - 1) / 2]); index = (index - 1) / 2)
        packets[index] = packets[(index - 1) / 2];
    for (size_t child = 2 * index + 1; child < heap->count; child = 2 * index + 1) {
        if (child + 1 < heap->count && sooner(&packets[child + 1], &packets[child]))
            child++;
        if (!sooner(&packets[child], packet))
            break;
        packets[index] = packets[child];
        index = child;
    }
    packets[index] = *packet;
}

selfsim_status ss_heap_add(ss_waiting_line *heap, const ss_packet *packet, selfsim_error *error)
{
    SS_TRY(make_room(heap, error));
    settle(heap, heap->count++, packet);
    return SELFSIM_OK;
}

ss_packet ss_heap_take(ss_waiting_line *heap, size_t index)
{
    const ss_packet packet = heap->packets[index];
    const ss_packet last = heap->packets[--heap->count];
    if (index < heap->count)
        settle(heap, index, &last);
    return packet;
}

void ss_line_free(ss_waiting_line *line)
{
    free(line->packets);
    *line = (ss_waiting_line){0};
}
