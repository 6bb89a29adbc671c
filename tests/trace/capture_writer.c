#include "trace/capture_writer.h"

#include <stdlib.h>
#include <string.h>

struct written {
    char *data;
    size_t size;
};

capture_writer start_capture(bool big_endian)
{
    struct written *written = scratch_memory(1, sizeof *written);
    FILE *file = open_memstream(&written->data, &written->size);
    assert_that(file, "out of memory");
    return (capture_writer){.file = file, .big_endian = big_endian, .written = written};
}

ss_span finish_capture(const capture_writer *out)
{
    assert_that(fclose(out->file) == 0, "out of memory");
    const ss_span bytes = {(const uint8_t *)out->written->data, out->written->size};
    const ss_span kept = join_spans(bytes, span_of(""));
    free(out->written->data);
    return kept;
}

static void append(sample_frame *frame, uint64_t value, size_t bytes, bool big_endian)
{
    for (size_t i = 0; i < bytes; i++)
        frame->bytes[frame->captured++] = (uint8_t)(value >> 8 * (big_endian ? bytes - 1 - i : i));
}

sample_frame frame_of(const capture_writer *out, uint16_t link_type, uint8_t protocol,
                      uint32_t length)
{
    sample_frame frame = {.length = length};
    if (link_type == LINK_ETHERNET) {
        append(&frame, 0x020000000002, 6, true);
        append(&frame, 0x020000000001, 6, true);
        append(&frame, 0x0800, 2, true);
    } else if (link_type == LINK_LOOPBACK) {
        append(&frame, 2, 4, out->big_endian); /* AF_INET */
    }
    const uint32_t ip_length = length - frame.captured;
    append(&frame, 0x4500, 2, true);
    append(&frame, ip_length, 2, true);
    append(&frame, 0x0000000040, 5, true); /* no fragment; 64 hops */
    append(&frame, (uint64_t)protocol << 16, 3, true);
    append(&frame, 0xc0000201c6336407, 8, true); /* 192.0.2.1 to 198.51.100.7 */
    append(&frame, 40000, 2, true);
    append(&frame, 40001, 2, true);
    append(&frame, (uint64_t)(ip_length - 20) << 16, 4, true);
    frame.captured = frame.captured < length ? frame.captured : length;
    return frame;
}

void put_number(const capture_writer *out, uint64_t value, size_t bytes)
{
    sample_frame number = {0};
    append(&number, value, bytes, out->big_endian);
    fwrite(number.bytes, 1, bytes, out->file);
}

static void put_zeros(const capture_writer *out, size_t count)
{
    while (count--)
        fputc(0, out->file);
}

void put_pcap_header(const capture_writer *out, uint32_t magic, uint32_t link_type)
{
    put_number(out, magic, 4);
    put_number(out, 2, 2);
    put_number(out, 4, 2);
    put_zeros(out, 8);
    put_number(out, sizeof((sample_frame){0}.bytes), 4);
    put_number(out, link_type, 4);
}

void put_pcap_record(const capture_writer *out, uint32_t seconds, uint32_t ticks,
                     sample_frame frame)
{
    put_number(out, seconds, 4);
    put_number(out, ticks, 4);
    put_number(out, frame.captured, 4);
    put_number(out, frame.length, 4);
    put_zeros(out, out->record_extra);
    fwrite(frame.bytes, 1, frame.captured, out->file);
}

static size_t padding(size_t size)
{
    return (4 - size % 4) % 4;
}

static size_t value_bytes(const block_option *option)
{
    return option->text ? strlen(option->text) : option->bytes;
}

static void put_block(const capture_writer *out, uint32_t type, sample_frame fields,
                      sample_frame data, const block_option *options)
{
    size_t length = 12 + fields.captured + data.captured + padding(data.captured);
    for (const block_option *option = options; option && option->code; option++)
        length += 4 + value_bytes(option) + padding(value_bytes(option));
    length += options ? 4 : 0;

    put_number(out, type, 4);
    put_number(out, length, 4);
    fwrite(fields.bytes, 1, fields.captured, out->file);
    fwrite(data.bytes, 1, data.captured, out->file);
    put_zeros(out, padding(data.captured));
    for (const block_option *option = options; option && option->code; option++) {
        put_number(out, option->code, 2);
        put_number(out, value_bytes(option), 2);
        if (option->text)
            fputs(option->text, out->file);
        else
            put_number(out, option->number, option->bytes);
        put_zeros(out, padding(value_bytes(option)));
    }
    put_zeros(out, options ? 4 : 0);
    put_number(out, length, 4);
}

void put_section(const capture_writer *out)
{
    sample_frame fields = {0};
    append(&fields, 0x1a2b3c4d, 4, out->big_endian);
    append(&fields, 1, 2, out->big_endian);
    append(&fields, 0, 2, out->big_endian);
    append(&fields, UINT64_MAX, 8, out->big_endian);
    put_block(out, 0x0a0d0d0a, fields, (sample_frame){0}, NULL);
}

void put_interface(const capture_writer *out, uint16_t link_type, const block_option *options)
{
    sample_frame fields = {0};
    append(&fields, link_type, 2, out->big_endian);
    append(&fields, 0, 6, out->big_endian);
    put_block(out, 1, fields, (sample_frame){0}, options);
}

static void append_packet_fields(sample_frame *fields, uint64_t ticks, sample_frame frame,
                                 bool big_endian)
{
    append(fields, ticks >> 32, 4, big_endian);
    append(fields, ticks, 4, big_endian);
    append(fields, frame.captured, 4, big_endian);
    append(fields, frame.length, 4, big_endian);
}

void put_packet_block(const capture_writer *out, uint32_t interface, uint64_t ticks,
                      sample_frame frame, const block_option *options)
{
    sample_frame fields = {0};
    append(&fields, interface, 4, out->big_endian);
    append_packet_fields(&fields, ticks, frame, out->big_endian);
    put_block(out, 6, fields, frame, options);
}

void put_old_packet_block(const capture_writer *out, uint16_t interface, uint16_t drops,
                          uint64_t ticks, sample_frame frame)
{
    sample_frame fields = {0};
    append(&fields, interface, 2, out->big_endian);
    append(&fields, drops, 2, out->big_endian);
    append_packet_fields(&fields, ticks, frame, out->big_endian);
    put_block(out, 2, fields, frame, NULL);
}

void put_simple_block(const capture_writer *out, sample_frame frame)
{
    sample_frame fields = {0};
    append(&fields, frame.captured, 4, out->big_endian);
    put_block(out, 3, fields, frame, NULL);
}

void put_statistics(const capture_writer *out, uint32_t interface, const block_option *options)
{
    sample_frame fields = {0};
    append(&fields, interface, 4, out->big_endian);
    append(&fields, 0, 8, out->big_endian);
    put_block(out, 5, fields, (sample_frame){0}, options);
}

void put_blank_block(const capture_writer *out, uint32_t type, uint32_t body_bytes)
{
    put_number(out, type, 4);
    put_number(out, 12 + body_bytes, 4);
    put_zeros(out, body_bytes);
    put_number(out, 12 + body_bytes, 4);
}

uint64_t fixed_point_of(int64_t time_ns)
{
    return (uint64_t)((((unsigned __int128)time_ns << 32) + 999999999) / 1000000000);
}

sample_frame erf_record_of(erf_fields fields, int64_t time_ns, sample_frame frame)
{
    const bool is_ethernet = fields.type == ERF_ETHERNET || fields.type == 11 /* coloured */;
    const uint32_t start = 16 + 8U * fields.extensions + (is_ethernet ? 2 : 0);
    const uint32_t length = (start + frame.captured + 7) / 8 * 8;
    sample_frame record = {.length = length};
    append(&record, fixed_point_of(time_ns), 8, false);
    append(&record, fields.type | (fields.extensions ? 0x80U : 0), 1, true);
    append(&record, 4U | fields.port, 1, true); /* records vary in length */
    append(&record, length, 2, true);
    append(&record, fields.lost, 2, true);
    append(&record, frame.length, 2, true);
    for (uint32_t left = fields.extensions; left > 0; left--)
        append(&record, left > 1 ? 0x83 : 0x03, 8, false);
    memcpy(record.bytes + start, frame.bytes, frame.captured);
    record.captured = length;
    return record;
}

void put_erf(const capture_writer *out, erf_fields fields, int64_t time_ns, sample_frame frame)
{
    const sample_frame record = erf_record_of(fields, time_ns, frame);
    fwrite(record.bytes, 1, record.captured, out->file);
}
