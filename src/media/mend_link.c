/* What the link layer should have sent, for each rule on it (HDMI 1.4 5.2). The place is where the decoder
 * puts that fault. */
#include "window.h"

#include "hdmi/codes.h"
#include "hdmi/scrambler.h"

#include <string.h>

enum { CTL_BITS = 0xF << TOKEN_CTL_SHIFT, GUARD_NIBBLE = 0xC, CONTINUATION_BIT = 0x8 };

static void set_ctl(struct window *window, int32_t from, int32_t to, uint32_t ctl) {
    for (int32_t at = from; at < to; at++)
        if (token_kind(window_sent(window, at)) == TOKEN_CONTROL)
            window_expect(window, at,
                          (window_sent(window, at) & ~(uint32_t)CTL_BITS) | ctl << TOKEN_CTL_SHIFT);
}

static bool has_ctl(uint16_t symbol) {
    return token_kind(symbol) == TOKEN_CONTROL && (symbol & CTL_BITS);
}

static bool is_plain_control(uint16_t symbol) {
    return token_kind(symbol) == TOKEN_CONTROL && !(symbol & TOKEN_SCRAMBLED);
}

static bool is_not_control(uint16_t symbol) {
    return !symbol_is_control(symbol);
}

static bool is_island_guard(uint16_t symbol) {
    return token_kind(symbol) == TOKEN_ISLAND_GUARD;
}

static bool is_illegal(uint16_t symbol) {
    return shade_of_symbol(symbol) == SHADE_ILLEGAL;
}

static bool is_video(uint16_t symbol) {
    return token_kind(symbol) == TOKEN_VIDEO || token_kind(symbol) == TOKEN_BAD_VIDEO;
}

static uint16_t island_guard(const struct window *window, int32_t at) {
    return token_make(TOKEN_ISLAND_GUARD, GUARD_NIBBLE | window_syncs(window, at));
}

static void make_legal(struct window *window) {
    for (int32_t at = 0, end = window_skip(window, 0, 1, is_illegal); at < end; at++) {
        uint16_t symbol = window_sent(window, at);
        if (symbol_is_control(symbol) || symbol_is_island(symbol))
            window_expect(window, at, symbol_is_control(symbol) ? SYMBOL_ANY_CONTROL : SYMBOL_ANY_TERC4);
        else if (is_video(symbol))
            window_expect(window, at, token_make(TOKEN_VIDEO, 0));
    }
}

static void keep_balance(struct window *window) {
    window_expect(window, 0, token_make(TOKEN_VIDEO, 0));
}

static void lengthen_control(struct window *window) {
    int32_t length = window_skip(window, 0, 1, symbol_is_control);
    window_stretch(window, 0, CONTROL_PERIOD_MIN - length, window_idle(window, 0));
    window_show(window, 0, CONTROL_PERIOD_MIN);
}

static void give_preamble(struct window *window) {
    int32_t data = window_skip(window, 0, 1, symbol_is_control);
    int32_t began = window_skip(window, data - 1, -1, has_ctl) + 1;
    set_ctl(window, began, data, CTL_IDLE);
    set_ctl(window, data - PREAMBLE_LENGTH, data,
            symbol_is_island(window_sent(window, data)) ? CTL_ISLAND_PREAMBLE : CTL_VIDEO_PREAMBLE);
    window_show(window, began < data - PREAMBLE_LENGTH ? began : data - PREAMBLE_LENGTH, data);
}

static void drop_preamble(struct window *window) {
    int32_t end = 0;
    while (has_ctl(window_sent(window, end)) &&
           !((window_sent(window, end) ^ window_sent(window, 0)) & CTL_BITS))
        end++;
    set_ctl(window, 0, end, CTL_IDLE);
    window_show(window, 0, end);
}

static void give_video_guard(struct window *window) {
    for (int32_t at = 0; at < GUARD_LENGTH; at++)
        window_expect(window, at, token_make(TOKEN_VIDEO_GUARD, 0));
}

static void drop_video_guard(struct window *window) {
    set_ctl(window, window_skip(window, -1, -1, has_ctl) + 1, 0, CTL_IDLE);
    for (int32_t at = 0; at < GUARD_LENGTH && !symbol_is_control(window_sent(window, at)); at++)
        window_expect(window, at, window_idle(window, at));
}

/* The place is the island's first character, and `step` is 1, or its last and -1. In an island of the right
 * length a guard band has wrong characters; in any other it has the wrong number of them. */
static void give_island_guard(struct window *window, int32_t step) {
    int32_t length = step * window_skip(window, 0, step, symbol_is_island);
    int32_t guards = length % PACKET_CHARACTERS == 2 * GUARD_LENGTH
                         ? GUARD_LENGTH
                         : step * window_skip(window, 0, step, is_island_guard);
    int32_t start = step > 0 ? 0 : 1 - guards;
    window_stretch(window, start + guards, GUARD_LENGTH - guards, SYMBOL_NOTHING);
    for (int32_t at = start; at < start + GUARD_LENGTH; at++)
        window_expect(window, at, island_guard(window, at));
}

static void give_leading_guard(struct window *window) {
    give_island_guard(window, 1);
}

static void give_trailing_guard(struct window *window) {
    give_island_guard(window, -1);
}

static void fit_packets(struct window *window) {
    int32_t start = window_skip(window, 0, 1, is_island_guard),
            length = window_skip(window, 0, 1, symbol_is_island);
    int32_t end = window_skip(window, length - 1, -1, is_island_guard) + 1;
    if (end < start) /* nothing but guard bands */
        start = end = GUARD_LENGTH;
    int32_t packets = (end - start + PACKET_CHARACTERS / 2) / PACKET_CHARACTERS;
    packets = packets < 1 ? 1 : packets > ISLAND_MAX_PACKETS ? ISLAND_MAX_PACKETS : packets;
    window_stretch(window, end, start + packets * PACKET_CHARACTERS - end, SYMBOL_ANY_TERC4);
}

static void flip_continuation(struct window *window) {
    window_expect(window, 0, window_sent(window, 0) ^ CONTINUATION_BIT);
}

static void scramble(struct window *window) {
    int32_t control = window_skip(window, 0, 1, is_not_control);
    window_show(window, control, control);
    for (int32_t at = control - STRIP_COLUMNS; at < control + STRIP_COLUMNS; at++)
        if (is_plain_control(window_sent(window, at)))
            window_expect(window, at, window_sent(window, at) | TOKEN_SCRAMBLED);
}

static void fit_reset(struct window *window) {
    int32_t length = window_skip(window, 0, 1, is_plain_control);
    for (int32_t at = 0; at < length || at < SCRAMBLER_RESET_LENGTH; at++) {
        uint32_t plain = window_sent(window, at) & ~(uint32_t)TOKEN_SCRAMBLED;
        if (token_kind(window_sent(window, at)) == TOKEN_CONTROL)
            window_expect(window, at, at < SCRAMBLER_RESET_LENGTH ? plain : plain | TOKEN_SCRAMBLED);
    }
    window_show(window, 0, length);
}

static void steady_sync(struct window *window, uint32_t sync) {
    uint32_t level = window_syncs(window, -1) & sync;
    for (int32_t at = 0; at < STRIP_COLUMNS && (window_syncs(window, at) & sync) != level; at++)
        if (symbol_has_syncs(window_sent(window, at)))
            window_expect(window, at, window_sent(window, at) ^ sync);
}

static void steady_hsync(struct window *window) {
    steady_sync(window, TOKEN_HSYNC);
}

static void steady_vsync(struct window *window) {
    steady_sync(window, TOKEN_VSYNC);
}

/* An island without its preamble, and with other characters for its guard band, breaks two rules, and neither
 * can be put right alone. */
static void announce_island(struct window *window) {
    set_ctl(window, -PREAMBLE_LENGTH, 0, CTL_ISLAND_PREAMBLE);
    for (int32_t at = 0; at < GUARD_LENGTH; at++)
        window_expect(window, at, island_guard(window, at));
}

void mend_link(struct window *window, const char *id) {
    static const struct {
        const char *id; /* or its start */
        void (*mend)(struct window *window);
    } menders[] = {
        {"legal-code.", make_legal},
        {"disparity.video", keep_balance},
        {"control-period.short", lengthen_control},
        {"preamble.stray", drop_preamble},
        {"preamble.", give_preamble},
        {"guard-band.video", give_video_guard},
        {"guard-band.without-video", drop_video_guard},
        {"guard-band.island-leading", give_leading_guard},
        {"guard-band.island-trailing", give_trailing_guard},
        {"island.length", fit_packets},
        {"island.too-long", fit_packets},
        {"island.first-character", flip_continuation},
        {"island.later-character", flip_continuation},
        {"scrambling.missing", scramble},
        {"scrambling.reset-length", fit_reset},
        {"sync.hsync-glitch", steady_hsync},
        {"sync.vsync-glitch", steady_vsync},
    };
    for (size_t i = 0; i < COUNT_OF(menders); i++)
        if (strncmp(id, menders[i].id, strlen(menders[i].id)) == 0) {
            (window_sent(window, 0) == SYMBOL_ANY_TERC4 ? announce_island : menders[i].mend)(window);
            return;
        }
}
