/* Puts a pseudo-random sequence of its own on each lane, and checks every bit that reaches the core against
 * those before it. They are no TMDS code, which the front end must not need. */
#ifndef HDMICTS_TESTS_BOARD_SEQUENCES_H
#define HDMICTS_TESTS_BOARD_SEQUENCES_H

#include "board/nexys.h"

struct sequences {
    const struct nexys *nexys;
    uint64_t sent[CHANNEL_COUNT], received[CHANNEL_COUNT]; /* the latest bits, the newest highest */
    bool silent;

    uint32_t words, bursts; /* a burst follows a gap in which the core would have dropped its lock */
    double latest_word_at, first_error_at; /* 0: no error */
};

void sequences_attach(struct sequences *sequences, struct nexys *nexys);

#endif
