/* Users' text, which need not be valid UTF-8. */
#ifndef SS_CORE_UTF8_H
#define SS_CORE_UTF8_H

#include <stddef.h>

/* The length of the well-formed character at the start of `text`, or 0 if there is none. */
size_t ss_utf8_length(const char *text, size_t size);

/* Copies `size` bytes as valid UTF-8 that is safe to show: a malformed byte or a control character
 * becomes \xNN. `out` always ends in a NUL; 4 * size + 1 bytes are always enough, and with fewer
 * the text may be cut at a whole character. Returns `out`. */
char *ss_utf8_clean(const char *text, size_t size, char *out, size_t capacity);

/* The number of characters in valid UTF-8. */
size_t ss_utf8_count(const char *text, size_t size);

#endif
