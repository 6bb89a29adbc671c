#include "trace/plain.h"

selfsim_status ss_read_plain(ss_reading *reading, const ss_plain_layout *layout,
                             selfsim_error *error)
{
    SS_TRY(ss_read_lines(reading, layout->first_line_number, layout->odd_line, layout->context,
                         error));
    return ss_emitter_flush(layout->emitter, error);
}
