#include "io/wrapped.h"

#include <archive.h>
#include <archive_entry.h>
#include <fcntl.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/random.h"

ss_span span_of(const char *text)
{
    return (ss_span){(const uint8_t *)text, strlen(text)};
}

ss_span join_spans(ss_span first, ss_span second)
{
    uint8_t *joined = scratch_memory(first.size + second.size, 1);
    memcpy(joined, first.data, first.size);
    memcpy(joined + first.size, second.data, second.size);
    return (ss_span){joined, first.size + second.size};
}

ss_span front_of(ss_span bytes, size_t size)
{
    assert_true(size <= bytes.size);
    return (ss_span){bytes.data, size};
}

ss_span sample_text(size_t size)
{
    ss_random random = ss_random_seeded(size, 0);
    uint8_t *text = scratch_memory(size, 1);
    for (size_t i = 0; i < size; i++)
        text[i] = i % 12 == 11 ? '\n' : (uint8_t)('0' + ss_random_below(&random, 10));
    return (ss_span){text, size};
}

static ss_span write_members(struct archive *archive, const member *members, size_t count)
{
    size_t capacity = 65536;
    for (size_t i = 0; i < count; i++)
        capacity += 2 * members[i].bytes.size + 2048;
    uint8_t *bytes = scratch_memory(capacity, 1);
    size_t used = 0;
    archive_write_set_bytes_in_last_block(archive, 1);
    assert_int_equal(archive_write_open_memory(archive, bytes, capacity, &used), ARCHIVE_OK);
    for (const member *file = members; file < members + count; file++) {
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, file->name);
        archive_entry_set_filetype(entry,
                                   file->name[strlen(file->name) - 1] == '/' ? AE_IFDIR : AE_IFREG);
        archive_entry_set_size(entry, (la_int64_t)file->bytes.size);
        assert_int_equal(archive_write_header(archive, entry), ARCHIVE_OK);
        if (file->bytes.size)
            assert_int_equal(archive_write_data(archive, file->bytes.data, file->bytes.size),
                             file->bytes.size);
        archive_entry_free(entry);
    }
    assert_int_equal(archive_write_free(archive), ARCHIVE_OK);
    return (ss_span){bytes, used};
}

ss_span archive_of(const char *format, const member *members, size_t count)
{
    /* So that a zip flags its names as UTF-8, as today's tools do. */
    setlocale(LC_CTYPE, "C.UTF-8");
    struct archive *archive = archive_write_new();
    assert_int_equal(
        archive_write_set_format_by_name(archive, strcmp(format, "tar") ? format : "paxr"),
        ARCHIVE_OK);
    const ss_span bytes = write_members(archive, members, count);
    setlocale(LC_CTYPE, "C");
    return bytes;
}

ss_span wrap(const char *wrapping, ss_span bytes)
{
    const member only = {"trace", bytes};
    if (!strcmp(wrapping, "zip") || !strcmp(wrapping, "tar"))
        return archive_of(wrapping, &only, 1);
    struct archive *archive = archive_write_new();
    archive_write_set_format_raw(archive);
    assert_int_equal(archive_write_add_filter_by_name(archive, wrapping), ARCHIVE_OK);
    if (strcmp(wrapping, "compress") != 0)
        archive_write_set_filter_option(archive, NULL, "compression-level", "1");
    return write_members(archive, &only, 1);
}

const char *pipe_of(ss_span bytes)
{
    static FILE *feeder;
    if (feeder)
        pclose(feeder);
    const char *path = scratch_bytes("piped", bytes.data, bytes.size);
    feeder = popen(text_of("exec cat '%s' 2>/dev/null", path), "re");
    assert_non_null(feeder);
    return text_of("/dev/fd/%d", fileno(feeder));
}

static selfsim_status take_all(void *context, void *scratch, const ss_chunk *chunk, size_t *used,
                               selfsim_error *error)
{
    (void)scratch;
    (void)error;
    *used = fwrite(chunk->bytes.data, 1, chunk->bytes.size, context);
    return SELFSIM_OK;
}

selfsim_status read_all(ss_span bytes, bool piped, ss_open_options options, read_back *result,
                        selfsim_error *error)
{
    ss_input *input;
    *result = (read_back){.bytes = span_of("")};
    SS_TRY(piped ? ss_input_open(pipe_of(bytes), &options, &input, error)
                 : ss_input_open_memory("sample", bytes.data, bytes.size, &options, &input, error));
    char *text;
    size_t size;
    const ss_chunk_reader reader = {.context = open_memstream(&text, &size), .take = take_all};
    assert_non_null(reader.context);
    selfsim_status status = ss_input_read_chunks(input, &reader, error);
    fclose(reader.context);
    result->bytes = join_spans((ss_span){(uint8_t *)text, size}, span_of(""));
    free(text);
    result->truncated = ss_input_truncated(input);
    result->name = text_of("%s", ss_input_name(input));
    if (status == SELFSIM_OK)
        status = ss_input_finish(input, &result->cut, error);
    ss_input_close(input);
    return status;
}

void assert_same_bytes(ss_span actual, ss_span expected)
{
    assert_int_equal(actual.size, expected.size);
    assert_true(memcmp(actual.data, expected.data, actual.size) == 0);
}
