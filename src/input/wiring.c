#include "wiring.h"

#include "alignment.h"
#include "base/bits.h"
#include "base/text.h"
#include "hdmi/codes.h"
#include "tmds/tmds.h"

enum {
    ALL_CHANNELS = 7,
    CTL_CHANNELS = 6,
    WIRING_COUNT = 6 * 15,
    BATCH_WORDS = 4096,
    LEAST_MISFIT = 16, /* less is a glitch, whatever the wiring */
    FAR_BETTER = 4,
    CONTROL_PER_MISFIT = 8, /* a well-formed link has at least this many */
};

/* Where each true channel is found. */
static const uint8_t orders[][CHANNEL_COUNT] = {{0, 1, 2}, {2, 1, 0}, {1, 0, 2},
                                                {0, 2, 1}, {1, 2, 0}, {2, 0, 1}};

struct fitting {
    struct wiring_fit fit;
    uint16_t symbol;
    bool in_control;
    uint32_t ctl;
    size_t ctl_run;
};

static size_t beyond_preamble(size_t run) {
    return run > PREAMBLE_LENGTH ? run - PREAMBLE_LENGTH : 0;
}

static void fit_control(struct fitting *fitting, size_t length) {
    uint32_t ctl = bits_of(fitting->symbol, TOKEN_CTL_SHIFT + 3, TOKEN_CTL_SHIFT);
    size_t before = fitting->in_control && ctl == fitting->ctl ? fitting->ctl_run : 0;
    if (ctl == CTL_VIDEO_PREAMBLE || ctl == CTL_ISLAND_PREAMBLE)
        fitting->fit.misfit += beyond_preamble(before + length) - beyond_preamble(before);
    else if (ctl != CTL_IDLE)
        fitting->fit.misfit += length;
    fitting->fit.control += length;
    fitting->in_control = true;
    fitting->ctl = ctl;
    fitting->ctl_run = before + length;
}

static void fit_period_start(struct fitting *fitting, enum token_kind kind) {
    bool video = fitting->ctl == CTL_VIDEO_PREAMBLE && kind == TOKEN_VIDEO_GUARD;
    bool island =
        fitting->ctl == CTL_ISLAND_PREAMBLE && (kind == TOKEN_ISLAND_GUARD || kind == TOKEN_ISLAND_OR_GUARD);
    bool dvi = fitting->ctl == CTL_IDLE && (kind == TOKEN_VIDEO || kind == TOKEN_BAD_VIDEO);
    fitting->fit.guards += video || island;
    fitting->fit.lines += video || dvi;
    if (fitting->ctl != CTL_IDLE && !video && !island)
        fitting->fit.misfit += PREAMBLE_LENGTH;
    fitting->in_control = false;
}

static void fit_run(struct fitting *fitting, size_t length) {
    enum token_kind kind = token_kind(fitting->symbol);
    if (kind == TOKEN_CONTROL) {
        fit_control(fitting, length);
        return;
    }
    if (fitting->in_control && kind != TOKEN_BAD_CONTROL)
        fit_period_start(fitting, kind);
    bool dead = word_code(fitting->symbol, 0) == 0;
    if (((kind == TOKEN_BAD_CONTROL || kind == TOKEN_BAD_ISLAND) && !dead) ||
        fitting->symbol == token_make(TOKEN_UNKNOWN, UNKNOWN_NO_KEY))
        fitting->fit.misfit += length;
    if (kind == TOKEN_BAD_VIDEO)
        fitting->fit.bad_video += length;
}

static void fit_tokens(struct fitting *fitting, struct token_span span) {
    for (size_t i = 0; i < span.count; i++) {
        uint32_t length = token_characters(span.tokens[i]);
        if (length && token_kind(span.tokens[i]) != TOKEN_REPEAT)
            fitting->symbol = span.tokens[i];
        if (length)
            fit_run(fitting, length);
    }
}

static uint32_t rewire(struct wiring wiring, uint32_t word) {
    uint32_t rewired = 0;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        uint32_t from = orders[wiring.order][channel];
        uint32_t code = word_code(wiring.inverted >> from & 1 ? ~word : word, from);
        rewired |= (wiring.reversed >> from & 1 ? code_reversed(code) : code) << (10 * channel);
    }
    return rewired;
}

struct wiring_fit wiring_try(struct wiring wiring, const uint32_t *words, size_t count) {
    struct fitting fitting = {0};
    struct tmds *tmds = tmds_new();
    struct token_span span;
    struct error unused; /* only memory can run out here, and that leaves a fit that proves nothing */
    bool going = tmds != NULL;
    for (size_t done = 0; going && done < count; done += BATCH_WORDS) {
        uint32_t batch[BATCH_WORDS];
        size_t size = count - done < BATCH_WORDS ? count - done : BATCH_WORDS;
        bool as_they_are = wiring_is_right(wiring);
        for (size_t i = 0; i < size; i++)
            batch[i] = as_they_are ? bits_of(words[done + i], 29, 0) : rewire(wiring, words[done + i]);
        going = tmds_feed(tmds, batch, size, &span, &unused);
        if (going)
            fit_tokens(&fitting, span);
    }
    if (going && tmds_flush(tmds, &span, &unused))
        fit_tokens(&fitting, span);
    tmds_free(tmds);
    return fitting.fit;
}

struct excerpt {
    size_t start, count;
};

static bool is_control(const struct code_info *codes, uint32_t word) {
    uint32_t channels = 0;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        channels += codes[word_code(word, channel)].code_class >= CODE_CONTROL;
    return channels >= 2;
}

/* Wrong wiring shows in every line, so a few periods rule most wirings out. These are the control periods
 * around the longest stretch of data, which is video if there is any. */
static struct excerpt excerpt_of(const uint32_t *words, size_t count) {
    const struct code_info *codes = code_table();
    struct excerpt best = {0, count};
    size_t starts[2] = {0}, periods = 0, run = 0, control_end = 0, longest = 0, best_period = 0;
    for (size_t i = 0; i < count; i++) {
        run = is_control(codes, words[i]) ? run + 1 : 0;
        if (run == PREAMBLE_LENGTH) {
            size_t start = i + 1 - run;
            if (periods && start - control_end > longest) {
                longest = start - control_end;
                best = (struct excerpt){starts[0], count - starts[0]};
                best_period = periods;
            }
            if (longest && periods == best_period + 1)
                best.count = start - best.start;
            starts[0] = periods++ ? starts[1] : start;
            starts[1] = start;
        }
        control_end = run >= PREAMBLE_LENGTH ? i + 1 : control_end;
    }
    return best;
}

static bool explains(struct wiring_fit other, struct wiring_fit right) {
    bool well_formed = other.misfit * CONTROL_PER_MISFIT <= other.control && other.guards + other.lines > 0;
    bool loses_nothing = other.guards >= right.guards && (other.guards || other.bad_video <= right.bad_video);
    return well_formed && loses_nothing && other.misfit * FAR_BETTER < right.misfit;
}

static bool fits_better(struct wiring_fit one, struct wiring_fit other) {
    if (one.misfit != other.misfit)
        return one.misfit < other.misfit;
    return one.guards != other.guards ? one.guards > other.guards : one.bad_video < other.bad_video;
}

/* The likelier come first, to win ties. A channel is inverted or reversed, but not both. */
static struct wiring wiring_at(size_t index) {
    static const uint8_t masks[] = {0, ALL_CHANNELS, 1, 2, 4, 3, 5, 6};
    size_t way = index / COUNT_OF(orders);
    uint8_t mask = masks[(way + 1) / 2];
    return (struct wiring){(uint8_t)(index % COUNT_OF(orders)), way % 2 ? mask : 0, way % 2 ? 0 : mask};
}

struct wiring wiring_find(const uint32_t *words, size_t count) {
    struct wiring best = {0};
    const struct excerpt excerpt = excerpt_of(words, count);
    const size_t excerpt_misfit = wiring_try(best, words + excerpt.start, excerpt.count).misfit;
    const struct wiring_fit right = wiring_try(best, words, count);
    struct wiring_fit best_fit = right;
    for (size_t i = 1; i < WIRING_COUNT && excerpt_misfit && right.misfit >= LEAST_MISFIT; i++) {
        struct wiring_fit fit = wiring_try(wiring_at(i), words + excerpt.start, excerpt.count);
        if (fit.misfit >= excerpt_misfit || !(fit.guards + fit.lines))
            continue;
        fit = wiring_try(wiring_at(i), words, count);
        if (explains(fit, right) && fits_better(fit, best_fit)) {
            best = wiring_at(i);
            best_fit = fit;
        }
    }
    /* Inverted video is legal video, and DVI may hold CTL0 or CTL2 high. Both would be an island preamble. */
    bool may_be_dvi =
        !best_fit.guards && !best.order && !best.reversed && (best.inverted & CTL_CHANNELS) != CTL_CHANNELS;
    return may_be_dvi ? (struct wiring){0} : best;
}

uint32_t wiring_place(struct wiring wiring, uint32_t channel) {
    return orders[wiring.order][channel];
}

bool wiring_is_right(struct wiring wiring) {
    return !wiring.order && !wiring.inverted && !wiring.reversed;
}

void wiring_describe(struct wiring wiring, struct error *cause) {
    static const char *const channels[] = {
        "",          "channel 0",        "channel 1",        "channels 0 and 1",
        "channel 2", "channels 0 and 2", "channels 1 and 2", "every channel"};
    const uint8_t *order = orders[wiring.order];
    struct text text = {0};
    if (wiring.reversed)
        text_printf(&text, "the bit order is reversed on %s (bit 0 must be the first on the wire)",
                    channels[wiring.reversed]);
    if (wiring.inverted)
        text_printf(&text, "the bits of %s are inverted, as when P and N of a pair are exchanged",
                    channels[wiring.inverted]);
    if (wiring.order)
        text_printf(&text, "%sthe channels are swapped: the true channels 0, 1, 2 are in places %u, %u, %u",
                    text.size ? ", and " : "", order[0], order[1], order[2]);
    error_format(cause, "%s", text_string(&text));
    text_free(&text);
}
