/* The table of formats. */
#include "trace/format.h"
#include "trace/text/text.h"

/* Asked in this order: binary formats first, and general text last. */
static const ss_format *const formats[] = {
    &ss_text_format,
    NULL,
};

const ss_format *ss_format_find(ss_span head)
{
    for (const ss_format *const *format = formats; *format; format++)
        if ((*format)->recognise(head))
            return *format;
    return NULL;
}
