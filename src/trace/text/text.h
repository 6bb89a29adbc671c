/* Traces and series in columns of text. */
#ifndef SS_TRACE_TEXT_TEXT_H
#define SS_TRACE_TEXT_TEXT_H

#include "trace/format.h"

/* Takes any text, so it comes last in the table of formats. */
extern const ss_format ss_text_format;

#endif
