/* Decides whether words are a TMDS link at all, so that a mistake in the file is not blamed on the source. */
#ifndef HDMICTS_INPUT_SCREEN_H
#define HDMICTS_INPUT_SCREEN_H

#include "wiring.h"

/* Longer than any format's vertical blanking, and time enough for a receiver to lock. */
enum { SCREEN_PATIENCE_WORDS = 2 << 20 };

enum screen_verdict { SCREEN_UNDECIDED, SCREEN_ACCEPTED, SCREEN_REFUSED };

/* Starts as {0}. */
struct screen {
    enum screen_verdict verdict;
    bool link_seen;
    struct wiring wiring;
    uint32_t wiring_searches, slip_searches;
    uint64_t position;

    uint64_t doubtful_words; /* since the last that looked right */
    uint64_t doubt_position;
    bool slipped;
    struct error cause; /* of the doubt, and so of a refusal */
};

/* Takes up to CHUNK_WORDS words, none with bit 30 or 31 set. Does nothing once there is a verdict. */
void screen_look(struct screen *screen, const uint32_t *words, size_t count);

/* At the end of the file, what is still in doubt is refused. A dead link is accepted. */
void screen_finish(struct screen *screen);

#endif
