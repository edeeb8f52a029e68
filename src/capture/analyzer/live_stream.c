#include "live_stream.h"

#include "order.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { READ_WAIT_MS = 50, SPAN_MAX = 8 * WIRE_TOKENS_MAX, GATE_SLACK_CHARACTERS = 8 };

/* Half the step from a rate to its 1000/1001 twin. */
static const double rate_tolerance = 0.0005;

struct live_stream {
    struct stream stream;
    struct session *session;
    struct patience since_frame, since_token;
    bool has_characters;
    bool link_broken; /* lock was lost after some characters: the stream itself says that its link is over */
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

/* Returns how many tokens lie before a hole. The parser has made that the last token, if there is one. */
static size_t follow_marks(struct live_stream *live, struct token_span span) {
    for (size_t i = 0; i < span.count; i++) {
        if (span.tokens[i] == token_make(TOKEN_MARK, MARK_DATA_LOST))
            return i;
        bool lock_lost = token_kind(span.tokens[i]) == TOKEN_MARK;
        live->link_broken |= lock_lost && live->has_characters;
        live->has_characters |= !lock_lost;
    }
    return span.count;
}

static void take_tokens(struct live_stream *live, const struct wire_frame *frame) {
    size_t count = frame->has_marks ? follow_marks(live, frame->tokens) : frame->tokens.count;
    live->has_characters |= !frame->has_marks && count > 0;
    /* Descrambling with a guessed order could swap sync and CTL bits, and so put the blame on the source. */
    if (frame->has_scrambled_control && !live->stream.info.has_control_order && !live->link_broken) {
        error_format(&live->failure,
                     "saw scrambling begin during the capture. Let the DUT settle, and try again");
        abandon(live);
        return;
    }
    memcpy(live->tokens + live->count, frame->tokens.tokens, count * sizeof live->tokens[0]);
    live->count += count;
    if (count < frame->tokens.count)
        abandon_for_overflow(live, 0);
    else if (count > 0)
        live->since_token = (struct patience){0};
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
    if (!patience_left(&live->since_frame, limit))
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
