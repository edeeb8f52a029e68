#include "runner/live.h"

#include "arriving.h"
#include "base/clock.h"
#include "base/interrupt.h"

#include <math.h>

enum { ANSWER_POLL_MS = 50, EDID_POLL_MS = 50, LINK_POLL_MS = 20 };
static const double SAMPLE_INTERVAL = 0.7;
static const double STEADY_RATE_TOLERANCE = 0.002;
static const double ABOVE_LIMIT_TOLERANCE =
    0.01; /* a source that is a little fast is for the rules to judge */
static const double SECONDS_PER_FIELD = 0.05, SPARE_SECONDS = 1; /* the slowest format has 23.976 a second */

static enum answer interrupted(struct error *error) {
    error_format(error, "not run: interrupted");
    return ANSWER_QUIT;
}

enum answer live_poll(struct dut_operator *dut, uint32_t wait_ms, struct error *error) {
    enum answer answer = dut->poll(dut, wait_ms, error);
    if (answer != ANSWER_PENDING || !interrupt_requested())
        return answer;
    dut->withdraw(dut);
    return interrupted(error);
}

enum answer live_await(struct dut_operator *dut, struct error *error) {
    enum answer answer = ANSWER_PENDING;
    while (answer == ANSWER_PENDING)
        answer = live_poll(dut, ANSWER_POLL_MS, error);
    return answer;
}

static enum answer await_showing_signal(const struct bench *bench, const struct dut_task *task,
                                        struct error *error) {
    enum answer answer = ANSWER_PENDING;
    for (double sample_at = 0; answer == ANSWER_PENDING;
         answer = live_poll(bench->dut, ANSWER_POLL_MS, error)) {
        if (clock_seconds() < sample_at)
            continue;
        struct text signal = {0};
        arriving_sample(bench, task, &signal);
        if (!interrupt_requested())
            bench->dut->show_arriving(bench->dut, text_string(&signal));
        text_free(&signal);
        sample_at = bench->device->can.real_time ? clock_seconds() + SAMPLE_INTERVAL : INFINITY;
    }
    return answer;
}

static enum answer have_source_set(const struct bench *bench, const struct dut_task *task,
                                   struct error *error) {
    enum answer answer = bench->dut ? bench->dut->ask(bench->dut, task, error) : ANSWER_DONE;
    if (answer != ANSWER_PENDING)
        return answer;
    return bench->dut->show_arriving ? await_showing_signal(bench, task, error)
                                     : live_await(bench->dut, error);
}

static bool lacks_edid(const struct link_status *status) {
    return status->edid == EDID_UNREAD || status->edid == EDID_PARTLY_READ;
}

static enum answer edid_not_read(const struct link_status *status, double waited, bool was_set,
                                 struct error *error) {
    bool partly = status->edid == EDID_PARTLY_READ;
    error_format(
        error,
        "the source has not read %s EDID within %g s (%s), so it may be following an earlier one. Check %s%s",
        partly ? "the whole" : "the", waited, was_set ? "--link-timeout" : "--edid-timeout",
        partly ? "that the DUT reads extension blocks"
               : "the cable's DDC and hot-plug wires, or try a longer --hot-plug",
        was_set ? "" : ". If the DUT reads only when it is set, give --edid-timeout 0");
    return ANSWER_FAILED;
}

/* Hot-plug stays low without +5 V, so a source that is off has to be set first. `*owed` then stays true. */
static enum answer await_edid(const struct bench *bench, bool *owed, struct error *error) {
    double timeout = bench->edid_timeout;
    if (timeout == 0 || !bench->device->can.real_time || !bench->device->link_status)
        return ANSWER_DONE;
    for (double began = clock_seconds(); !interrupt_requested(); clock_sleep_ms(EDID_POLL_MS)) {
        bool late = clock_seconds() - began >= timeout;
        struct link_status status;
        if (!bench->device->link_status(bench->device, &status, error))
            return ANSWER_FAILED;
        *owed &= lacks_edid(&status);
        if (!lacks_edid(&status) || !status.five_volts)
            break;
        if (late)
            return *owed ? edid_not_read(&status, timeout, false, error) : ANSWER_DONE;
    }
    return ANSWER_DONE;
}

static enum answer no_link(const struct device *device, const struct link_status *status, bool came_and_went,
                           double waited, struct error *error) {
    double limit_hz = device->can.max_rate_hz;
    struct text words = {0};
    link_status_describe(status, &words);
    text_printf(&words, ". SCDC has scrambling %s and the clock at 1/%d",
                status->scrambling_enabled ? "on" : "off", status->quarter_clock ? 40 : 10);
    /* The pulse clears SCDC, and some sources write it again only when they set a mode. */
    if (status->five_volts && limit_hz > 0 && limit_hz <= SCRAMBLING_ABOVE_HZ)
        text_printf(&words, ". Check that the DUT sends no more than %g Mcsc", limit_hz / 1e6);
    else if (status->five_volts && !status->quarter_clock)
        text_puts(&words,
                  ". If the DUT stayed above 340 Mcsc through the hot-plug, have it set its mode again");
    error_format(error, "no stable link within %g s (--link-timeout): %s%s", waited,
                 came_and_went ? "the signal keeps dropping or changing its rate, and is now " : "",
                 text_string(&words));
    text_free(&words);
    return ANSWER_FAILED;
}

/* Whatever a receiver makes of a link above its rate says nothing of the source. */
static enum answer check_rate(const struct device *device, double rate_hz, struct error *error) {
    double limit_hz = device->can.max_rate_hz;
    if (limit_hz == 0 || rate_hz <= limit_hz * (1 + ABOVE_LIMIT_TOLERANCE))
        return ANSWER_DONE;
    error_format(
        error, "the source sends %.1f Mcsc, above the highest rate of %s, %g Mcsc. Set it to a slower format",
        rate_hz / 1e6, device->name, limit_hz / 1e6);
    return ANSWER_FAILED;
}

static enum answer await_link(const struct bench *bench, bool edid_owed, struct error *error) {
    bool real_time = bench->device->can.real_time;
    double settle = real_time ? bench->settle : 0, timeout = real_time ? bench->link_timeout : 0;
    double began = clock_seconds(), steady_since = began, steady_rate = 0;
    for (bool ever_locked = false; !interrupt_requested(); clock_sleep_ms(LINK_POLL_MS)) {
        struct link_status status;
        if (!bench->device->link_status(bench->device, &status, error))
            return ANSWER_FAILED;
        edid_owed &= lacks_edid(&status);
        double now = clock_seconds(), rate = status.locked && !edid_owed ? status.character_rate_hz : 0;
        if (rate <= 0 || fabs(rate - steady_rate) > STEADY_RATE_TOLERANCE * rate) {
            steady_since = now;
            steady_rate = rate;
        }
        if (rate > 0 && now - steady_since >= settle)
            return check_rate(bench->device, rate, error);
        ever_locked |= rate > 0;
        if (steady_since - began >= timeout)
            return edid_owed && (status.five_volts || status.locked)
                       ? edid_not_read(&status, timeout, true, error)
                       : no_link(bench->device, &status, ever_locked, timeout, error);
    }
    return interrupted(error);
}

enum answer live_prepare(const struct bench *bench, const struct dut_task *task, struct error *error) {
    bool edid_owed = task->test_id[0] != '\0'; /* no verdict rests on a recording outside a test */
    enum answer answer = ANSWER_FAILED;
    if (bench->device->offer_edid(bench->device, task->edid, error))
        answer = await_edid(bench, &edid_owed, error);
    if (answer == ANSWER_DONE && !interrupt_requested())
        answer = have_source_set(bench, task, error);
    if (answer == ANSWER_DONE && bench->device->start)
        answer = await_link(bench, edid_owed, error);
    return interrupt_requested() ? interrupted(error) : answer;
}

struct live_reader live_reader_make(const struct bench *bench, struct stream *stream) {
    return (struct live_reader){
        .stream = stream, .timeout = bench->link_timeout, .advanced_at = clock_seconds()};
}

bool live_read(struct live_reader *reader, struct token_span *span, struct error *error) {
    if (interrupt_requested())
        return error_set(error, "interrupted");
    enum stream_status status = reader->stream->read(reader->stream, span, error);
    if (status == STREAM_END)
        return error_set(error, "the device ended its stream");
    if (status == STREAM_ERROR)
        return false;
    uint64_t characters = 0;
    for (size_t i = 0; i < span->count; i++)
        characters += token_characters(span->tokens[i]);
    reader->characters += characters;
    if (characters)
        reader->advanced_at = clock_seconds();
    else if (clock_seconds() - reader->advanced_at > reader->timeout)
        return error_set(error, "the signal stopped, and did not come back within %g s (--link-timeout)",
                         reader->timeout);
    return true;
}

/* With the rate unknown, the fastest one gives the source the most time. */
double live_seconds(const struct live_reader *reader) {
    double rate_hz = reader->stream->info.character_rate_hz;
    return (double)reader->characters / (rate_hz > 0 ? rate_hz : FASTEST_CHARACTER_RATE_HZ);
}

double live_seconds_for_fields(uint32_t fields) {
    return fields * SECONDS_PER_FIELD + SPARE_SECONDS;
}
