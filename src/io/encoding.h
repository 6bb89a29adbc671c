/* Text in UTF-16 or UTF-32, as Windows and spreadsheets save it, and byte order marks. */
#ifndef SS_IO_ENCODING_H
#define SS_IO_ENCODING_H

#include "io/layer.h"

/* Skips a byte order mark, and adds a layer that gives UTF-8 if the text is wider than that.
 * Anything else is left alone. */
selfsim_status ss_push_encoding(ss_input **top, selfsim_error *error);

#endif
