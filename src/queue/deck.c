#include "queue/deck.h"

#include <stdlib.h>
#include <string.h>

#define PILE_BITS 8
#define PILES ((size_t)1 << PILE_BITS)
#define PAGE_CARDS 2048 /* 24 KiB a write, and 6 MiB for all piles */

/* A pile's pages are chained through the file, so no index grows with the cards. */
typedef struct {
    uint64_t previous; /* where the page before this one is */
    ss_card cards[PAGE_CARDS];
} page;

typedef struct ss_pile {
    uint64_t count;
    page top; /* the cards since the last full page */
} pile;

static selfsim_status scatter(ss_deck *deck, const ss_card *cards, size_t count,
                              selfsim_error *error)
{
    ss_random random = deck->random;
    for (size_t i = 0; i < count; i++) {
        pile *chosen = &deck->piles[ss_random_bits(&random) >> (64 - PILE_BITS)];
        chosen->top.cards[chosen->count++ % PAGE_CARDS] = cards[i];
        if (chosen->count % PAGE_CARDS == 0) {
            SS_TRY(ss_scratch_append(&deck->file, &chosen->top, sizeof(page), error));
            chosen->top.previous = deck->file.size - sizeof(page);
        }
    }
    deck->random = random;
    return SELFSIM_OK;
}

selfsim_status ss_deck_add(ss_deck *deck, const ss_card *cards, size_t count, selfsim_error *error)
{
    if (!deck->hand && !(deck->hand = malloc(deck->hand_limit * sizeof *deck->hand)))
        return SS_NO_MEMORY(error);
    if (!deck->piles && count <= deck->hand_limit - deck->held) {
        memcpy(deck->hand + deck->held, cards, count * sizeof *cards);
        deck->held += count;
        return SELFSIM_OK;
    }
    if (!deck->piles) {
        if (!(deck->piles = calloc(PILES, sizeof *deck->piles)))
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

static selfsim_status pick_up(const ss_deck *deck, const pile *from, ss_deck *into,
                              selfsim_error *error)
{
    SS_TRY(ss_deck_add(into, from->top.cards, from->count % PAGE_CARDS, error));
    page read;
    read.previous = from->top.previous;
    for (uint64_t left = from->count / PAGE_CARDS; left > 0; left--) {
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
        status = pick_up(deck, &deck->piles[i], &part, error);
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
    deck->held = 0;
    deck->mixed = false;
}

void ss_deck_free(ss_deck *deck)
{
    ss_deck_clear(deck);
    free(deck->hand);
    deck->hand = NULL;
}
