/* A uniform shuffle of any number of cards in bounded memory. Cards that do not fit are dealt at
 * random onto piles in a scratch file, and each pile is then shuffled in the same way (Rao, 1961;
 * Sandelius, 1962). */
#ifndef SS_QUEUE_DECK_H
#define SS_QUEUE_DECK_H

#include "core/random.h"
#include "core/scratch.h"

typedef uint64_t ss_card;

typedef struct {
    void *context;
    selfsim_status (*take)(void *context, const ss_card *cards, size_t count, selfsim_error *error);
} ss_card_taker;

/* Starts as {.random = ..., .hand_limit = ...}. */
typedef struct {
    ss_random random;
    uint64_t spare_bits; /* of the last random number */
    size_t hand_limit;   /* the most cards that are shuffled in memory, at least 2 */
    ss_card *hand;
    size_t held;
    bool mixed;             /* the hand is shuffled */
    struct ss_piles *piles; /* NULL while all cards fit the hand */
    ss_scratch file;
} ss_deck;

selfsim_status ss_deck_add(ss_deck *deck, const ss_card *cards, size_t count, selfsim_error *error);

/* The same, for whatever hands out cards. */
ss_card_taker ss_deck_taker(ss_deck *deck);

/* Hands out all cards in random order; dealing again gives the same order. */
selfsim_status ss_deck_deal(ss_deck *deck, const ss_card_taker *taker, selfsim_error *error);

/* Leaves the deck empty, and ready for a shuffle that is independent of the last. */
void ss_deck_clear(ss_deck *deck);

void ss_deck_free(ss_deck *deck);

#endif
