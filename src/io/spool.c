#include "io/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/error.h"
#include "io/file.h"

/* The size of a huge page, with which filling memory takes a fraction of the time. */
#define PAGE_BYTES ((size_t)2 << 20)

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static selfsim_status fail_to(const char *verb, int cause, selfsim_error *error)
{
    return SS_FAIL(error, SELFSIM_IO_ERROR,
                   "cannot %s a temporary file in %s: %s; set TMPDIR to a folder with free space",
                   verb, temporary_folder(), ss_cause_of(cause).text);
}

static selfsim_status make_file(ss_spool *spool, selfsim_error *error)
{
    char *path;
    if (asprintf(&path, "%s/selfsim-XXXXXX", temporary_folder()) < 0)
        return SS_NO_MEMORY(error);
    spool->descriptor = mkostemp(path, O_CLOEXEC);
    const int cause = errno;
    spool->has_file = spool->descriptor >= 0;
    if (spool->has_file)
        unlink(path);
    free(path);
    return spool->has_file ? SELFSIM_OK : fail_to("create", cause, error);
}

static selfsim_status add_page(ss_spool *spool, selfsim_error *error)
{
    uint8_t **pages = realloc(spool->pages, (spool->page_count + 1) * sizeof *pages);
    if (!pages)
        return SS_NO_MEMORY(error);
    spool->pages = pages;
    uint8_t *page = aligned_alloc(PAGE_BYTES, PAGE_BYTES);
    if (!page)
        return SS_NO_MEMORY(error);
#ifdef MADV_HUGEPAGE
    if (spool->page_count > 0)
        (void)madvise(page, PAGE_BYTES, MADV_HUGEPAGE);
#endif
    pages[spool->page_count++] = page;
    return SELFSIM_OK;
}

/* How many of `size` bytes at `offset` lie together in one page. */
static size_t in_page(const ss_spool *spool, uint64_t offset, size_t size)
{
    if (offset >= spool->budget_bytes)
        return 0;
    if (size > spool->budget_bytes - offset)
        size = (size_t)(spool->budget_bytes - offset);
    const size_t to_page_end = PAGE_BYTES - (size_t)(offset % PAGE_BYTES);
    return size < to_page_end ? size : to_page_end;
}

static uint8_t *place_of(const ss_spool *spool, uint64_t offset)
{
    return spool->pages[offset / PAGE_BYTES] + offset % PAGE_BYTES;
}

selfsim_status ss_spool_append(ss_spool *spool, const void *bytes, size_t size,
                               selfsim_error *error)
{
    const uint8_t *from = bytes;
    while (size) {
        size_t part = in_page(spool, spool->size, size);
        if (part) {
            if (spool->size / PAGE_BYTES == spool->page_count)
                SS_TRY(add_page(spool, error));
            memcpy(place_of(spool, spool->size), from, part);
        } else {
            if (!spool->has_file)
                SS_TRY(make_file(spool, error));
            const ssize_t written = write(spool->descriptor, from, size);
            if (written < 0 && errno != EINTR)
                return fail_to("write", errno, error);
            part = written < 0 ? 0 : (size_t)written;
        }
        spool->size += part;
        from += part;
        size -= part;
    }
    return SELFSIM_OK;
}

selfsim_status ss_spool_view(const ss_spool *spool, uint64_t offset, size_t size, void *spare,
                             const void **bytes, selfsim_error *error)
{
    if (size && in_page(spool, offset, size) == size) {
        *bytes = place_of(spool, offset);
        return SELFSIM_OK;
    }
    for (uint8_t *to = spare; size;) {
        size_t part = in_page(spool, offset, size);
        if (part) {
            memcpy(to, place_of(spool, offset), part);
        } else {
            const ssize_t got =
                pread(spool->descriptor, to, size, (off_t)(offset - spool->budget_bytes));
            if (got == 0 || (got < 0 && errno != EINTR))
                return fail_to("read", got ? errno : EIO, error);
            part = got < 0 ? 0 : (size_t)got;
        }
        offset += part;
        to += part;
        size -= part;
    }
    *bytes = spare;
    return SELFSIM_OK;
}

void ss_spool_clear(ss_spool *spool)
{
    if (spool->has_file)
        close(spool->descriptor);
    spool->has_file = false;
    spool->size = 0;
}

void ss_spool_free(ss_spool *spool)
{
    ss_spool_clear(spool);
    for (size_t i = 0; i < spool->page_count; i++)
        free(spool->pages[i]);
    free(spool->pages);
    *spool = (ss_spool){0};
}
