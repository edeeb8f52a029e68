#include "live_stream.h"

#include "order.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { READ_WAIT_MS = 50, SPAN_MAX = 8 * WIRE_TOKENS_MAX, GATE_SLACK_CHARACTERS = 8 };
enum { VSYNC_LEVELS_OF_A_FIELD = 5 }; /* four edges hold two active ones, at either polarity */

/* Half the step from a rate to its 1000/1001 twin. */
static const double rate_tolerance = 0.0005;

/* Two fields at the slowest rate, with room to spare. */
static const double longest_reset_wait_seconds = 0.1;

struct live_stream {
    struct stream stream;
    struct session *session;
    struct patience since_frame, since_token;
    uint32_t vsync_levels; /* seen one after another since the lock */
    bool vsync;
    bool link_broken;
    bool descrambling;
    bool failed;
    struct error failure;
    size_t count;
    uint16_t tokens[SPAN_MAX + 1]; /* and a last mark */
};

/* The tokens gathered so far are still delivered; the read after that reports `failure`. */
static void end_with_hole(struct live_stream *live) {
    live->tokens[live->count++] = token_make(TOKEN_MARK, MARK_DATA_LOST);
    live->failed = true;
}

static void abandon(struct live_stream *live) {
    session_fail(live->session, &live->failure);
    end_with_hole(live);
}

static void abandon_for_overflow(struct live_stream *live, uint32_t dropped) {
    char amount[48] = "data";
    if (dropped > 0)
        snprintf(amount, sizeof amount, "%" PRIu32 " characters", dropped);
    error_format(&live->failure,
                 "had a buffer overflow and dropped %s: the stream was not read fast enough. Give "
                 "it a USB port of its own on a less busy computer. A bad HDMI cable can flood it too",
                 amount);
    abandon(live);
}

static bool link_established(const struct live_stream *live) {
    return live->vsync_levels >= VSYNC_LEVELS_OF_A_FIELD;
}

/* A loss of lock after a whole field ends the link that `info` describes, and the rules see that. An earlier
 * one passes for the link coming up, so what follows it must still match `info`. */
static void follow_link(struct live_stream *live, struct token_span span) {
    for (size_t i = 0; i < span.count; i++) {
        uint16_t token = span.tokens[i];
        if (token == token_make(TOKEN_MARK, MARK_LOCK_LOST)) {
            live->link_broken |= link_established(live);
            live->vsync_levels = 0;
        } else if (token_kind(token) == TOKEN_CONTROL && !link_established(live)) {
            bool vsync = token & TOKEN_VSYNC;
            live->vsync_levels += live->vsync_levels == 0 || vsync != live->vsync;
            live->vsync = vsync;
        }
    }
}

static bool check_scrambling(struct live_stream *live, const struct wire_frame *frame) {
    const struct stream_info *info = &live->stream.info;
    live->descrambling |= frame->has_scrambled_control;
    /* Descrambling with a guessed order could swap sync and CTL bits, and so put the blame on the source. */
    if (live->descrambling && !info->has_control_order)
        return error_set(&live->failure,
                         "saw scrambling begin during the capture. Let the DUT settle, and try again");
    if (!live->descrambling && info->has_control_order &&
        frame->characters > info->character_rate_hz * longest_reset_wait_seconds)
        return error_set(&live->failure,
                         "could not get its descrambler in step in %g s. It needs the scrambler reset "
                         "that a source sends once a field: check that the DUT sends it",
                         longest_reset_wait_seconds);
    return true;
}

static void take_tokens(struct live_stream *live, const struct wire_frame *frame) {
    struct token_span span = frame->tokens;
    if (span.count == 0)
        return;
    live->since_token = (struct patience){0};
    if (!live->link_broken && (frame->has_marks || !link_established(live)))
        follow_link(live, span);
    if (!live->link_broken && !check_scrambling(live, frame)) {
        abandon(live);
        return;
    }
    bool ends_in_hole = span.tokens[span.count - 1] == token_make(TOKEN_MARK, MARK_DATA_LOST);
    memcpy(live->tokens + live->count, span.tokens, span.count * sizeof span.tokens[0]);
    live->count += span.count - ends_in_hole;
    if (ends_in_hole)
        abandon_for_overflow(live, 0);
}

static bool rate_changed(const struct live_stream *live, struct link_status link) {
    double rate_hz = live->stream.info.character_rate_hz;
    double slack_hz = (double)GATE_SLACK_CHARACTERS * live->session->status.gates_per_second;
    return link.locked && fabs(link.character_rate_hz - rate_hz) > rate_hz * rate_tolerance + slack_hz;
}

static void take_heartbeat(struct live_stream *live) {
    const struct session *session = live->session;
    struct link_status link = session_link(session);
    if (!link.locked)
        live->since_token = (struct patience){0};
    if (session->status.dropped > 0) {
        abandon_for_overflow(live, session->status.dropped);
    } else if (!(session->status.flags & WIRE_STREAMING)) {
        error_format(&live->failure,
                     "is not streaming, though it was told to. Check its power, and try again");
        abandon(live);
    } else if (rate_changed(live, link) && !live->link_broken) {
        error_format(&live->failure,
                     "saw the character rate change from %.3f to %.3f Mcsc during the capture. Let "
                     "the DUT settle, and try again",
                     live->stream.info.character_rate_hz / 1e6, link.character_rate_hz / 1e6);
        abandon(live);
    }
}

static void watch_for_silence(struct live_stream *live) {
    double limit = live->session->timeout_seconds;
    live->session->silent = !patience_left(&live->since_frame, limit);
    if (live->session->silent)
        error_format(&live->failure,
                     "went silent: no heartbeat in %g s. Check that its FPGA is still powered "
                     "and configured, or plug it in again",
                     limit);
    else if (!patience_left(&live->since_token, 2 * limit))
        error_format(&live->failure,
                     "reports a locked link, but sent none of it in %g s. Configure its FPGA again",
                     2 * limit);
    else
        return;
    abandon(live);
}

/* Waits for one frame, and takes as many more as are there already. */
static void gather(struct live_stream *live) {
    for (uint32_t wait_ms = READ_WAIT_MS; !live->failed && live->count + WIRE_TOKENS_MAX <= SPAN_MAX;
         wait_ms = 0) {
        struct wire_frame frame;
        enum wire_result result = session_poll(live->session, wait_ms, &frame, &live->failure);
        if (result == WIRE_NEEDS_MORE)
            break;
        live->since_frame = (struct patience){0};
        if (result == WIRE_DAMAGED)
            end_with_hole(live);
        else if (frame.type == WIRE_STREAM)
            take_tokens(live, &frame);
        else if (frame.type == WIRE_STATUS)
            take_heartbeat(live);
    }
    if (!live->failed)
        watch_for_silence(live);
}

static enum stream_status live_read(struct stream *stream, struct token_span *span, struct error *error) {
    struct live_stream *live = (struct live_stream *)stream;
    live->count = 0;
    if (live->failed) {
        *span = (struct token_span){0};
        *error = live->failure;
        return STREAM_ERROR;
    }
    gather(live);
    *span = (struct token_span){live->tokens, live->count};
    return STREAM_DATA;
}

static void live_close(struct stream *stream) {
    session_stop(((struct live_stream *)stream)->session);
    free(stream);
}

static bool require_lock(struct session *session, struct error *error) {
    struct link_status link = session_link(session);
    if (link.locked)
        return true;
    error_format(error, link.five_volts
                            ? "is not locked to a signal. Check that the DUT's output is on"
                            : "sees no +5 V from a source. Check the HDMI cable and the DUT's power");
    return session_fail(session, error);
}

/* Setting the order brings a fresh status, so the rate is the one just before the start. */
static bool prepare(struct session *session, struct stream_info *info, struct error *error) {
    if (!session_identify(session, error) || !require_lock(session, error) ||
        !order_find(session, info, error) || !session_set_order(session, &info->control_order, error) ||
        !require_lock(session, error))
        return false;
    info->character_rate_hz = session_link(session).character_rate_hz;
    snprintf(info->kind, sizeof info->kind, "analyzer's period stream");
    return true;
}

struct stream *live_stream_start(struct session *session, struct error *error) {
    struct live_stream *live = calloc(1, sizeof *live);
    if (!live) {
        error_format(error, "out of memory");
        return NULL;
    }
    live->stream.read = live_read;
    live->stream.close = live_close;
    live->session = session;
    if (prepare(session, &live->stream.info, error) && session_start(session, error))
        return &live->stream;
    free(live);
    return NULL;
}
