#include "report/csv.h"
#include "report/json.h"
#include "report/text.h"
#include "support/support.h"

#include <math.h>
#include <string.h>

enum {
    ROOM = 4096
};

static FILE *open_text(const char **text)
{
    char *room = scratch_memory(ROOM, 1);
    *text = room;
    FILE *file = fmemopen(room, ROOM, "w");
    assert_that(file, "no memory");
    return file;
}

static void json_reads_back_as_the_tree(void **state)
{
    (void)state;
    json_t *tree = json_pack("{s:s, s:[f,f,n], s:{}, s:[{s:b}], s:I}", "na\"me",
                             "</script>&\\\n\x01\xc3\xa9", "numbers", 0.1, -3.9e-31, "empty",
                             "list", "flag", 1, "large", (json_int_t)INT64_MAX);
    for (ss_json_style style = SS_JSON_INDENTED; style <= SS_JSON_IN_HTML; style++) {
        const char *text = NULL;
        FILE *file = open_text(&text);
        ss_json_write(file, tree, style);
        fclose(file);
        json_t *read = json_loads(text, 0, NULL);
        assert_true(json_equal(read, tree));
        assert_true((strpbrk(text, "<>&") == NULL) == (style == SS_JSON_IN_HTML));
        json_decref(read);
    }
    json_decref(tree);
}

static void packed_numbers_are_an_array_and_nan_is_null(void **state)
{
    (void)state;
    json_t *tree = json_object();
    ss_put_numbers(tree, "a", (const double[]){1, 0.1, NAN}, 3);
    ss_put_numbers(tree, "b", NULL, 0);
    ss_put_number(tree, "c", INFINITY);
    ss_put_pair(tree, "d", 1, NAN);
    const char *text = NULL;
    FILE *file = open_text(&text);
    ss_json_write(file, tree, SS_JSON_ONE_LINE);
    fclose(file);
    assert_string_equal(text, "{\"a\":[1,0.1,null],\"b\":[],\"c\":null,\"d\":null}");
    json_decref(tree);
}

static void csv_flattens_rows_and_keeps_text_as_text(void **state)
{
    (void)state;
    json_t *rows = json_pack("[{s:s, s:n, s:{s:f}}, {s:s, s:[f,f], s:i}]", "file", "=1+2", "ci95",
                             "mm1", "loss", -0.5, "file", "a,\"b\"", "ci95", 0.7, 0.9, "more", 3);
    const char *text = NULL;
    FILE *file = open_text(&text);
    ss_csv_rows(file, rows);
    fclose(file);
    assert_string_equal(text, "file,ci95_low,ci95_high,mm1_loss,more\n"
                              "\"'=1+2\",,,-0.5,\n"
                              "\"a,\"\"b\"\"\",0.7,0.9,,3\n");
    json_decref(rows);
}

static void text_wraps_and_tables_line_up(void **state)
{
    (void)state;
    const char *text = NULL;
    ss_text out = {.file = open_text(&text), .width = 14};
    ss_text_paragraph(&out, "one two three four");
    ss_grid grid = {.align = "lrl"};
    ss_grid_cells(&grid, "name|n|note|caf\xc3\xa9s|100|");
    ss_grid_write(&grid, &out);
    fclose(out.file);
    assert_string_equal(text, "  one two\n  three four\n  name     n  note\n  caf\xc3\xa9s  100\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_reads_back_as_the_tree),
        cmocka_unit_test(packed_numbers_are_an_array_and_nan_is_null),
        cmocka_unit_test(csv_flattens_rows_and_keeps_text_as_text),
        cmocka_unit_test(text_wraps_and_tables_line_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
