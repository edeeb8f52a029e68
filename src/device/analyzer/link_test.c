/* Whether a source reads the EDID, and how many of its characters arrive illegal. */
#include "live_stream.h"
#include "self_test.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "edid/template.h"

#include <inttypes.h>

enum { POLL_MS = 20 };

static bool offer_plain_edid(struct session *session, struct error *error) {
    struct edid_template sink;
    struct edid edid;
    return edid_template_builtin(EDID_SINK_UHD, &sink, error) &&
           edid_template_trim(&sink, session->status.max_rate_hz, error) &&
           edid_build_from(&sink, &(struct edid_request){0}, &edid, error) &&
           session_offer_edid(session, &edid, 0, error);
}

static bool worth_waiting(struct link_status link) {
    return link.five_volts && (!link.locked || link.edid == EDID_UNREAD || link.edid == EDID_PARTLY_READ);
}

static bool await_source(struct session *session, double timeout, struct error *error) {
    if (!session_link(session).five_volts)
        return true;
    if (!(session->status.flags & WIRE_HOT_PLUG_HIGH) && !offer_plain_edid(session, error))
        return false;
    for (double began = clock_seconds();
         worth_waiting(session_link(session)) && clock_seconds() - began < timeout;) {
        clock_sleep_ms(POLL_MS);
        if (!session_identify(session, error))
            return false;
    }
    return true;
}

/* Some boards cannot sense +5 V, so only a signal proves that there is a source. */
static void judge_edid(struct link_status link, struct analyzer_check *check) {
    if (link.edid == EDID_READING_UNKNOWN)
        check_set(check, ANALYZER_SKIPPED, "unknown: this gateware does not report reads");
    else if (!link.five_volts)
        check_set(check, ANALYZER_SKIPPED, "no +5 V from a source");
    else if (link.edid == EDID_READ)
        check_set(check, ANALYZER_OK, "the source has read it");
    else if (link.edid == EDID_PARTLY_READ)
        check_set(check, ANALYZER_WARNING, "the source has read only part of it. Try another source");
    else
        check_set(check, link.locked ? ANALYZER_FAULT : ANALYZER_WARNING,
                  "%s. Check hot-plug, SCL and SDA, with their pull-ups and level shifters",
                  link.locked ? "the source sends, and has not read it" : "no source has read it");
}

struct census {
    struct analyzer_test *test;
    uint16_t symbol;
    uint32_t lock_losses;
};

static void count_tokens(struct census *census, struct token_span span) {
    for (size_t i = 0; i < span.count; i++) {
        uint16_t token = span.tokens[i];
        census->lock_losses += token == token_make(TOKEN_MARK, MARK_LOCK_LOST);
        if (token_kind(token) < TOKEN_MARK)
            census->symbol = token;
        enum token_kind kind = token_kind(census->symbol);
        census->test->characters += token_characters(token);
        if (kind >= TOKEN_BAD_CONTROL && kind <= TOKEN_BAD_UNKNOWN)
            census->test->illegal_characters[(token_value(census->symbol) >> 10) % CHANNEL_COUNT] +=
                token_characters(token);
    }
}

static bool watch(struct session *session, struct census *census, double *rate_hz, struct error *error) {
    struct stream *stream = live_stream_start(session, error);
    if (!stream)
        return false;
    *rate_hz = stream->info.character_rate_hz;
    bool sound = true;
    while (sound && !census->lock_losses && !interrupt_requested() &&
           (double)census->test->characters < census->test->seconds * *rate_hz) {
        struct token_span span;
        sound = stream->read(stream, &span, error) == STREAM_DATA;
        if (sound)
            count_tokens(census, span);
    }
    stream->close(stream);
    return sound;
}

static void judge_link(struct session *session, struct analyzer_test *test) {
    struct census census = {.test = test};
    struct text words = {0};
    struct error error;
    double rate_hz = 0;
    bool whole = watch(session, &census, &rate_hz, &error);
    const uint64_t *illegal = test->illegal_characters;
    uint64_t all = illegal[0] + illegal[1] + illegal[2];
    if (test->characters > 0)
        text_printf(&words, "%" PRIu64 " illegal characters in %.2f s at %.3f Mcsc", all,
                    (double)test->characters / rate_hz, rate_hz / 1e6);
    for (size_t channel = 0; all > 0 && channel < CHANNEL_COUNT; channel++)
        if (illegal[channel] == all)
            text_printf(&words,
                        ", all on channel %zu. Check that pair, in the cable and on the board, then try "
                        "another source",
                        channel);
    if (all > 0 && all != illegal[0] && all != illegal[1] && all != illegal[2])
        text_printf(&words,
                    ": %" PRIu64 ", %" PRIu64 " and %" PRIu64
                    " on channels 0, 1 and 2. Try a shorter HDMI cable, a slower format, then another source",
                    illegal[0], illegal[1], illegal[2]);
    if (census.lock_losses)
        text_printf(&words,
                    "%sThe lock was lost. If the source did not change its format, check the cable and the "
                    "clock pair",
                    words.size ? ". " : "");
    else if (!whole)
        text_printf(&words, "%s%s", words.size ? ". Then " : "", error.message);
    if (!interrupt_requested())
        check_set(&test->checks[CHECK_LINK],
                  whole && !all && !census.lock_losses ? ANALYZER_OK : ANALYZER_FAULT, "%s",
                  text_string(&words));
    text_free(&words);
}

/* A source that has just read an EDID may be about to change its format. */
static bool let_settle(struct session *session, const struct analyzer_test *test, struct error *error) {
    clock_sleep_ms((uint32_t)(1000 * (test->seconds < 3 ? test->seconds / 3 : 1)));
    return session_identify(session, error) && await_source(session, test->link_timeout, error);
}

void link_test_run(struct session *session, struct analyzer_test *test) {
    struct analyzer_check *checks = test->checks;
    struct error error;
    bool offers = !(session->status.flags & WIRE_HOT_PLUG_HIGH);
    if (!await_source(session, test->link_timeout, &error) ||
        (offers && session_link(session).locked && !worth_waiting(session_link(session)) &&
         !let_settle(session, test, &error))) {
        if (!interrupt_requested())
            check_set(&checks[CHECK_EDID], ANALYZER_FAULT, "%s", error.message);
        return;
    }
    struct link_status link = session_link(session);
    judge_edid(link, &checks[CHECK_EDID]);
    if (link.locked)
        judge_link(session, test);
    else if (link.five_volts)
        check_set(
            &checks[CHECK_LINK], ANALYZER_WARNING,
            "no signal in %g s. If a source is sending, check its rate, the cable and the four TMDS pairs",
            test->link_timeout);
    else
        check_set(&checks[CHECK_LINK], ANALYZER_SKIPPED, "no +5 V from a source");
}
