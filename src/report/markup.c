#include "report/markup.h"

#include "core/utf8.h"

#include <string.h>

void ss_markup_span(FILE *file, const char *text, size_t size)
{
    static const char special[] = "<>&\"'";
    static const char *const entities[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&#39;"};
    for (size_t at = 0; at < size;) {
        const char *found = memchr(special, text[at], sizeof special - 1);
        const size_t whole = ss_utf8_length(text + at, size - at);
        const size_t length = whole ? whole : 1;
        char clean[4 * 4 + 1];
        fputs(found ? entities[found - special]
                    : ss_utf8_clean(text + at, length, clean, sizeof clean),
              file);
        at += length;
    }
}

void ss_markup_text(FILE *file, const char *text)
{
    ss_markup_span(file, text, strlen(text));
}

void ss_markup_element(FILE *file, const char *tag, const char *text)
{
    fprintf(file, "<%s>", tag);
    ss_markup_text(file, text);
    fprintf(file, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void ss_markup_attribute(FILE *file, const char *name, const char *text)
{
    fprintf(file, " %s=\"", name);
    ss_markup_text(file, text);
    fputc('"', file);
}
