#include "screen.h"

#include "alignment.h"
#include "pace.h"
#include "skew.h"

#include <string.h>

enum { MOST_WIRING_SEARCHES = 3, MOST_SLIP_SEARCHES = 8, NOISE_PERCENT = 10 };

static void doubt(struct screen *screen, size_t count) {
    if (!screen->doubtful_words)
        screen->doubt_position = screen->position;
    screen->doubtful_words += count;
    if (screen->doubtful_words >= SCREEN_PATIENCE_WORDS)
        screen->verdict = SCREEN_REFUSED;
}

/* A dead link repeats its word, so only words that change count. */
static bool is_noise(const uint32_t *words, size_t count) {
    const struct code_info *codes = code_table();
    size_t illegal = 0;
    for (size_t i = 1; i < count; i++)
        for (uint32_t channel = 0; channel < CHANNEL_COUNT && words[i] != words[i - 1]; channel++)
            illegal += codes[word_code(words[i], channel)].code_class == CODE_ILLEGAL;
    return 100 * illegal > NOISE_PERCENT * count * CHANNEL_COUNT;
}

static void look_at_wiring(struct screen *screen, const uint32_t *words, size_t count) {
    struct wiring_fit fit = wiring_try(screen->wiring, words, count);
    if (fit.misfit) {
        screen->wiring = wiring_find(words, count);
        fit = wiring_try(screen->wiring, words, count);
        screen->wiring_searches++;
    }
    /* Channels 1 and 2 differ only in the video preamble and guard band, so it takes video to be sure. */
    bool sure = fit.lines || screen->wiring_searches >= MOST_WIRING_SEARCHES;
    bool right = wiring_is_right(screen->wiring);
    if (right) {
        screen->doubtful_words = 0;
    } else {
        wiring_describe(screen->wiring, &screen->cause);
        doubt(screen, count);
    }
    if (sure)
        screen->verdict = right ? SCREEN_ACCEPTED : SCREEN_REFUSED;
}

/* Either is plain from a few lines, and would make nonsense of the search for a wiring. */
static bool is_mistimed(const uint32_t *words, size_t count, struct error *cause) {
    int32_t late[CHANNEL_COUNT];
    if (skew_find(words, count, late)) {
        skew_describe(late, cause);
        return true;
    }
    if (!pace_of(words, count).repeated)
        return false;
    error_format(cause,
                 "characters are repeated, as when they are taken on a faster clock than their own; take "
                 "one for each character clock, or only when the clock enable is high");
    return true;
}

static bool is_constant(const uint32_t *words, size_t count) {
    return count < 2 || memcmp(words, words + 1, (count - 1) * sizeof *words) == 0;
}

static void look_at_live_words(struct screen *screen, const uint32_t *words, size_t count) {
    uint32_t aligned = 0;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        aligned += alignment_has_control(words, count, channel);
    if (aligned == CHANNEL_COUNT)
        screen->slipped = false;
    else if (!screen->slipped && screen->slip_searches++ < MOST_SLIP_SEARCHES)
        screen->slipped = alignment_find_slip(words, count, &screen->cause);

    if (screen->slipped) {
        doubt(screen, count);
    } else if (aligned == CHANNEL_COUNT && is_mistimed(words, count, &screen->cause)) {
        doubt(screen, count);
        screen->verdict = SCREEN_REFUSED;
    } else if (aligned) {
        screen->link_seen = true;
        if (alignment_control_count(words, count, 0) < count) /* control alone may give no scrambler key */
            look_at_wiring(screen, words, count);
    } else if (!screen->link_seen && is_noise(words, count)) {
        error_format(&screen->cause, "it has no control period and many illegal characters, so this is noise "
                                     "or some other kind of file");
        doubt(screen, count);
    }
}

void screen_look(struct screen *screen, const uint32_t *words, size_t count) {
    if (screen->verdict == SCREEN_UNDECIDED && !is_constant(words, count))
        look_at_live_words(screen, words, count);
    screen->position += count;
}

void screen_finish(struct screen *screen) {
    if (screen->verdict == SCREEN_UNDECIDED)
        screen->verdict = screen->doubtful_words ? SCREEN_REFUSED : SCREEN_ACCEPTED;
}
