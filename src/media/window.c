#include "window.h"

#include "hdmi/codes.h"

#include <stdlib.h>
#include <string.h>

bool symbol_is_control(uint16_t symbol) {
    return token_kind(symbol) == TOKEN_CONTROL || token_kind(symbol) == TOKEN_BAD_CONTROL;
}

bool symbol_is_island(uint16_t symbol) {
    enum token_kind kind = token_kind(symbol);
    return (kind >= TOKEN_ISLAND_GUARD && kind <= TOKEN_ISLAND_OR_GUARD) || kind == TOKEN_BAD_ISLAND;
}

int32_t window_skip(const struct window *window, int32_t at, int32_t step, bool (*such)(uint16_t symbol)) {
    while (window_has(at) && such(window_sent(window, at)))
        at += step;
    return at;
}

static bool lacks_syncs(uint16_t symbol) {
    return !symbol_has_syncs(symbol);
}

static bool lacks_ctl(uint16_t symbol) {
    return token_kind(symbol) != TOKEN_CONTROL;
}

uint32_t window_syncs(const struct window *window, int32_t at) {
    return window_sent(window, window_skip(window, at, -1, lacks_syncs)) & SYNC_BITS;
}

uint16_t window_idle(const struct window *window, int32_t at) {
    uint32_t scrambled = window_sent(window, window_skip(window, at, -1, lacks_ctl)) & TOKEN_SCRAMBLED;
    return token_make(TOKEN_CONTROL, scrambled | window_syncs(window, at));
}

void window_show(struct window *window, int32_t one, int32_t other) {
    window->first = one < other ? one : other;
    window->last = one < other ? other : one;
}

void window_stretch(struct window *window, int32_t end, int32_t more, uint16_t filler) {
    for (int32_t at = more < 0 ? end + more : end; at < WINDOW_REACH; at++)
        window_expect(window, at, at < end + more ? filler : window_sent(window, at - more));
    window_show(window, end, end + more);
}

/* The period stream leaves it to its reader which characters of a scrambled island are its guard bands, and
 * where an island began that read as video. And it keeps a channel marked once that has left the DC balance
 * rule, though only the first such character is known. */
static void settle(struct window *window) {
    bool first_marked = window_sent(window, 0) != window_sent(window, -1);
    for (int32_t at = -WINDOW_REACH; at < WINDOW_REACH; at++) {
        uint16_t *symbol = &window->sent[WINDOW_REACH + at];
        if (token_kind(*symbol) == TOKEN_VIDEO && (*symbol & TOKEN_UNMARKED_ISLAND))
            for (int32_t back = at; token_kind(window_sent(window, back)) == TOKEN_VIDEO; back--)
                window->sent[WINDOW_REACH + back] = SYMBOL_ANY_TERC4;
        if (token_kind(*symbol) == TOKEN_VIDEO && (at != 0 || !first_marked))
            *symbol = token_make(TOKEN_VIDEO, 0);
        if (token_kind(*symbol) != TOKEN_ISLAND_OR_GUARD)
            continue;
        bool at_an_end = !symbol_is_island(window_sent(window, at - GUARD_LENGTH)) ||
                         !symbol_is_island(window_sent(window, at + GUARD_LENGTH));
        *symbol = at_an_end ? token_make(TOKEN_ISLAND_GUARD, *symbol & 0xFU)
                            : token_make(TOKEN_ISLAND, token_value(*symbol));
    }
}

/* What is too long to show whole is shown at its two ends. */
static void take_columns(const struct window *window, struct strip *strip) {
    enum { HALF = STRIP_COLUMNS / 2 };
    bool fits = window->last - window->first < STRIP_COLUMNS - 4;
    for (int32_t i = 0; i < STRIP_COLUMNS; i++) {
        int32_t at = fits ? window->first + (window->last - window->first + 1) / 2 - HALF + i
                          : (i < HALF ? window->first : window->last - HALF) - HALF / 2 + i;
        uint16_t expected = window_has(at) ? window->expected[WINDOW_REACH + at] : (uint16_t)SYMBOL_NOTHING;
        strip->columns[i] = (struct strip_column){at, window_sent(window, at), expected};
        strip->mended |= expected != window_sent(window, at);
    }
}

bool strip_cut(struct history *history, const struct setting *setting, struct spot *spot, int32_t *focus) {
    struct window *window = calloc(1, sizeof *window);
    if (!window)
        return false;
    window->setting = setting;
    window->place = spot->place;
    window->expected_packet = setting->packet;
    history_read(history, spot->place.character - WINDOW_REACH, COUNT_OF(window->sent), window->sent);
    settle(window);
    memcpy(window->expected, window->sent, sizeof window->expected);
    mend_packet(window, spot->id);
    mend_timing(window);
    mend_link(window, spot->id);
    spot->strip = (struct strip){.has_packet = setting->has_packet && spot->place.remedy.kind < REMEDY_H_SYNC,
                                 .sent_packet = setting->packet,
                                 .expected_packet = window->expected_packet};
    take_columns(window, &spot->strip);
    *focus = window->first + (window->last - window->first) / 2;
    free(window);
    return true;
}
