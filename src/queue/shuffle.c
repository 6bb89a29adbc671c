#include "queue/shuffle.h"

#include "queue/deck.h"

#include <stdlib.h>

#define DEFAULT_MEMORY_PACKETS ((size_t)1 << 19)
#define BATCH 4096

/* A card's value is a gap, which is below 2^63, with the packet's mark above it. */
#define MARK_BIT 63

/* Keeps these random numbers apart from those of a generator or a queue with the same seed. */
#define RANDOM_STREAM UINT64_C(0x73687566666c65)

struct ss_shuffle {
    ss_stream packets;
    ss_shuffle_options options;
    ss_deck deck;      /* all packets, the numbers of the blocks, or one block */
    ss_scratch blocks; /* the cards in their own order, for SS_SHUFFLE_BLOCKS */
    uint64_t in_block; /* cards in the deck, for SS_SHUFFLE_WITHIN */

    /* From packets to cards. */
    ss_card_taker taker;
    bool has_first;
    bool has_marks;
    int64_t first_ns;
    ss_card first;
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

static ss_card card_of(const selfsim_batch *batch, size_t i, int64_t before_ns)
{
    const uint64_t mark = batch->marked && batch->marked[i];
    return (ss_card){(uint64_t)(batch->time_ns[i] - before_ns) | mark << MARK_BIT, batch->size[i]};
}

static selfsim_status cut(void *context, const selfsim_batch *batch, selfsim_error *error)
{
    ss_shuffle *shuffle = context;
    size_t next = 0;
    shuffle->has_marks |= batch->marked != NULL;
    if (!shuffle->has_first && batch->count > 0) {
        shuffle->has_first = true;
        shuffle->first_ns = shuffle->read_ns = shuffle->written_ns = batch->time_ns[0];
        shuffle->first = card_of(batch, next++, shuffle->first_ns);
    }
    while (next < batch->count) {
        const selfsim_batch part =
            ss_batch_slice(batch, next, batch->count - next < BATCH ? batch->count - next : BATCH);
        int64_t before_ns = shuffle->read_ns;
        for (size_t i = 0; i < part.count; i++) {
            shuffle->cards[i] = card_of(&part, i, before_ns);
            before_ns = part.time_ns[i];
        }
        shuffle->read_ns = before_ns;
        SS_TRY(shuffle->taker.take(shuffle->taker.context, shuffle->cards, part.count, error));
        next += part.count;
    }
    return SELFSIM_OK;
}

/* Gives `taker` a card for every packet but the first. */
static selfsim_status read_cards(ss_shuffle *shuffle, ss_card_taker taker, selfsim_error *error)
{
    const selfsim_sink sink = {.context = shuffle, .consume = cut};
    shuffle->taker = taker;
    shuffle->has_first = false;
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

/* The batch has room for `count` more. */
static void append(ss_shuffle *shuffle, const ss_card *cards, size_t count)
{
    const size_t held = shuffle->count;
    int64_t time_ns = shuffle->written_ns;
    for (size_t i = 0; i < count; i++) {
        const ss_card card = cards[i];
        time_ns += (int64_t)(card.value & INT64_MAX);
        shuffle->time_ns[held + i] = time_ns;
        shuffle->size[held + i] = card.size;
        shuffle->marked[held + i] = (uint8_t)(card.value >> MARK_BIT);
    }
    shuffle->written_ns = time_ns;
    shuffle->count += count;
}

static void lead_with_first(ss_shuffle *shuffle)
{
    if (shuffle->has_first && !shuffle->first_is_out)
        append(shuffle, &shuffle->first, 1);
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
        append(shuffle, cards + done, part);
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
        SS_TRY(ss_deck_add(&shuffle->deck, &(ss_card){.value = start}, 1, error));
    return SELFSIM_OK;
}

static selfsim_status write_blocks(void *context, const ss_card *starts, size_t count,
                                   selfsim_error *error)
{
    ss_shuffle *shuffle = context;
    const uint64_t cards = shuffle->blocks.size / sizeof(ss_card);
    const uint64_t block = shuffle->options.block_packets;
    for (size_t i = 0; i < count; i++) {
        const uint64_t end = cards - starts[i].value < block ? cards : starts[i].value + block;
        for (uint64_t next = starts[i].value; next < end; next += BATCH) {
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
    free(shuffle);
}
