/* Runs the reducer, and holds characters back for the probes whenever it lacks the scrambler's key. Windows
 * are counted in characters, so the result does not depend on how the input was chunked. */
#include "tmds/tmds.h"

#include "base/bits.h"
#include "tmds/probe.h"
#include "tmds/reducer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHORT_WINDOW = 1 << 15, /* a few lines of any format */
    LONG_WINDOW = 1 << 21,  /* outlasts a vertical blanking that has no guard band */
};

struct tmds {
    struct reducer reducer;
    uint64_t position; /* words reduced */
    enum scrambler_fault fault;
    uint64_t blind_until; /* no new probe before this word */

    uint32_t *held; /* as large as the longest window so far */
    size_t held_count, held_capacity;
    size_t window; /* how many to hold before probing; 0 when not holding */

    uint16_t *tokens;
    size_t token_count, token_capacity;

    video_tap *tap;
    void *tap_context;
};

struct tmds *tmds_new(void) {
    struct tmds *tmds = calloc(1, sizeof *tmds);
    if (!tmds)
        return NULL;
    reducer_init(&tmds->reducer);
    tmds->reducer.finds_unmarked_islands = true;
    return tmds;
}

void tmds_restart(struct tmds *tmds) {
    reducer_init(&tmds->reducer);
    tmds->reducer.finds_unmarked_islands = true;
    tmds->blind_until = 0;
}

void tmds_free(struct tmds *tmds) {
    if (!tmds)
        return;
    free(tmds->held);
    free(tmds->tokens);
    free(tmds);
}

void tmds_tap(struct tmds *tmds, video_tap *tap, void *context) {
    tmds->tap = tap;
    tmds->tap_context = context;
}

bool tmds_is_tapped(const struct tmds *tmds) {
    return tmds->tap != NULL;
}

static void catch_up(struct reducer *follower, const uint32_t *words, size_t count) {
    uint16_t unused[4096];
    for (size_t done = 0; done < count; done += COUNT_OF(unused))
        reducer_run(follower, words + done, count - done < COUNT_OF(unused) ? count - done : COUNT_OF(unused),
                    unused);
}

static bool is_video(uint16_t symbol) {
    enum token_kind kind = token_kind(symbol);
    return kind == TOKEN_VIDEO || kind == TOKEN_VIDEO_GUARD || kind == TOKEN_BAD_VIDEO;
}

/* The tokens say where the video is. A copy of the reducer follows them to each run, and so knows its key. */
static struct reducer_result reduce_tapped(struct tmds *tmds, const uint32_t *words, size_t count,
                                           uint16_t *tokens) {
    struct reducer follower = tmds->reducer;
    struct reducer_result result = reducer_run(&tmds->reducer, words, count, tokens);
    bool video = is_video(follower.symbol);
    size_t followed = 0, start = 0, at = 0;
    for (size_t i = 0; i <= result.tokens; at += i < result.tokens ? token_characters(tokens[i]) : 0, i++) {
        if (i < result.tokens && (token_kind(tokens[i]) == TOKEN_REPEAT || is_video(tokens[i]) == video))
            continue;
        if (video && at > start) {
            catch_up(&follower, words + followed, start - followed);
            followed = start;
            tmds->tap(tmds->tap_context,
                      &(struct video_run){tmds->position + start, words + start, at - start,
                                          follower.scrambled, follower.key_index});
        }
        video = !video;
        start = at;
    }
    return result;
}

/* Reduces words until they run out or the key is wanted, which opens a window. */
static bool reduce(struct tmds *tmds, const uint32_t *words, size_t count, size_t *used,
                   struct error *error) {
    for (*used = 0; *used < count && !tmds->window;) {
        uint64_t blind = tmds->blind_until > tmds->position ? tmds->blind_until - tmds->position : 0;
        size_t take = blind && blind < count - *used ? (size_t)blind : count - *used;
        tmds->reducer.stop_for_key = !blind;
        uint16_t *tokens = tmds->tokens + tmds->token_count;
        struct reducer_result result = tmds->tap ? reduce_tapped(tmds, words + *used, take, tokens)
                                                 : reducer_run(&tmds->reducer, words + *used, take, tokens);
        *used += result.words;
        tmds->position += result.words;
        tmds->token_count += result.tokens;
        if (result.stop == REDUCER_BAD_WORD)
            return error_set(error,
                             "word %" PRIu64 " (byte %" PRIu64 ") is 0x%08" PRIX32
                             ", but bits 31 and 30 of a TMDS "
                             "word are always 0; bytes were probably lost or added before it",
                             tmds->position, 4 * tmds->position, words[*used]);
        if (result.stop == REDUCER_WANTS_KEY)
            tmds->window = SHORT_WINDOW;
    }
    return true;
}

/* Probes the window, then reduces what is held, unless a longer window is worth waiting for. */
static bool resolve(struct tmds *tmds, bool ended, struct error *error) {
    struct reducer *reducer = &tmds->reducer;
    size_t seen = tmds->held_count < tmds->window ? tmds->held_count : tmds->window;
    struct control_order order;
    if (!reducer->order_known && probe_control_order(tmds->held, seen, &order))
        reducer_set_order(reducer, &order);
    if (!reducer->order_known && tmds->window < LONG_WINDOW && !(ended && seen == tmds->held_count)) {
        tmds->window *= 4;
        return true;
    }
    if (!reducer->order_known && tmds->fault == SCRAMBLER_SOUND)
        tmds->fault = probe_scrambler_fault(tmds->held, seen);
    if (reducer->order_known && !reducer->keyed)
        reducer->keyed = probe_key_index(tmds->held, seen, &reducer->order, &reducer->key_index);
    /* Even after a success, so that a stream that keeps losing its key cannot cost a probe a character. */
    tmds->blind_until = tmds->position + (reducer->order_known ? SHORT_WINDOW : seen);
    tmds->window = 0;

    size_t used = 0;
    bool done = reduce(tmds, tmds->held, tmds->held_count, &used, error);
    tmds->held_count -= used;
    memmove(tmds->held, tmds->held + used, tmds->held_count * sizeof *tmds->held);
    return done;
}

static bool make_room_for_window(struct tmds *tmds) {
    uint32_t *held = realloc(tmds->held, tmds->window * sizeof *held);
    if (!held)
        return false;
    tmds->held = held;
    tmds->held_capacity = tmds->window;
    return true;
}

static bool process(struct tmds *tmds, const uint32_t *words, size_t count, bool ended, struct error *error) {
    size_t needed = count + tmds->held_count;
    if (needed > tmds->token_capacity) {
        free(tmds->tokens);
        tmds->tokens = malloc(2 * needed * sizeof *tmds->tokens);
        tmds->token_capacity = tmds->tokens ? 2 * needed : 0;
        if (!tmds->tokens)
            return error_set(error, "out of memory");
    }
    for (size_t at = 0;;) {
        size_t used = 0;
        if (tmds->window > tmds->held_capacity && !make_room_for_window(tmds))
            return error_set(error, "out of memory");
        if (tmds->window && (ended || tmds->held_count >= tmds->window)) {
            if (!resolve(tmds, ended, error))
                return false;
        } else if (at == count) {
            return true;
        } else if (tmds->window) {
            used =
                tmds->window - tmds->held_count < count - at ? tmds->window - tmds->held_count : count - at;
            memcpy(tmds->held + tmds->held_count, words + at, used * sizeof *words);
            tmds->held_count += used;
        } else if (!reduce(tmds, words + at, count - at, &used, error)) {
            return false;
        }
        at += used;
    }
}

static bool deliver(struct tmds *tmds, const uint32_t *words, size_t count, bool ended,
                    struct token_span *out, struct error *error) {
    tmds->token_count = 0;
    bool done = process(tmds, words, count, ended, error);
    *out = (struct token_span){tmds->tokens, tmds->token_count};
    return done;
}

bool tmds_feed(struct tmds *tmds, const uint32_t *words, size_t count, struct token_span *out,
               struct error *error) {
    return deliver(tmds, words, count, false, out, error);
}

bool tmds_flush(struct tmds *tmds, struct token_span *out, struct error *error) {
    return deliver(tmds, NULL, 0, true, out, error);
}

bool tmds_control_order(const struct tmds *tmds, struct control_order *order) {
    *order = tmds->reducer.order;
    return tmds->reducer.order_known;
}

enum scrambler_fault tmds_scrambler_fault(const struct tmds *tmds) {
    return tmds->reducer.order_known ? SCRAMBLER_SOUND : tmds->fault;
}

const struct reducer *tmds_state(const struct tmds *tmds) {
    return &tmds->reducer;
}

void tmds_guess(struct reducer *state, uint64_t distance, const uint32_t *run_up, size_t count,
                uint16_t *scratch) {
    uint64_t back = SCRAMBLER_PERIOD - count % SCRAMBLER_PERIOD;
    state->key_index =
        (uint32_t)((state->key_index + distance + back) % SCRAMBLER_PERIOD); /* unless it was reset */
    state->period = PERIOD_START;
    state->stop_for_key = true;
    struct reducer_result result = reducer_run(state, run_up, count, scratch);
    if (result.stop != REDUCER_WANTS_KEY || !state->order_known)
        return;
    state->keyed =
        probe_key_index(run_up + result.words, count - result.words, &state->order, &state->key_index);
    reducer_run(state, run_up + result.words, count - result.words, scratch);
}

bool tmds_skip(struct tmds *tmds, const struct reducer *before, const struct reducer *after, size_t count) {
    if (tmds->window || tmds->tap || !reducer_equivalent(&tmds->reducer, before))
        return false;
    tmds->reducer = *after;
    tmds->position += count;
    return true;
}
