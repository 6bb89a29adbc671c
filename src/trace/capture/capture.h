/* What the readers of pcap, pcapng and ERF share: the loop over chunks, the choice of interface,
 * filters, and the words for damage, drops and a file cut short. */
#ifndef SS_TRACE_CAPTURE_CAPTURE_H
#define SS_TRACE_CAPTURE_CAPTURE_H

#include "trace/capture/erf_record.h"
#include "trace/capture/filter.h"

/* The longest record or block: 64 times the usual snap length, and libpcap's limit for pcapng. */
#define SS_RECORD_LIMIT (UINT32_C(16) << 20)

/* No link has packets near this long, so a greater length is damage. */
#define SS_WIRE_LIMIT (UINT32_C(128) << 20)

#define SS_INTERFACES_LISTED 16

typedef struct ss_capture ss_capture;

/* Goes through the whole records at the start of a chunk, and sets `used` to their bytes. */
typedef selfsim_status ss_capture_walk(void *context, ss_capture *capture, const ss_chunk *chunk,
                                       size_t *used, selfsim_error *error);

struct ss_capture {
    ss_reading *reading;
    ss_capture_walk *walk;
    void *context;
    ss_filter *keep; /* NULL without the option, as is `mark` */
    ss_filter *mark;
    uint64_t drops;    /* as the file records them */
    uint64_t overfull; /* records with more bytes captured than were on the wire */
    bool interface_found;
    size_t interface_count; /* one more than are listed, if there are more */
    char interfaces[SS_INTERFACES_LISTED][112];
    ss_emitter emitter;
};

/* Reads the whole input with `walk`, and adds the warnings. */
selfsim_status ss_capture_read(ss_reading *reading, ss_capture_walk *walk, void *context,
                               selfsim_error *error);

/* Notes an interface of the file, and returns whether its packets are to be read. The name and the
 * description may be empty. */
bool ss_capture_choose(ss_capture *capture, uint32_t number, ss_span name, ss_span description);

/* Whether packets of this link type may go straight to the emitter, as their records give them. */
bool ss_capture_is_direct(const ss_capture *capture, uint16_t link_type);

/* Filters, marks and emits the packet of the record at `offset`. */
selfsim_status ss_capture_add(ss_capture *capture, const ss_frame *frame, uint64_t offset,
                              selfsim_error *error);

/* The same for an ERF record of which `size` bytes, at least its header, are at `at`. */
selfsim_status ss_capture_add_erf(ss_capture *capture, const uint8_t *at, uint32_t size,
                                  uint64_t offset, selfsim_error *error);

/* Warns of packets that a capture says it dropped, if there are any. */
void ss_warn_of_drops(const ss_reading *reading, uint64_t drops);

/* A walk learns each record's place from the one before, so any cache miss would stall it. */
static inline void ss_prefetch_records(const uint8_t *at)
{
    __builtin_prefetch(at + 2048);
    __builtin_prefetch(at + 2048 + 64);
}

/* Leaves the first `count` bytes of a chunk behind. */
static inline void ss_chunk_advance(ss_chunk *chunk, size_t count)
{
    chunk->bytes.data += count;
    chunk->bytes.size -= count;
    chunk->offset += count;
}

static inline uint64_t ss_saturating_sum(uint64_t a, uint64_t b)
{
    return a + b < a ? UINT64_MAX : a + b;
}

/* Has the value SELFSIM_BAD_INPUT, as SS_FAIL would. */
#define SS_DAMAGED(capture, offset, error, ...)                                                    \
    (ss_error_set(error, SELFSIM_BAD_INPUT, __VA_ARGS__),                                          \
     ss_capture_place_damage(capture, offset, error), SELFSIM_BAD_INPUT)

void ss_capture_place_damage(const ss_capture *capture, uint64_t offset, selfsim_error *error);

#endif
