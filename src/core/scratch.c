#include "core/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *folder(void)
{
    const char *chosen = getenv("TMPDIR");
    return chosen && *chosen ? chosen : "/tmp";
}

static selfsim_status failure(const char *action, int cause, selfsim_error *error)
{
    return SS_FAIL(error, SELFSIM_IO_ERROR,
                   "cannot %s a temporary file in %s: %s (TMPDIR chooses the folder)", action,
                   folder(), strerror(cause));
}

static selfsim_status create(ss_scratch *scratch, selfsim_error *error)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/selfsim-XXXXXX", folder()) >= (int)sizeof path)
        return failure("make", ENAMETOOLONG, error);
    scratch->descriptor = mkostemp(path, O_CLOEXEC);
    if (scratch->descriptor < 0)
        return failure("make", errno, error);
    scratch->is_open = true;
    return unlink(path) == 0 ? SELFSIM_OK : failure("unlink", errno, error);
}

selfsim_status ss_scratch_append(ss_scratch *scratch, const void *bytes, size_t size,
                                 selfsim_error *error)
{
    if (!scratch->is_open)
        SS_TRY(create(scratch, error));
    for (size_t done = 0; done < size;) {
        const ssize_t wrote = pwrite(scratch->descriptor, (const char *)bytes + done, size - done,
                                     (off_t)(scratch->size + done));
        if (wrote < 0 && errno != EINTR)
            return failure("write", errno, error);
        done += wrote > 0 ? (size_t)wrote : 0;
    }
    scratch->size += size;
    return SELFSIM_OK;
}

selfsim_status ss_scratch_read(const ss_scratch *scratch, uint64_t offset, void *bytes, size_t size,
                               selfsim_error *error)
{
    for (size_t done = 0; done < size;) {
        const ssize_t got =
            pread(scratch->descriptor, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got == 0 || (got < 0 && errno != EINTR))
            return failure("read", got == 0 ? EIO : errno, error);
        done += got > 0 ? (size_t)got : 0;
    }
    return SELFSIM_OK;
}

void ss_scratch_close(ss_scratch *scratch)
{
    if (scratch->is_open)
        close(scratch->descriptor);
    *scratch = (ss_scratch){0};
}
