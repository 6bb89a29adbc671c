/* What all tests share: cmocka, comparisons, scratch files, outside data and running the command.
 * Whatever these functions return lives until the program ends, and needs no freeing. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/error.h"
#include "report/tree.h"

/* Ends the test. cmocka's own fail() does too, but does not tell the analyser so. */
_Noreturn void fail_at(const char *file, int line, const char *format, ...) SS_PRINTF(3);

#define assert_that(condition, ...)                                                                \
    ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, __VA_ARGS__))

/* NaN is never near, close or between. */
#define assert_near(actual, expected, absolute)                                                    \
    check_near(actual, expected, absolute, 0, #actual, __FILE__, __LINE__)
#define assert_close(actual, expected, relative)                                                   \
    check_near(actual, expected, 0, relative, #actual, __FILE__, __LINE__)
#define assert_between(actual, low, high)                                                          \
    check_between(actual, low, high, #actual, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

/* `call` must succeed; it may use `&error`, which the macro declares. */
#define assert_ok(call)                                                                            \
    do {                                                                                           \
        selfsim_error error = {0};                                                                 \
        assert_that((call) == SELFSIM_OK, "%s failed: %s", #call, error.message);                  \
    } while (0)

/* `call` must fail with `expected` and a message that contains `part`. */
#define assert_fails(call, expected, part)                                                         \
    do {                                                                                           \
        selfsim_error error = {0};                                                                 \
        const selfsim_status got_ = (call);                                                        \
        assert_that(got_ == (expected), "%s gave status %d: %s", #call, (int)got_, error.message); \
        assert_contains(error.message, part);                                                      \
    } while (0)

void check_near(double actual, double expected, double absolute, double relative, const char *what,
                const char *file, int line);
void check_between(double actual, double low, double high, const char *what, const char *file,
                   int line);
void check_contains(const char *text, const char *part, const char *file, int line);

/* Zeroed memory. */
void *scratch_memory(size_t count, size_t size) __attribute__((returns_nonnull));
const char *text_of(const char *format, ...) SS_PRINTF(1);

/* A path in this program's own folder, which is removed at the end. */
const char *scratch_path(const char *name);
const char *scratch_bytes(const char *name, const void *bytes, size_t size);
const char *scratch_file(const char *name, const char *text);

/* The whole of a file, with a NUL after it. `size` may be NULL. */
const char *read_whole(const char *path, size_t *size);

/* The path of a file under SELFSIM_DATA, such as "traces/answers.tsv". Without that variable, the
 * test is skipped. */
const char *shared_path(const char *name);

typedef struct {
    int status;
    const char *out;
    const char *err;
} run_result;

/* Runs a shell line, in which `selfsim` is the command under test. */
run_result run(const char *format, ...) SS_PRINTF(1);

/* Runs a line with " --json" added, which must succeed, and parses what it prints. */
const json_t *run_json(const char *format, ...) SS_PRINTF(1);

/* Whether a result has a warning with this code. */
bool has_warning(const json_t *tree, const char *code);

/* A line must end with `expected`, print nothing, and say `part` on stderr. */
#define assert_refused(expected, part, ...)                                                        \
    do {                                                                                           \
        const run_result ran_ = run(__VA_ARGS__);                                                  \
        assert_that(ran_.status == (expected), "exit status %d: %s", ran_.status, ran_.err);       \
        assert_string_equal(ran_.out, "");                                                         \
        assert_contains(ran_.err, part);                                                           \
    } while (0)

#endif
