#include "trace/capture/capture.h"

#include "core/show.h"
#include "core/utf8.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

void ss_capture_place_damage(const ss_capture *capture, uint64_t offset, selfsim_error *error)
{
    ss_error_prefix(error, "%s: damaged at byte offset %" PRIu64 ": ", capture->reading->name,
                    offset);
}

static bool is_named(ss_span name, const char *wanted)
{
    return name.size && name.size == strlen(wanted) && !memcmp(name.data, wanted, name.size);
}

static void list_interface(ss_capture *capture, const char *number, ss_span name)
{
    if (capture->interface_count > SS_INTERFACES_LISTED)
        return;
    char clean[80];
    char entry[sizeof capture->interfaces[0]];
    if (name.size)
        snprintf(entry, sizeof entry, "%s (%s)", number,
                 ss_utf8_clean((const char *)name.data, name.size, clean, sizeof clean));
    else
        snprintf(entry, sizeof entry, "%s", number);
    for (size_t i = 0; i < capture->interface_count; i++)
        if (!strcmp(capture->interfaces[i], entry))
            return;
    if (capture->interface_count < SS_INTERFACES_LISTED)
        memcpy(capture->interfaces[capture->interface_count], entry, sizeof entry);
    capture->interface_count++;
}

bool ss_capture_choose(ss_capture *capture, uint32_t number, ss_span name, ss_span description)
{
    const char *wanted = capture->reading->options->interface;
    if (!wanted)
        return true;
    char digits[16];
    snprintf(digits, sizeof digits, "%" PRIu32, number);
    list_interface(capture, digits, name.size ? name : description);
    const bool by_number = !wanted[strspn(wanted, "0123456789")];
    const bool chosen = by_number ? !strcmp(wanted, digits)
                                  : is_named(name, wanted) || is_named(description, wanted);
    capture->interface_found |= chosen;
    return chosen;
}

static selfsim_status refuse_interface(const ss_capture *capture, selfsim_error *error)
{
    char list[sizeof capture->interfaces + 64] = "none";
    size_t length = 0;
    for (size_t i = 0; i < capture->interface_count; i++)
        length += (size_t)snprintf(list + length, sizeof list - length, "%s%s", i ? ", " : "",
                                   i < SS_INTERFACES_LISTED ? capture->interfaces[i] : "and more");
    return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "%s: there is no interface \"%s\"; the file has %s",
                   capture->reading->name, capture->reading->options->interface, list);
}

/* Bytes that the capturing system put before the packet, and that Wireshark does not count. */
static uint32_t pseudo_header_bytes(uint16_t link_type)
{
    switch (link_type) {
    case 204: /* PPP with direction */
        return 1;
    case 245: /* NFC LLCP */
        return 2;
    case 123: /* SunATM */
    case 139: /* MTP2 */
    case 201: /* Bluetooth H4 */
    case 254: /* Bluetooth monitor */
        return 4;
    case 196: /* SITA */
    case 209: /* I2C */
        return 5;
    case 144: /* IrDA */
    case 177: /* LAPD */
        return 16;
    default:
        return 0;
    }
}

bool ss_capture_is_direct(const ss_capture *capture, uint16_t link_type)
{
    return !capture->keep && !capture->mark && link_type != SS_LINKTYPE_ERF &&
           !pseudo_header_bytes(link_type);
}

static selfsim_status filter_and_emit(ss_capture *capture, const ss_frame *frame, uint32_t size,
                                      selfsim_error *error)
{
    bool kept = true;
    bool marked = false;
    if (capture->keep)
        SS_TRY(ss_filter_match(capture->keep, frame, &kept, error));
    if (!kept)
        return SELFSIM_OK;
    if (capture->mark)
        SS_TRY(ss_filter_match(capture->mark, frame, &marked, error));
    return ss_emit(&capture->emitter, frame->time_ns, size, marked, error);
}

selfsim_status ss_capture_add_erf(ss_capture *capture, const uint8_t *at, uint32_t size,
                                  uint64_t offset, selfsim_error *error)
{
    ss_erf_record record;
    const char *fault = ss_erf_read_header(at, &record);
    if (!fault && !record.is_packet)
        return SELFSIM_OK;
    if (!fault)
        fault = ss_erf_find_data(at, size, &record);
    if (fault)
        return SS_DAMAGED(capture, offset, error, "%s", fault);
    capture->drops = ss_saturating_sum(capture->drops, record.lost);
    return filter_and_emit(capture, &record.frame, record.frame.length, error);
}

selfsim_status ss_capture_add(ss_capture *capture, const ss_frame *frame, uint64_t offset,
                              selfsim_error *error)
{
    if (frame->link_type == SS_LINKTYPE_ERF) {
        if (frame->captured < SS_ERF_HEADER_BYTES)
            return SS_DAMAGED(capture, offset, error, "a packet lacks its ERF header");
        return ss_capture_add_erf(capture, frame->data, frame->captured, offset, error);
    }
    const uint32_t extra = pseudo_header_bytes(frame->link_type);
    if (frame->length < extra || frame->length > SS_WIRE_LIMIT)
        return SS_DAMAGED(capture, offset, error, "a packet's length is given as %" PRIu32 " bytes",
                          frame->length);
    capture->overfull += frame->captured > frame->length;
    return filter_and_emit(capture, frame, frame->length - extra, error);
}

static selfsim_status take(void *context, void *scratch, const ss_chunk *chunk, size_t *used,
                           selfsim_error *error)
{
    (void)scratch;
    ss_capture *capture = context;
    SS_TRY(capture->walk(capture->context, capture, chunk, used, error));
    if (chunk->last && *used < chunk->bytes.size) {
        ss_warn(capture->reading->warnings, "truncated",
                "%s: the capture ends in the middle of the record at byte offset %" PRIu64
                "; the whole records before it were read",
                capture->reading->name, chunk->offset + *used);
        *used = chunk->bytes.size;
    }
    return SELFSIM_OK;
}

void ss_warn_of_drops(const ss_reading *reading, uint64_t drops)
{
    if (drops)
        ss_warn(reading->warnings, "capture_drops",
                "%s: the capture records that it dropped packets (%s of them); drops fall in "
                "bursts, so the traffic was burstier than it looks",
                reading->name, ss_show_count((double)drops).text);
}

static void warn_of_records(const ss_capture *capture)
{
    const ss_reading *reading = capture->reading;
    ss_warn_of_drops(reading, capture->drops);
    if (capture->overfull)
        ss_warn(reading->warnings, "wire_length",
                "%s: some records (%s) hold more bytes than their packet's length; that length "
                "was used, and may be too small",
                reading->name, ss_show_count((double)capture->overfull).text);
}

static selfsim_status read_all(ss_capture *capture, selfsim_error *error)
{
    ss_reading *reading = capture->reading;
    const selfsim_source_options *options = reading->options;
    if (options->filter)
        SS_TRY(ss_filter_new(options->filter, &capture->keep, error));
    if (options->mark_filter)
        SS_TRY(ss_filter_new(options->mark_filter, &capture->mark, error));

    const ss_chunk_reader reader = {.context = capture, .take = take};
    SS_TRY(ss_input_read_chunks(reading->input, &reader, error));
    SS_TRY(ss_emitter_flush(&capture->emitter, error));

    if (options->interface && !capture->interface_found)
        return refuse_interface(capture, error);
    if (capture->keep)
        SS_TRY(ss_filter_report(capture->keep, reading, error));
    if (capture->mark)
        SS_TRY(ss_filter_report(capture->mark, reading, error));
    warn_of_records(capture);
    return SELFSIM_OK;
}

selfsim_status ss_capture_read(ss_reading *reading, ss_capture_walk *walk, void *context,
                               selfsim_error *error)
{
    ss_capture *capture = calloc(1, sizeof *capture);
    if (!capture)
        return SS_NO_MEMORY(error);
    capture->reading = reading;
    capture->walk = walk;
    capture->context = context;
    capture->emitter.sink = &reading->packets;
    capture->emitter.has_marks = reading->options->mark_filter != NULL;
    const selfsim_status status = read_all(capture, error);
    ss_filter_free(capture->keep);
    ss_filter_free(capture->mark);
    free(capture);
    return status;
}
