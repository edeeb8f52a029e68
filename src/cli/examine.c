#include "examine.h"

#include "base/interrupt.h"
#include "evidence/capture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LISTING_FLUSH_SIZE = 1 << 16 };

struct examination {
    struct packet_listing *listing;
    struct gathering gathering;
};

static void list_field(struct packet_listing *listing, const struct field *field) {
    struct text lines = {0};
    for (size_t i = 0; i < field->packet_count; i++) {
        report_listing_add(listing, &field->packets[i], &lines);
        if (lines.size >= LISTING_FLUSH_SIZE)
            cli_print(&lines);
    }
    cli_print(&lines);
}

static void take_field(void *context, const struct field *field) {
    struct examination *examination = context;
    if (examination->listing)
        list_field(examination->listing, field);
    gathering_field(&examination->gathering, field);
}

static void examine_snapshot(const struct snapshot *snapshot, struct packet_listing *listing,
                             struct capture_result *result) {
    struct text lines = {0};
    for (size_t i = 0; listing && i < snapshot->count; i++) {
        struct seen_packet seen = snapshot_packet(snapshot, i);
        report_listing_add(listing, &seen, &lines);
    }
    cli_print(&lines);
    snprintf(result->kind, sizeof result->kind, "packet dump");
    snprintf(result->notes, sizeof result->notes, "%s", snapshot->note ? snapshot->note : "");
    memcpy(result->not_sent, snapshot->not_sent, sizeof result->not_sent);
    error_format(&result->media.no_picture, "it holds no pixels: a dump has only packets");
    check_snapshot(snapshot, &result->seen);
}

static bool feed_to_end(struct stream *stream, struct check *check, struct gathering *gathering,
                        const char *file, struct error *error) {
    while (!interrupt_requested()) {
        struct token_span span;
        enum stream_status status = stream->read(stream, &span, error);
        if (status != STREAM_DATA)
            return status == STREAM_END;
        gathering_tokens(gathering, span);
        check_feed(check, span);
        cli_progress("%s: %u fields", file, check_summary(check)->whole_fields);
    }
    return error_set(error, "%s: interrupted before the end", file);
}

static bool read_stream(struct stream *stream, struct examination *examination, struct capture_result *result,
                        struct error *error) {
    const struct packet_listing *listing = examination->listing;
    struct check *check = check_new(stream->info.character_rate_hz, take_field, examination);
    if (!check)
        return error_set(error, "out of memory");
    bool ended = feed_to_end(stream, check, &examination->gathering, result->file, error);
    if (!ended)
        result->trouble = *error;
    check_scrambler(check, stream->info.has_control_order ? &stream->info.control_order : NULL,
                    stream->info.scrambler_fault);
    check_finish(check, &result->seen);
    check_free(check);
    snprintf(result->kind, sizeof result->kind, "%s", stream->info.kind);
    snprintf(result->signals, sizeof result->signals, "%s", stream->info.signals);
    snprintf(result->notes, sizeof result->notes, "%s", stream->info.notes);
    result->simulated = stream->info.simulated;
    result->has_control_order = stream->info.has_control_order;
    result->control_order = stream->info.control_order;
    if (stream->info.discredited) { /* the source must not be blamed for a corrupt file */
        memset(&result->seen, 0, sizeof result->seen);
        summary_init(&result->seen.summary, stream->info.character_rate_hz);
        result->media.sound = (struct sound){.spool = result->media.sound.spool};
        error_format(&result->media.no_picture, "what was read of it cannot be trusted");
    }
    return ended || result->seen.summary.characters > 0 || (listing && listing->count > 0);
}

static bool examine_stream(struct stream *stream, struct packet_listing *listing,
                           const struct media_wish *wish, struct capture_result *result,
                           struct error *error) {
    struct examination examination = {listing, {.wish = wish, .media = &result->media}};
    bool read = gathering_begin(&examination.gathering, stream, error) &&
                read_stream(stream, &examination, result, error);
    return gathering_end(&examination.gathering, read && !stream->info.discredited ? &result->seen : NULL,
                         error) &&
           read;
}

void capture_result_free(struct capture_result *capture) {
    text_free(&capture->media.picture);
    spool_free(capture->media.sound.spool);
    spool_free(capture->media.tokens);
    free(capture->media.exhibit);
    free(capture);
}

struct capture_result *examine_operand(const struct arguments *arguments, struct packet_listing *listing,
                                       const struct media_wish *wish, struct error *error) {
    const char *file = arguments_operand(arguments, 0);
    struct input_options options;
    struct input input;
    if (!arguments_input(arguments, &options, error) || !capture_open(file, &options, &input, error))
        return NULL;
    struct capture_result *result = calloc(1, sizeof *result);
    if (!result) {
        error_format(error, "out of memory");
    } else {
        result->file = strcmp(file, "-") == 0 ? "standard input" : file;
        result->media.wanted_field = wish->field;
        if (input.snapshot) {
            examine_snapshot(input.snapshot, listing, result);
        } else if (!examine_stream(input.stream, listing, wish, result, error)) {
            capture_result_free(result);
            result = NULL;
        }
    }
    input_close(&input);
    return result;
}
