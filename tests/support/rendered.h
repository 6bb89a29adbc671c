/* What the tests of figures and pages share. */
#ifndef TESTS_RENDERED_H
#define TESTS_RENDERED_H

#include "support/support.h"

#include <stdio.h>

/* A name that would run, or break out of its place, in any output that did not escape it. */
#define HOSTILE_TEXT "=<script>alert(\"x\")</script>'&\xff\x1b[31m"
#define HOSTILE_MARKUP "=&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt;&#39;&amp;\\xFF\\x1B[31m"

/* A scratch file, and then all that was written to it. */
FILE *start_rendering(void);
const char *finish_rendering(FILE *file);

/* The text is XML: one root, tags that nest, quoted attributes, known entities and clean UTF-8.
 * Scripts and styles are skipped as HTML does. No coordinate is NaN or infinite. */
void assert_well_formed(const char *text);

size_t occurrences(const char *text, const char *part);

#endif
