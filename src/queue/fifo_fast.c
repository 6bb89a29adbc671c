/* The FIFO kernel. Whether the link is idle is a toss-up, and is settled without a branch. Only a
 * drop or a new longest queue leaves the straight path. */
#include "queue/fifo.h"

#define RARELY(condition) __builtin_expect(condition, 0)

typedef enum {
    LIMIT_NONE,
    LIMIT_PACKETS,
    LIMIT_BYTES
} limit_kind;

/* Whether `size` more bytes fit. Departures are looked for only until they do. */
static inline bool bytes_fit(ss_fifo *fifo, const uint64_t *oldest, const uint64_t *end,
                             int64_t backlog, uint32_t size)
{
    const uint64_t admitted = end[-1];
    const uint64_t per_byte = (uint64_t)fifo->pace.per_byte;
    const uint64_t *gone = fifo->sums + fifo->gone;
    gone = gone < oldest ? oldest - 1 : gone;
    bool fits = admitted - *gone + size <= fifo->capacity.bytes;
    while (!fits && gone + 1 < end && (int64_t)((admitted - gone[1]) * per_byte) >= backlog)
        fits = admitted - *++gone + size <= fifo->capacity.bytes;
    fifo->gone = (size_t)(gone - fifo->sums);
    return fits;
}

/* Up to this delay a packet surely fits a buffer of bytes: the buffer holds the unfinished work
 * and less than one packet that is partly sent. */
static int64_t safe_delay(const ss_fifo *fifo, const ss_packet_chunk *chunk)
{
    if (fifo->capacity.bytes < chunk->size_bound)
        return -1;
    const ss_ticks safe = (fifo->capacity.bytes - chunk->size_bound) * fifo->pace.per_byte;
    return safe < INT64_MAX ? (int64_t)safe : INT64_MAX;
}

/* `oldest` is the entry `peak` packets back. If that packet is still there, so are `peak` packets,
 * and the arrival either finds the buffer full or sets a new peak. */
__attribute__((always_inline)) static inline void serve(ss_fifo *fifo, const ss_packet_chunk *chunk,
                                                        ss_outcome *outcome, limit_kind limit)
{
    const int64_t per_ns = (int64_t)fifo->pace.per_ns;
    const int64_t per_byte = (int64_t)fifo->pace.per_byte;
    const int64_t safe = limit == LIMIT_BYTES ? safe_delay(fifo, chunk) : 0;
    const size_t count = chunk->count;
    uint64_t *end = limit == LIMIT_NONE ? NULL : fifo->sums + fifo->used;
    const uint64_t *oldest = limit == LIMIT_NONE ? NULL : end - fifo->peak;
    uint64_t admitted = limit == LIMIT_NONE ? 0 : end[-1];
    int64_t backlog = (int64_t)fifo->backlog;
    unsigned __int128 wait_sum = 0;
    uint64_t waited = 0;
    double *delay = outcome->delays;
    outcome->counts = (ss_fates){0};

    for (size_t i = 0; i < count; i++) {
        const uint32_t size = chunk->size[i];
        const int64_t service = size * per_byte;
        backlog -= chunk->gap_ns[i] * per_ns;
        backlog = backlog < 0 ? 0 : backlog;
        if (limit != LIMIT_NONE) {
            const bool at_peak = (int64_t)(admitted - *oldest) * per_byte < backlog;
            const bool full =
                limit == LIMIT_BYTES
                    ? RARELY(backlog + service > safe) &&
                          !bytes_fit(fifo, oldest, end, backlog, size)
                    : RARELY(at_peak) && (uint64_t)(end - oldest) == fifo->capacity.packets;
            if (full) {
                outcome->counts.dropped++;
                outcome->counts.dropped_bytes += size;
                continue;
            }
            if (!RARELY(at_peak))
                oldest++;
            admitted += size;
            *end++ = admitted;
        }
        waited += backlog != 0;
        wait_sum += (uint64_t)backlog;
        backlog += service;
        *delay++ = (double)backlog;
    }

    if (limit != LIMIT_NONE) {
        fifo->used = (size_t)(end - fifo->sums);
        fifo->peak = (size_t)(end - oldest);
    }
    fifo->backlog = backlog;
    outcome->counts.waited = waited;
    ss_fifo_count(fifo, chunk, (ss_ticks)wait_sum, &outcome->counts);
}

static bool fits_64_bits(const ss_fifo *fifo, const ss_packet_chunk *chunk)
{
    const uint64_t recent_bytes =
        fifo->sums ? fifo->sums[fifo->used - 1] - fifo->sums[fifo->used - fifo->peak] : 0;
    const ss_ticks work = chunk->bytes * fifo->pace.per_byte;
    return chunk->gap_bound_ns * fifo->pace.per_ns <= INT64_MAX &&
           fifo->backlog + work <= INT64_MAX &&
           recent_bytes * fifo->pace.per_byte + work <= INT64_MAX;
}

bool ss_fifo_serve_fast(ss_fifo *fifo, const ss_packet_chunk *chunk, ss_outcome *outcome)
{
    if (!fits_64_bits(fifo, chunk))
        return false;
    if (!fifo->sums)
        serve(fifo, chunk, outcome, LIMIT_NONE);
    else if (fifo->capacity.bytes == UINT64_MAX)
        serve(fifo, chunk, outcome, LIMIT_PACKETS);
    else
        serve(fifo, chunk, outcome, LIMIT_BYTES);
    return true;
}
