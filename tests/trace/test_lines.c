#include <stdio.h>

#include "io/wrapped.h"
#include "trace/lines.h"

typedef struct {
    char text[256];
} listing;

static selfsim_status list_line(void *context, const ss_line *line, selfsim_error *error)
{
    (void)error;
    listing *list = context;
    const size_t used = strlen(list->text);
    snprintf(list->text + used, sizeof list->text - used, "%d:%.*s%s", (int)line->number,
             line->length < 9 ? (int)line->length : 9, line->text, line->unfinished ? "~" : "|");
    return SELFSIM_OK;
}

static selfsim_status list_lines(ss_span text, size_t chunk_bytes, listing *list,
                                 selfsim_error *error)
{
    ss_reading reading = {.name = "text"};
    const ss_open_options options = {.chunk_bytes = chunk_bytes, .threads = 1};
    SS_TRY(ss_input_open_memory("text", text.data, text.size, &options, &reading.input, error));
    *list = (listing){""};
    const selfsim_status status = ss_read_lines(&reading, 1, list_line, list, error);
    ss_input_close(reading.input);
    return status;
}

static void lines_end_in_three_ways_at_any_chunk_boundary(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", ""},
        {"a", "1:a~"},
        {"\n", "1:|"},
        {"a\nbc\n\nd", "1:a|2:bc|3:|4:d~"},
        {"a\r\nbc\r\n\r\nd\r\n", "1:a|2:bc|3:|4:d|"},
        {"a\rbc\r\rd\r", "1:a|2:bc|3:|4:d|"},
        {"a\r\r\nb\n\rc", "1:a|2:|3:b|4:|5:c~"},
    };
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        for (size_t chunk = 1; chunk < 14; chunk++) {
            listing list;
            assert_ok(list_lines(span_of(cases[i][0]), chunk, &list, &error));
            assert_string_equal(list.text, cases[i][1]);
        }
    }
}

static void a_line_may_be_as_long_as_the_limit_and_no_longer(void **state)
{
    (void)state;
    const char *longest = text_of("%0*d", SS_MAX_LINE_BYTES, 0);
    listing list;
    assert_ok(list_lines(span_of(text_of("a\n%s\r\nb", longest)), 0, &list, &error));
    assert_string_equal(list.text, "1:a|2:000000000|3:b~");
    assert_fails(list_lines(span_of(text_of("a\n%s0\nb", longest)), 0, &list, &error),
                 SELFSIM_TOO_LARGE, "text:2: the line is longer than the limit");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_end_in_three_ways_at_any_chunk_boundary),
        cmocka_unit_test(a_line_may_be_as_long_as_the_limit_and_no_longer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
