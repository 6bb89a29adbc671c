#include <unistd.h>

#include "core/random.h"
#include "io/wrapped.h"

/* Takes random amounts, and checks every chunk against the bytes that it should show. */
typedef struct {
    ss_span expected;
    size_t most_left_over;
    ss_random random;
    size_t consumed;
    size_t left_over;
    size_t fail_after;
    const char *shrink;
    bool ended;
} checker;

static uint64_t hash_of(const uint8_t *bytes, size_t size)
{
    uint64_t hash = size;
    for (size_t i = 0; i < size; i++)
        hash = hash * 31 + bytes[i];
    return hash;
}

static void prepare(const void *context, void *scratch, ss_span bytes)
{
    (void)context;
    *(uint64_t *)scratch = hash_of(bytes.data, bytes.size);
}

/* It may run on any thread, where cmocka cannot fail a test. */
static selfsim_status take(void *context, void *scratch, const ss_chunk *chunk, size_t *used,
                           selfsim_error *error)
{
    checker *check = context;
    const ss_span bytes = chunk->bytes;
    if (check->ended || chunk->offset != check->consumed || chunk->carried != check->left_over ||
        bytes.size > check->expected.size - check->consumed ||
        memcmp(bytes.data, check->expected.data + check->consumed, bytes.size) != 0 ||
        *(uint64_t *)scratch != hash_of(bytes.data + chunk->carried, bytes.size - chunk->carried))
        return SS_FAIL(error, SELFSIM_NO_RESULT, "wrong chunk at %zu", check->consumed);
    if (check->fail_after && check->consumed > check->fail_after)
        return SS_FAIL(error, SELFSIM_BAD_INPUT, "the reader gave up");
    if (check->shrink && truncate(check->shrink, 100) != 0)
        return SS_FAIL(error, SELFSIM_NO_RESULT, "cannot shrink the file");
    const size_t wish = (size_t)ss_random_below(&check->random, check->most_left_over + 1);
    check->left_over = chunk->last ? 0 : wish < bytes.size ? wish : bytes.size;
    check->ended = chunk->last;
    *used = bytes.size - check->left_over;
    check->consumed += *used;
    return SELFSIM_OK;
}

static selfsim_status run_checker(const char *path, ss_open_options options, checker *check,
                                  selfsim_error *error)
{
    ss_input *input;
    SS_TRY(ss_input_open(path, &options, &input, error));
    ss_span head;
    selfsim_status status = ss_input_peek(input, check->consumed, &head, error);
    ss_input_skip(input, check->consumed);
    check->random = ss_random_seeded(options.chunk_bytes, 0);
    const ss_chunk_reader reader = {
        .context = check, .scratch_fixed = sizeof(uint64_t), .prepare = prepare, .take = take};
    if (status == SELFSIM_OK)
        status = ss_input_read_chunks(input, &reader, error);
    if (status == SELFSIM_OK)
        assert_int_equal(ss_input_offset(input), check->expected.size);
    ss_input_close(input);
    return status;
}

static const int32_t thread_counts[] = {1, 2, 7};

static void chunks_show_every_byte_once_and_in_order(void **state)
{
    (void)state;
    /* The larger left-overs do not fit before a chunk. */
    const struct {
        size_t size, chunk, left_over, skipped;
    } cases[] = {{600, 1, 3, 0},         {600, 7, 40, 5},         {4096, 512, 0, 0},
                 {60000, 3000, 9000, 1}, {60000, 9000, 20000, 0}, {700, 64, 9, 700}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        const ss_span text = sample_text(cases[i].size);
        const ss_span packed = wrap("gzip", text);
        for (size_t run = 0; run < 3 * SS_COUNT(thread_counts); run++) {
            const ss_span bytes = run % 3 == 1 ? packed : text;
            const char *path =
                run % 3 == 2 ? pipe_of(bytes) : scratch_bytes("file", bytes.data, bytes.size);
            checker check = {.expected = text,
                             .most_left_over = cases[i].left_over,
                             .consumed = cases[i].skipped};
            const ss_open_options options = {.threads = thread_counts[run / 3],
                                             .chunk_bytes = cases[i].chunk};
            assert_ok(run_checker(path, options, &check, &error));
            assert_true(check.ended);
        }
    }
}

static void a_failure_of_the_reader_ends_the_reading(void **state)
{
    (void)state;
    const ss_span text = sample_text(50000);
    for (size_t i = 0; i < SS_COUNT(thread_counts); i++) {
        checker check = {.expected = text, .fail_after = 20000};
        const ss_open_options options = {.threads = thread_counts[i], .chunk_bytes = 1000};
        assert_fails(run_checker(pipe_of(text), options, &check, &error), SELFSIM_BAD_INPUT,
                     "the reader gave up");
        assert_int_equal(check.consumed, 21000);
    }
}

static void a_file_that_shrinks_is_an_error(void **state)
{
    (void)state;
    const ss_span text = sample_text(100000);
    for (size_t i = 0; i < SS_COUNT(thread_counts); i++) {
        checker check = {.expected = text, .shrink = scratch_bytes("file", text.data, text.size)};
        const ss_open_options options = {.threads = thread_counts[i], .chunk_bytes = 1000};
        assert_fails(run_checker(check.shrink, options, &check, &error), SELFSIM_IO_ERROR,
                     "shrank while it was read: it had 100000 bytes");
    }
}

static void a_peek_shows_what_is_wanted_and_consumes_nothing(void **state)
{
    (void)state;
    const ss_span text = sample_text(30000);
    ss_input *input;
    assert_ok(ss_input_open(pipe_of(text), &(ss_open_options){.chunk_bytes = 5}, &input, &error));
    ss_random random = ss_random_seeded(1, 0);
    for (size_t at = 0; at < text.size;) {
        const size_t want = 1 + (size_t)ss_random_below(&random, 2000);
        ss_span seen;
        assert_ok(ss_input_peek(input, want, &seen, &error));
        assert_true(seen.size >= want || seen.size == text.size - at);
        assert_memory_equal(seen.data, text.data + at, seen.size);
        const size_t count = (size_t)ss_random_below(&random, seen.size + 1);
        ss_input_skip(input, count);
        at += count;
        assert_int_equal(ss_input_offset(input), at);
    }
    ss_input_close(input);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chunks_show_every_byte_once_and_in_order),
        cmocka_unit_test(a_failure_of_the_reader_ends_the_reading),
        cmocka_unit_test(a_file_that_shrinks_is_an_error),
        cmocka_unit_test(a_peek_shows_what_is_wanted_and_consumes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
