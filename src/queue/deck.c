#include "queue/deck.h"

#include <stdlib.h>
#include <string.h>

#define PILE_BITS 8
#define PILES ((size_t)1 << PILE_BITS)
#define PAGE_CARDS 2047 /* 16 KiB a page, and 4 MiB for all piles */
#define CARDS_AHEAD 8   /* a cache line */

/* A pile's pages are chained through the file, so no index grows with the cards. */
typedef struct {
    ss_card cards[PAGE_CARDS];
    uint64_t previous; /* where the page before this one is */
} page;

typedef struct ss_piles {
    size_t held[PILES]; /* in the top page */
    struct {
        page top;
        uint64_t filed;                 /* pages */
        ss_card spare[CARDS_AHEAD - 1]; /* so that the tops fall into different sets of the cache */
    } each[PILES];
} piles;

static selfsim_status file_page(ss_deck *deck, size_t pile, selfsim_error *error)
{
    page *top = &deck->piles->each[pile].top;
    SS_TRY(ss_scratch_append(&deck->file, top, sizeof *top, error));
    top->previous = deck->file.size - sizeof *top;
    deck->piles->each[pile].filed++;
    deck->piles->held[pile] = 0;
    return SELFSIM_OK;
}

static selfsim_status scatter(ss_deck *deck, const ss_card *cards, size_t count,
                              selfsim_error *error)
{
    piles *onto = deck->piles;
    uint64_t bits = deck->spare_bits;
    for (size_t i = 0; i < count; i++) {
        /* One draw serves seven cards; the bit above them shows when they are used up. */
        if (bits < PILES)
            bits = ss_random_bits(&deck->random) >> PILE_BITS | UINT64_C(1) << (64 - PILE_BITS);
        const size_t pile = bits % PILES;
        const size_t place = onto->held[pile]++;
        ss_card *top = onto->each[pile].top.cards;
        bits >>= PILE_BITS;
        top[place] = cards[i];
        /* The processor cannot follow this many streams by itself. */
        __builtin_prefetch((const char *)&onto->each[pile] + (place + CARDS_AHEAD) * sizeof *top,
                           1);
        if (place + 1 == PAGE_CARDS)
            SS_TRY(file_page(deck, pile, error));
    }
    deck->spare_bits = bits;
    return SELFSIM_OK;
}

selfsim_status ss_deck_add(ss_deck *deck, const ss_card *cards, size_t count, selfsim_error *error)
{
    if (!deck->hand && !(deck->hand = calloc(deck->hand_limit, sizeof *deck->hand)))
        return SS_NO_MEMORY(error);
    if (!deck->piles && count <= deck->hand_limit - deck->held) {
        memcpy(deck->hand + deck->held, cards, count * sizeof *cards);
        deck->held += count;
        return SELFSIM_OK;
    }
    if (!deck->piles) {
        if (!(deck->piles = calloc(1, sizeof *deck->piles)))
            return SS_NO_MEMORY(error);
        SS_TRY(scatter(deck, deck->hand, deck->held, error));
    }
    return scatter(deck, cards, count, error);
}

static selfsim_status take(void *context, const ss_card *cards, size_t count, selfsim_error *error)
{
    return ss_deck_add(context, cards, count, error);
}

ss_card_taker ss_deck_taker(ss_deck *deck)
{
    return (ss_card_taker){.context = deck, .take = take};
}

/* Fisher and Yates's shuffle. */
static void mix(ss_deck *deck)
{
    ss_random random = deck->random;
    ss_card *cards = deck->hand;
    for (size_t i = 1; i < deck->held; i++) {
        const size_t other = ss_random_below(&random, i + 1);
        const ss_card card = cards[i];
        cards[i] = cards[other];
        cards[other] = card;
    }
    deck->random = random;
    deck->mixed = true;
}

static selfsim_status pick_up(const ss_deck *deck, size_t pile, ss_deck *into, selfsim_error *error)
{
    const page *top = &deck->piles->each[pile].top;
    SS_TRY(ss_deck_add(into, top->cards, deck->piles->held[pile], error));
    page read;
    read.previous = top->previous;
    for (uint64_t left = deck->piles->each[pile].filed; left > 0; left--) {
        SS_TRY(ss_scratch_read(&deck->file, read.previous, &read, sizeof read, error));
        SS_TRY(ss_deck_add(into, read.cards, PAGE_CARDS, error));
    }
    return SELFSIM_OK;
}

selfsim_status ss_deck_deal(ss_deck *deck, const ss_card_taker *taker, selfsim_error *error)
{
    if (!deck->piles) {
        if (!deck->mixed)
            mix(deck);
        return deck->held ? taker->take(taker->context, deck->hand, deck->held, error) : SELFSIM_OK;
    }
    /* The hand is idle once there are piles, and is lent to the deck that shuffles each. */
    ss_deck part = {.random = deck->random, .hand_limit = deck->hand_limit, .hand = deck->hand};
    part.random = ss_random_seeded(ss_random_bits(&part.random), 0);
    selfsim_status status = SELFSIM_OK;
    for (size_t i = 0; i < PILES && status == SELFSIM_OK; i++) {
        status = pick_up(deck, i, &part, error);
        if (status == SELFSIM_OK)
            status = ss_deck_deal(&part, taker, error);
        ss_deck_clear(&part);
    }
    return status;
}

void ss_deck_clear(ss_deck *deck)
{
    free(deck->piles);
    ss_scratch_close(&deck->file);
    deck->piles = NULL;
    deck->held = deck->spare_bits = 0;
    deck->mixed = false;
}

void ss_deck_free(ss_deck *deck)
{
    ss_deck_clear(deck);
    free(deck->hand);
    deck->hand = NULL;
}
