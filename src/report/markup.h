/* Text inside SVG and HTML. */
#ifndef SS_REPORT_MARKUP_H
#define SS_REPORT_MARKUP_H

#include <stdio.h>

/* Writes any bytes as text that is safe both in an element and in a quoted attribute. A control
 * character or a byte that is not UTF-8 is spelled \xNN. */
void ss_markup_text(FILE *file, const char *text);

/* The same for the first `size` bytes. */
void ss_markup_span(FILE *file, const char *text, size_t size);

/* <tag>text</tag>, where `tag` may go on with attributes: "p class=\"note\"". */
void ss_markup_element(FILE *file, const char *tag, const char *text);

/* name="text", after a space. */
void ss_markup_attribute(FILE *file, const char *name, const char *text);

#endif
