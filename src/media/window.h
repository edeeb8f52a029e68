/* The characters around a place, as sent, and a copy to mend. Indices count from the place. */
#ifndef HDMICTS_MEDIA_WINDOW_H
#define HDMICTS_MEDIA_WINDOW_H

#include "history.h"
#include "media/exhibit.h"

enum { WINDOW_REACH = 1 << 15, SYNC_BITS = TOKEN_HSYNC | TOKEN_VSYNC };

/* What the decoder made of the place. */
struct setting {
    bool has_line, has_packet;
    struct line line;     /* that holds it */
    struct packet packet; /* that starts at it */
    uint8_t bits_per_pixel;
    bool interlaced;
};

struct window {
    const struct setting *setting;
    struct place place;
    struct packet expected_packet;
    int32_t first, last; /* what the strip must show; both start as 0 */
    uint16_t sent[2 * WINDOW_REACH], expected[2 * WINDOW_REACH];
};

static inline bool window_has(int32_t at) {
    return at >= -WINDOW_REACH && at < WINDOW_REACH;
}

static inline uint16_t window_sent(const struct window *window, int32_t at) {
    return window_has(at) ? window->sent[WINDOW_REACH + at] : (uint16_t)SYMBOL_NOTHING;
}

static inline void window_expect(struct window *window, int32_t at, uint32_t symbol) {
    if (window_has(at))
        window->expected[WINDOW_REACH + at] = (uint16_t)symbol;
}

uint32_t window_syncs(const struct window *window, int32_t at); /* as last sent */
uint16_t window_idle(const struct window *window, int32_t at);  /* a control character that would fit there */

/* The first index from `at` on, in steps of 1 or -1, whose symbol is not `such`. */
int32_t window_skip(const struct window *window, int32_t at, int32_t step, bool (*such)(uint16_t symbol));

/* What lies before `end` is `more` characters longer, or shorter, and all that follows moves with it. */
void window_stretch(struct window *window, int32_t end, int32_t more, uint16_t filler);
void window_show(struct window *window, int32_t one, int32_t other);

bool symbol_is_control(uint16_t symbol);
bool symbol_is_island(uint16_t symbol);

/* Each puts right the one thing that `id` or the place's remedy names, if it is of their kind. */
void mend_link(struct window *window, const char *id);
void mend_timing(struct window *window);
void mend_packet(struct window *window, const char *id);

/* False when out of memory. `focus` is where the fault shows, from the place. */
bool strip_cut(struct history *history, const struct setting *setting, struct spot *spot, int32_t *focus);

#endif
