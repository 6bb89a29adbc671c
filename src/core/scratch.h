/* A nameless file in TMPDIR, for what does not fit in memory. It goes when it is closed, or when
 * the process ends in any way. */
#ifndef SS_CORE_SCRATCH_H
#define SS_CORE_SCRATCH_H

#include "core/error.h"

/* Starts as {0}. The file is made by the first append. */
typedef struct {
    bool is_open;
    int descriptor;
    uint64_t size;
} ss_scratch;

/* Both fail with SELFSIM_IO_ERROR, and a message that names the folder and TMPDIR. */
selfsim_status ss_scratch_append(ss_scratch *scratch, const void *bytes, size_t size,
                                 selfsim_error *error);
selfsim_status ss_scratch_read(const ss_scratch *scratch, uint64_t offset, void *bytes, size_t size,
                               selfsim_error *error);

/* Leaves it empty and ready for use. */
void ss_scratch_close(ss_scratch *scratch);

#endif
