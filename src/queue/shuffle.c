#include "queue/shuffle.h"

#include "queue/deck.h"

#include <stdlib.h>

#define DEFAULT_MEMORY_PACKETS ((size_t)1 << 20)
#define BATCH 4096

/* From its low end, a card holds a packet's size (below 2 MiB), its gap (below 36 minutes) and its
 * mark. For any other packet the top bit is set, and the rest is its place in a file of outliers.
 */
#define SIZE_BITS 21
#define GAP_BITS 41
#define MARK_BIT 62
#define OUTLIER (UINT64_C(1) << 63)

typedef struct {
    uint64_t gap_ns;
    uint32_t size;
    uint32_t mark;
} packet;

/* Keeps these random numbers apart from those of a generator or a queue with the same seed. */
#define RANDOM_STREAM UINT64_C(0x73687566666c65)

struct ss_shuffle {
    ss_stream packets;
    ss_shuffle_options options;
    ss_deck deck;      /* all packets, the numbers of the blocks, or one block */
    ss_scratch blocks; /* the cards in their own order, for SS_SHUFFLE_BLOCKS */
    ss_scratch outliers;
    uint64_t in_block; /* cards in the deck, for SS_SHUFFLE_WITHIN */

    /* From packets to cards. */
    ss_card_taker taker;
    bool has_first;
    bool has_marks;
    int64_t first_ns;
    packet first;
    int64_t read_ns;
    ss_card cards[BATCH];

    /* From cards to packets. */
    const selfsim_sink *sink;
    bool first_is_out;
    int64_t written_ns;
    size_t count;
    int64_t time_ns[BATCH];
    uint32_t size[BATCH];
    uint8_t marked[BATCH];
};

static packet packet_at(const selfsim_batch *batch, size_t i, int64_t before_ns)
{
    return (packet){.gap_ns = (uint64_t)(batch->time_ns[i] - before_ns),
                    .size = batch->size[i],
                    .mark = batch->marked && batch->marked[i]};
}

static selfsim_status make_cards(ss_shuffle *shuffle, selfsim_batch batch, selfsim_error *error)
{
    int64_t before_ns = shuffle->read_ns;
    for (size_t i = 0; i < batch.count; before_ns = batch.time_ns[i++]) {
        const packet next = packet_at(&batch, i, before_ns);
        shuffle->cards[i] = (uint64_t)next.mark << MARK_BIT | next.gap_ns << SIZE_BITS | next.size;
        if (next.gap_ns >> GAP_BITS | next.size >> SIZE_BITS) {
            const packet outlier = next;
            shuffle->cards[i] = OUTLIER | shuffle->outliers.size;
            SS_TRY(ss_scratch_append(&shuffle->outliers, &outlier, sizeof outlier, error));
        }
    }
    shuffle->read_ns = before_ns;
    return shuffle->taker.take(shuffle->taker.context, shuffle->cards, batch.count, error);
}

static selfsim_status cut(void *context, const selfsim_batch *batch, selfsim_error *error)
{
    ss_shuffle *shuffle = context;
    size_t next = 0;
    shuffle->has_marks |= batch->marked != NULL;
    if (!shuffle->has_first && batch->count > 0) {
        shuffle->has_first = true;
        shuffle->first_ns = shuffle->read_ns = shuffle->written_ns = batch->time_ns[0];
        shuffle->first = packet_at(batch, next++, shuffle->first_ns);
    }
    for (; next < batch->count; next += BATCH) {
        const size_t left = batch->count - next;
        SS_TRY(
            make_cards(shuffle, ss_batch_slice(batch, next, left < BATCH ? left : BATCH), error));
    }
    return SELFSIM_OK;
}

/* Gives `taker` a card for every packet but the first. */
static selfsim_status read_cards(ss_shuffle *shuffle, ss_card_taker taker, selfsim_error *error)
{
    const selfsim_sink sink = {.context = shuffle, .consume = cut};
    shuffle->taker = taker;
    shuffle->has_first = false;
    ss_scratch_close(&shuffle->outliers);
    return ss_stream_scan(&shuffle->packets, &sink, error);
}

static selfsim_status flush(ss_shuffle *shuffle, selfsim_error *error)
{
    const selfsim_batch batch = {.time_ns = shuffle->time_ns,
                                 .size = shuffle->size,
                                 .count = shuffle->count,
                                 .marked = shuffle->has_marks ? shuffle->marked : NULL};
    shuffle->count = 0;
    return batch.count ? shuffle->sink->consume(shuffle->sink->context, &batch, error) : SELFSIM_OK;
}

static void place(ss_shuffle *shuffle, size_t index, int64_t time_ns, packet next)
{
    shuffle->time_ns[index] = time_ns;
    shuffle->size[index] = next.size;
    shuffle->marked[index] = (uint8_t)next.mark;
}

/* The batch has room for `count` more. */
static selfsim_status append(ss_shuffle *shuffle, const ss_card *cards, size_t count,
                             selfsim_error *error)
{
    const size_t held = shuffle->count;
    int64_t time_ns = shuffle->written_ns;
    for (size_t i = 0; i < count; i++) {
        const ss_card card = cards[i];
        packet next = {.gap_ns = card >> SIZE_BITS & ((UINT64_C(1) << GAP_BITS) - 1),
                       .size = card & ((UINT32_C(1) << SIZE_BITS) - 1),
                       .mark = (uint32_t)(card >> MARK_BIT)};
        if (card & OUTLIER) {
            packet outlier;
            SS_TRY(ss_scratch_read(&shuffle->outliers, card - OUTLIER, &outlier, sizeof outlier,
                                   error));
            next = outlier;
        }
        time_ns += (int64_t)next.gap_ns;
        place(shuffle, held + i, time_ns, next);
    }
    shuffle->written_ns = time_ns;
    shuffle->count += count;
    return SELFSIM_OK;
}

static void lead_with_first(ss_shuffle *shuffle)
{
    if (shuffle->has_first && !shuffle->first_is_out)
        place(shuffle, shuffle->count++, shuffle->first_ns, shuffle->first);
    shuffle->first_is_out = true;
}

static selfsim_status write_cards(void *context, const ss_card *cards, size_t count,
                                  selfsim_error *error)
{
    ss_shuffle *shuffle = context;
    lead_with_first(shuffle);
    for (size_t done = 0; done < count;) {
        const size_t room = BATCH - shuffle->count;
        const size_t part = count - done < room ? count - done : room;
        SS_TRY(append(shuffle, cards + done, part, error));
        done += part;
        if (shuffle->count == BATCH)
            SS_TRY(flush(shuffle, error));
    }
    return SELFSIM_OK;
}

static selfsim_status write_deck(ss_shuffle *shuffle, selfsim_error *error)
{
    return ss_deck_deal(&shuffle->deck, &(ss_card_taker){shuffle, write_cards}, error);
}

static selfsim_status keep_cards(void *context, const ss_card *cards, size_t count,
                                 selfsim_error *error)
{
    return ss_scratch_append(context, cards, count * sizeof *cards, error);
}

/* Fills the deck with where each block starts. */
static selfsim_status number_blocks(ss_shuffle *shuffle, selfsim_error *error)
{
    SS_TRY(read_cards(shuffle, (ss_card_taker){&shuffle->blocks, keep_cards}, error));
    const uint64_t cards = shuffle->blocks.size / sizeof(ss_card);
    for (uint64_t start = 0; start < cards; start += shuffle->options.block_packets)
        SS_TRY(ss_deck_add(&shuffle->deck, &start, 1, error));
    return SELFSIM_OK;
}

static selfsim_status write_blocks(void *context, const ss_card *starts, size_t count,
                                   selfsim_error *error)
{
    ss_shuffle *shuffle = context;
    const uint64_t cards = shuffle->blocks.size / sizeof(ss_card);
    const uint64_t block = shuffle->options.block_packets;
    for (size_t i = 0; i < count; i++) {
        const uint64_t end = cards - starts[i] < block ? cards : starts[i] + block;
        for (uint64_t next = starts[i]; next < end; next += BATCH) {
            const size_t part = end - next < BATCH ? end - next : BATCH;
            SS_TRY(ss_scratch_read(&shuffle->blocks, next * sizeof(ss_card), shuffle->cards,
                                   part * sizeof(ss_card), error));
            SS_TRY(write_cards(shuffle, shuffle->cards, part, error));
        }
    }
    return SELFSIM_OK;
}

static selfsim_status fill_blocks(void *context, const ss_card *cards, size_t count,
                                  selfsim_error *error)
{
    ss_shuffle *shuffle = context;
    for (size_t done = 0; done < count;) {
        const uint64_t room = shuffle->options.block_packets - shuffle->in_block;
        const size_t part = count - done < room ? count - done : room;
        SS_TRY(ss_deck_add(&shuffle->deck, cards + done, part, error));
        shuffle->in_block += part;
        done += part;
        if (part == room) {
            SS_TRY(write_deck(shuffle, error));
            ss_deck_clear(&shuffle->deck);
            shuffle->in_block = 0;
        }
    }
    return SELFSIM_OK;
}

static selfsim_status scan(void *context, const selfsim_sink *sink, selfsim_error *error)
{
    ss_shuffle *shuffle = context;
    shuffle->sink = sink;
    shuffle->first_is_out = false;
    shuffle->written_ns = shuffle->first_ns;
    shuffle->count = shuffle->in_block = 0;
    if (shuffle->options.kind == SS_SHUFFLE_WITHIN) {
        ss_deck_clear(&shuffle->deck);
        shuffle->deck.random = ss_random_seeded(shuffle->options.seed, RANDOM_STREAM);
        SS_TRY(read_cards(shuffle, (ss_card_taker){shuffle, fill_blocks}, error));
    }
    if (shuffle->options.kind == SS_SHUFFLE_BLOCKS)
        SS_TRY(ss_deck_deal(&shuffle->deck, &(ss_card_taker){shuffle, write_blocks}, error));
    else
        SS_TRY(write_deck(shuffle, error));
    lead_with_first(shuffle);
    return flush(shuffle, error);
}

selfsim_status ss_shuffle_create(const ss_stream *packets, const ss_shuffle_options *options,
                                 ss_shuffle **shuffle, selfsim_error *error)
{
    ss_shuffle *made = calloc(1, sizeof *made);
    if (!made)
        return SS_NO_MEMORY(error);
    made->packets = *packets;
    made->options = *options;
    made->deck.random = ss_random_seeded(options->seed, RANDOM_STREAM);
    made->deck.hand_limit =
        options->memory_packets ? options->memory_packets : DEFAULT_MEMORY_PACKETS;
    selfsim_status status = SELFSIM_OK;
    if (options->kind == SS_SHUFFLE_ALL)
        status = read_cards(made, ss_deck_taker(&made->deck), error);
    if (options->kind == SS_SHUFFLE_BLOCKS)
        status = number_blocks(made, error);
    if (status == SELFSIM_OK)
        *shuffle = made;
    else
        ss_shuffle_free(made);
    return status;
}

ss_stream ss_shuffle_stream(ss_shuffle *shuffle)
{
    return (ss_stream){.context = shuffle, .scan = scan};
}

void ss_shuffle_free(ss_shuffle *shuffle)
{
    if (!shuffle)
        return;
    ss_deck_free(&shuffle->deck);
    ss_scratch_close(&shuffle->blocks);
    ss_scratch_close(&shuffle->outliers);
    free(shuffle);
}
