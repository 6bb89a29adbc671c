#include "core/utf8.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static bool continues(char byte)
{
    return ((uint8_t)byte & 0xc0) == 0x80;
}

size_t ss_utf8_length(const char *text, size_t size)
{
    if (size == 0)
        return 0;
    const uint8_t lead = (uint8_t)text[0];
    if (lead < 0x80)
        return 1;
    const size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc2 || lead > 0xf4 || length > size)
        return 0;
    uint32_t point = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!continues(text[i]))
            return 0;
        point = point << 6 | ((uint8_t)text[i] & 0x3fU);
    }
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = point >= 0xd800 && point <= 0xdfff;
    return point < least[length] || point > 0x10ffff || surrogate ? 0 : length;
}

/* C0 and C1 controls drive terminals, and XML forbids most of them and U+FFFE and U+FFFF. */
static bool is_control(const char *text, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)text;
    if (length == 1)
        return bytes[0] < 0x20 || bytes[0] == 0x7f;
    if (length == 2)
        return bytes[0] == 0xc2 && bytes[1] < 0xa0;
    return length == 3 && bytes[0] == 0xef && bytes[1] == 0xbf && bytes[2] >= 0xbe;
}

char *ss_utf8_clean(const char *text, size_t size, char *out, size_t capacity)
{
    size_t used = 0;
    for (size_t at = 0; at < size;) {
        const size_t length = ss_utf8_length(text + at, size - at);
        const bool escaped = length == 0 || is_control(text + at, length);
        const size_t written = escaped ? 4 : length;
        if (used + written >= capacity)
            break;
        if (escaped)
            snprintf(out + used, 5, "\\x%02X", (unsigned)(uint8_t)text[at]);
        else
            memcpy(out + used, text + at, length);
        used += written;
        at += escaped ? 1 : length;
    }
    out[used] = '\0';
    return out;
}

size_t ss_utf8_count(const char *text, size_t size)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += !continues(text[i]);
    return count;
}
