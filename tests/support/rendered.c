#include "support/rendered.h"

#include "core/utf8.h"

#include <string.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"

FILE *start_rendering(void)
{
    FILE *file = fopen(scratch_path("rendered"), "w");
    assert_that(file, "cannot open a scratch file");
    return file;
}

const char *finish_rendering(FILE *file)
{
    assert_int_equal(fclose(file), 0);
    return read_whole(scratch_path("rendered"), NULL);
}

size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (const char *at = strchr(text, *part); at; at = strchr(at + 1, *part))
        count += strncmp(at, part, strlen(part)) == 0;
    return count;
}

static bool starts(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Returns the place of `end`, or of the NUL. */
static const char *check_text(const char *at, char end)
{
    while (*at && *at != end) {
        const size_t length = ss_utf8_length(at, strnlen(at, 4));
        assert_that(length > 0, "bad UTF-8 at: %.40s", at);
        assert_that(*at != '<' && *at != '>' && (*at == '\n' || (uint8_t)*at >= ' '),
                    "a bare character at: %.40s", at);
        assert_that(*at != '&' || starts(at, "&lt;") || starts(at, "&gt;") || starts(at, "&amp;") ||
                        starts(at, "&quot;") || starts(at, "&#39;"),
                    "an unknown entity at: %.40s", at);
        at += length;
    }
    return at;
}

static const char *check_attributes(const char *at)
{
    while (*at == ' ') {
        const char *name = at + 1;
        const char *value = name + strspn(name, NAME_LETTERS);
        assert_that(value > name && starts(value, "=\""), "a bad attribute at: %.40s", name);
        at = check_text(value + 2, '"');
        assert_that(*at, "an attribute does not end: %.40s", name);
        const bool geometry = value - name == 1 || starts(name, "width") || starts(name, "height");
        assert_that(!geometry || !memchr(value, 'n', (size_t)(at - value)),
                    "not a number at: %.60s", name);
        at++;
    }
    return at;
}

void assert_well_formed(const char *text)
{
    const char *open[32];
    size_t depth = 0;
    size_t roots = 0;
    const char *at =
        starts(text, "<?xml ") || starts(text, "<!DOCTYPE ") ? strchr(text, '\n') : text;
    assert_that(at, "nothing follows the declaration");
    while (*(at = check_text(at, '<'))) {
        const bool closing = at[1] == '/';
        const char *name = at + 1 + closing;
        const size_t length = strspn(name, NAME_LETTERS);
        assert_that(length > 0, "a bad tag at: %.40s", at);
        at = closing ? name + length : check_attributes(name + length);
        const bool empty = !closing && *at == '/';
        assert_that(at[empty] == '>', "a tag does not end: %.40s", name);
        at += 1 + empty;
        roots += depth == 0;
        if (closing) {
            assert_that(depth > 0 && strspn(open[depth - 1], NAME_LETTERS) == length &&
                            strncmp(open[depth - 1], name, length) == 0,
                        "an unmatched end at: %.40s", name);
            depth--;
        } else if (!empty) {
            assert_that(depth < SS_COUNT(open), "too deep at: %.40s", name);
            open[depth++] = name;
            if (starts(name, "script") || starts(name, "style"))
                at = strstr(at, starts(name, "style") ? "</style" : "</script");
            assert_that(at, "no end to: %.40s", name);
        }
    }
    assert_that(depth == 0 && roots == 1, "%zu roots, and %zu elements left open", roots, depth);
}
