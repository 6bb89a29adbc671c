/* What an analysis means, in a few plain sentences. */
#ifndef SS_REPORT_MEANING_H
#define SS_REPORT_MEANING_H

#include <jansson.h>

/* A new list of short paragraphs, which the caller owns. */
json_t *ss_meaning(const json_t *tree);

#endif
