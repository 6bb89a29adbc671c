#include "cli/data_writer.h"

#include "core/show.h"
#include "core/stream.h"
#include "report/json.h"
#include "report/tree.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum {
    LONGEST_RECORD = 96,
    ETHERNET_BYTES = 14,
    IP_BYTES = 20,
    KEPT_BYTES = 54 /* of each packet in a pcap, as in a usual capture of headers */
};

static bool has_ending(const char *path, size_t length, const char *ending)
{
    const size_t size = strlen(ending);
    return length >= size && strncasecmp(path + length - size, ending, size) == 0;
}

ss_data_form ss_data_form_of(const char *path)
{
    const size_t length = strlen(path) - (has_ending(path, strlen(path), ".gz") ? 3 : 0);
    return has_ending(path, length, ".pcap")   ? SS_DATA_PCAP
           : has_ending(path, length, ".csv")  ? SS_DATA_CSV
           : has_ending(path, length, ".json") ? SS_DATA_JSON
                                               : SS_DATA_TEXT;
}

static selfsim_status cannot_write(const ss_data_writer *writer, selfsim_error *error)
{
    return ss_output_failure(writer->output.name, errno, error);
}

static selfsim_status put(ss_data_writer *writer, const void *bytes, size_t size,
                          selfsim_error *error)
{
    return gzfwrite(bytes, 1, size, writer->stream) == size ? SELFSIM_OK
                                                            : cannot_write(writer, error);
}

static selfsim_status put_text(ss_data_writer *writer, const char *text, selfsim_error *error)
{
    return put(writer, text, strlen(text), error);
}

static selfsim_status open_json(ss_data_writer *writer, bool is_series, const json_t *tree,
                                selfsim_error *error)
{
    char text[4096];
    FILE *memory = fmemopen(text, sizeof text, "w");
    if (!memory)
        return SS_NO_MEMORY(error);
    ss_json_write(memory, tree, SS_JSON_ONE_LINE);
    fclose(memory);
    SS_TRY(put(writer, text, strlen(text) - strlen("}"), error));
    return put_text(writer, is_series ? ",\"values\":[\n" : ",\"packets\":[\n", error);
}

selfsim_status ss_data_open(ss_data_writer *writer, const char *path, ss_data_form form,
                            bool is_series, const json_t *tree, selfsim_error *error)
{
    *writer = (ss_data_writer){.form = form};
    if (is_series && form == SS_DATA_PCAP)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "%s: a series cannot be written as pcap", path);
    SS_TRY(ss_output_open(&writer->output, path, error));
    const int descriptor = dup(fileno(writer->output.file));
    writer->stream =
        gzdopen(descriptor, path && has_ending(path, strlen(path), ".gz") ? "w" : "wT");
    if (!writer->stream) {
        const selfsim_status status = cannot_write(writer, error);
        if (descriptor >= 0)
            close(descriptor);
        return status;
    }
    gzbuffer(writer->stream, 1U << 17);
    if (form == SS_DATA_JSON)
        return open_json(writer, is_series, tree, error);
    if (form == SS_DATA_CSV)
        return put_text(writer, is_series ? "value\n" : "time_s,size_bytes\n", error);
    if (form == SS_DATA_PCAP) {
        /* In this machine's byte order, which the magic number tells: nanoseconds, Ethernet. */
        const struct {
            uint32_t magic;
            uint16_t major, minor;
            uint32_t unused[2], snap_length, link_type;
        } header = {0xa1b23c4d, 2, 4, {0, 0}, KEPT_BYTES, 1};
        return put(writer, &header, sizeof header, error);
    }
    SS_TRY(put_text(writer, "# ", error));
    SS_TRY(put_text(writer, ss_get_text(tree, "generate.label"), error));
    return put_text(writer, "\n", error);
}

static void put_big_16(uint8_t *at, uint32_t value)
{
    at[0] = (uint8_t)(value >> 8);
    at[1] = (uint8_t)value;
}

/* A UDP packet from 192.0.2.1 to the discard port of 192.0.2.2, addresses kept for examples. */
static size_t pcap_record(int64_t time_ns, uint32_t size, char *record)
{
    uint8_t frame[KEPT_BYTES] = {2,   0,    0, 0, 0,   2, 2, 0, 0,    0,  0,  1, 8,
                                 0,   0x45, 0, 0, 0,   0, 0, 0, 0,    64, 17, 0, 0,
                                 192, 0,    2, 1, 192, 0, 2, 2, 0xc0, 0,  0,  9};
    uint8_t *ip = frame + ETHERNET_BYTES;
    const uint32_t ip_size = (size > KEPT_BYTES ? size : KEPT_BYTES) - ETHERNET_BYTES;
    put_big_16(ip + 2, ip_size);
    put_big_16(ip + IP_BYTES + 4, ip_size - IP_BYTES);
    uint32_t sum = 0;
    for (size_t i = 0; i < IP_BYTES; i += 2)
        sum += (uint32_t)ip[i] << 8 | ip[i + 1];
    put_big_16(ip + 10, ~((sum - 1) % 0xffff + 1));
    const uint32_t header[] = {(uint32_t)(time_ns / SS_NS_PER_S), (uint32_t)(time_ns % SS_NS_PER_S),
                               size < KEPT_BYTES ? size : KEPT_BYTES, size};
    memcpy(record, header, sizeof header);
    memcpy(record + sizeof header, frame, header[2]);
    return sizeof header + header[2];
}

static selfsim_status consume(void *context, const selfsim_batch *batch, selfsim_error *error)
{
    ss_data_writer *writer = context;
    const bool json = writer->form == SS_DATA_JSON;
    for (size_t i = 0; i < batch->count; i++, writer->written++) {
        const int64_t time_ns = batch->time_ns[i];
        char record[LONGEST_RECORD];
        size_t length = 0;
        if (writer->form != SS_DATA_PCAP)
            length = (size_t)snprintf(
                record, sizeof record, "%s%" PRId64 ".%09" PRId64 "%c%" PRIu32 "%s",
                json ? (writer->written ? ",[" : "[") : "", time_ns / SS_NS_PER_S,
                time_ns % SS_NS_PER_S, writer->form == SS_DATA_TEXT ? ' ' : ',', batch->size[i],
                json ? "]\n" : "\n");
        else if (time_ns / SS_NS_PER_S <= UINT32_MAX)
            length = pcap_record(time_ns, batch->size[i], record);
        else
            return SS_FAIL(error, SELFSIM_TOO_LARGE, "a pcap cannot hold times past 136 years");
        SS_TRY(put(writer, record, length, error));
    }
    return SELFSIM_OK;
}

selfsim_sink ss_data_sink(ss_data_writer *writer)
{
    return (selfsim_sink){.context = writer, .consume = consume};
}

selfsim_status ss_data_values(ss_data_writer *writer, const double *values, size_t count,
                              selfsim_error *error)
{
    for (size_t i = 0; i < count; i++, writer->written++) {
        char record[LONGEST_RECORD] = ",";
        size_t length = writer->form == SS_DATA_JSON && writer->written > 0;
        length += ss_write_exact(values[i], record + length);
        record[length++] = '\n';
        SS_TRY(put(writer, record, length, error));
    }
    return SELFSIM_OK;
}

selfsim_status ss_data_close(ss_data_writer *writer, selfsim_status status, selfsim_error *error)
{
    if (status == SELFSIM_OK && writer->form == SS_DATA_JSON)
        status = put_text(writer, "]}\n", error);
    if (writer->stream && gzclose(writer->stream) != Z_OK && status == SELFSIM_OK)
        status = cannot_write(writer, error);
    return ss_output_finish(&writer->output, status, error);
}
