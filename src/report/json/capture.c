/* The JSON of `decode` and `check`. docs/schema/ defines both. */
#include "../capture_outcome.h"
#include "../listing.h"
#include "../media_words.h"
#include "evidence.h"

static void add_origin(struct json document, const struct capture_result *capture) {
    json_tool(document);
    json_string(document, "file", capture->file);
    json_string(document, "kind", capture->kind);
    json_string_if_any(document, "signals", capture->signals);
    json_bool(document, "simulated", capture->simulated);
    struct json notes = json_array(document, "notes");
    struct error note;
    for (const char *rest = capture->notes; notes_next(&rest, &note);)
        json_string(notes, NULL, note.message);
}

static void add_picture(struct json picture, const struct capture_media *media) {
    const struct frame_format *frame = &media->frame;
    json_string(picture, "file", media->picture_file);
    json_count(picture, "field", (uint64_t)frame->field);
    json_count(picture, "width", frame->width);
    json_count(picture, "height", frame->height);
    json_string(picture, "encoding", encoding_id(frame->encoding));
    json_string(picture, "description", frame_words(frame).text);
}

static void add_status(struct json object, const struct channel_status *status) {
    struct packet_description description;
    status_describe(status, &description);
    json_hex(object, "bytes", status->bytes, sizeof status->bytes);
    struct json rows = json_array(object, "description");
    for (size_t i = 0; i < description.row_count; i++) {
        struct json row = json_object(rows, NULL);
        json_string(row, "name", description.rows[i].name);
        json_string(row, "value", description.rows[i].value);
    }
}

static void add_audio(struct json audio, const struct capture_media *media) {
    static const char *const sources[] = {[RATE_COUNTED] = "counted",
                                          [RATE_FROM_STATUS] = "channel-status",
                                          [RATE_FROM_INFOFRAME] = "infoframe",
                                          [RATE_ASSUMED] = "assumed"};
    const struct sound_format *format = &media->sound_format;
    json_string_if_any(audio, "file", media->audio_file);
    json_count(audio, "frames", media->sound.frames);
    json_count(audio, "damaged_frames", media->sound.damaged_frames);
    json_count(audio, "layout", media->sound.layout_1);
    json_count(audio, "channels", format->channels);
    struct json speakers = json_array(audio, "speakers");
    for (uint32_t i = 0; format->speaker_mask && i < format->channels; i++)
        json_string(speakers, NULL, format->names[i]);
    json_count(audio, "sample_rate_hz", format->rate_hz);
    json_string(audio, "rate_source", sources[format->rate_source]);
    if (media->sound.has_status)
        add_status(json_object(audio, "channel_status"), &media->sound.status);
}

static void add_media(struct json document, const struct capture_media *media) {
    if (media->picture_file)
        add_picture(json_object(document, "picture"), media);
    if (media->map_file) {
        struct json map = json_object(document, "map");
        json_string(map, "file", media->map_file);
        json_count_if_known(map, "field", media->exhibit->map.field);
    }
    if (media->sound.frames)
        add_audio(json_object(document, "audio"), media);
}

static const char *error_of(const struct capture_result *capture) {
    return capture->trouble.message[0] ? capture->trouble.message : capture->unwritten.message;
}

static void add_control_order(struct json document, const struct control_order *order) {
    char name[CONTROL_ORDER_NAME_SIZE];
    struct json object = json_object(document, "control_order");
    json_string(object, "description", control_order_name(order, name));
    struct json vector_bits = json_array(object, "vector_bits"), lfsr_bits = json_array(object, "lfsr_bits");
    for (size_t i = 0; i < COUNT_OF(order->vector_bit); i++) {
        json_count(vector_bits, NULL, order->vector_bit[i]);
        json_count(lfsr_bits, NULL, order->lfsr_bit[i]);
    }
}

static void add_not_sent(struct json document, const struct capture_result *capture) {
    struct json types = json_array(document, "not_sent");
    for (uint32_t type = 0; type < COUNT_OF(capture->not_sent); type++)
        if (capture->not_sent[type])
            json_string(types, NULL, phrase_of("0x%02x", type).text);
}

void report_decode_json(const struct capture_result *capture, const struct packet_listing *listing,
                        struct text *out) {
    struct text members = {0};
    struct json document = json_document(listing ? &members : out);
    json_string_if_any(document, "error",
                       *error_of(capture) ? error_of(capture) : capture_no_signal(capture));
    if (capture->seen.summary.is_snapshot)
        json_string_if_any(document, "doubt", capture->seen.doubt);
    add_origin(document, capture);
    json_signal(document, &capture->seen.summary);
    if (capture->has_control_order)
        add_control_order(document, &capture->control_order);
    json_packets(document, &capture->seen.summary);
    if (capture->seen.summary.is_snapshot)
        add_not_sent(document, capture);
    add_media(document, &capture->media);
    json_finish(document);
    if (listing)
        listing_end_json(listing, &members, out);
}

void report_check_json(const struct capture_result *capture, struct text *out) {
    struct blind_spots spots = blind_spots_of(capture);
    struct json document = json_document(out);
    json_string(document, "verdict", verdict_name(capture_verdict(capture)));
    json_string_if_any(document, "error", error_of(capture));
    json_string_if_any(document, "doubt", capture->seen.doubt);
    add_origin(document, capture);
    json_findings(document, &capture->seen.findings);
    struct json not_checked = json_array(document, "not_checked");
    for (size_t i = 0; i < spots.count; i++)
        json_string(not_checked, NULL, spots.list[i]);
    json_signal(document, &capture->seen.summary);
    json_finish(document);
}

void report_rules_json(struct text *out) {
    struct json document = json_document(out);
    struct json rules = json_array(document, "rules");
    for (size_t i = 0; rule_at(i); i++)
        json_rule(json_object(rules, NULL), rule_at(i));
    json_finish(document);
}
