#include "evidence.h"

#include "../packets.h"

#include <math.h>

void json_tool(struct json parent) {
    struct json tool = json_object(parent, "tool");
    json_string(tool, "name", "hdmicts");
    json_string(tool, "version", HDMICTS_VERSION);
}

void json_rule(struct json parent, const struct rule *rule) {
    json_string(parent, "id", rule->id);
    json_string(parent, "message", rule->message);
    json_string(parent, "source", rule->source);
}

void json_findings(struct json parent, const struct findings *findings) {
    struct json counted = json_array(parent, "findings");
    struct json ignored = json_array(parent, "ignored_findings");
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->list[i];
        struct json object = json_object(finding->ignored ? ignored : counted, NULL);
        json_rule(object, finding->rule);
        json_string(object, "expected", finding->expected);
        json_string(object, "observed", finding->observed);
        json_count(object, "count", finding->count);
        json_place(object, finding->first);
    }
}

static void nearest_format(struct json timing, const struct summary *summary) {
    struct json vics = json_array(timing, "vics");
    for (size_t i = 0; i < summary->vic_count; i++)
        json_count(vics, NULL, summary->vics[i]);
    if (!cta_format(summary->match.mode.vic))
        return;
    char name[FORMAT_NAME_SIZE];
    struct json nearest = json_object(timing, "nearest");
    json_string(nearest, "name", cta_name(summary->match.mode.vic, name));
    json_bool(nearest, "ycbcr420", summary->match.mode.encoding == ENCODING_YCBCR_420);
    json_bool(nearest, "frame_packing", summary->match.mode.structure == STRUCTURE_FRAME_PACKING);
    json_bool(nearest, "same_size", summary->match.same_size);
    json_bool(nearest, "same_totals", summary->match.same_totals);
}

static void measured_timing(struct json parent, const struct summary *summary) {
    if (!summary->has_line_timing) {
        json_null(parent, "bits_per_pixel");
        json_null(parent, "timing");
        return;
    }
    const struct timing *timing = &summary->timing;
    json_count(parent, "bits_per_pixel", summary->bits_per_pixel);
    struct json object = json_object(parent, "timing");
    nearest_format(object, summary);
    json_count(object, "h_total", timing->h_total);
    json_count(object, "h_active", timing->h_active);
    json_count(object, "h_front", timing->h_front);
    json_count(object, "h_sync", timing->h_sync);
    json_count(object, "h_back", timing->h_back);
    json_bool(object, "h_positive", timing->h_positive);
    if (!summary->has_field_timing)
        return;
    json_bool(object, "interlaced", timing->interlaced);
    json_count(object, "v_total", timing->v_total);
    json_count(object, "v_active", timing->v_active);
    json_count(object, "v_front", timing->v_front);
    json_count(object, "v_sync", timing->v_sync);
    json_count(object, "v_back", timing->v_back);
    json_bool(object, "v_positive", timing->v_positive);
}

void json_signal(struct json parent, const struct summary *summary) {
    json_bool(parent, "snapshot", summary->is_snapshot);
    if (summary->is_snapshot)
        return;
    json_count(parent, "characters", summary->characters);
    if (summary->character_rate_hz > 0)
        json_number(parent, "character_rate_hz", round(summary->character_rate_hz));
    else
        json_null(parent, "character_rate_hz");
    json_bool(parent, "scrambled", summary->scrambled);
    json_bool(parent, "hdmi", summary->hdmi);
    json_count(parent, "whole_fields", summary->whole_fields);
    struct json fields = json_object(parent, "fields");
    json_count(fields, "total", account_total(&summary->account));
    for (enum field_class kind = FIELD_SOUND; kind < FIELD_NO_SIGNAL; kind++)
        json_count(fields, field_class_id(kind), summary->account.fields[kind]);
    json_count(parent, "sync_losses", summary->sync_losses);
    json_count(parent, "data_losses", summary->data_losses);
    measured_timing(parent, summary);
}

void json_packet_bytes(struct json parent, const struct packet *packet, const struct packet *shown) {
    size_t whole = body_shown_whole(shown), at_all = body_shown_at_all(shown);
    json_hex(parent, "header", packet->header, PACKET_HEADER_SIZE);
    if (shown && !(shown->header[1] && shown->header[2]))
        json_hex(parent, "header_mask", shown->header, PACKET_HEADER_SIZE);
    json_hex(parent, "body", packet->body, whole);
    if (at_all > whole) {
        json_hex(parent, "body_bits", packet->body, at_all);
        json_hex(parent, "body_mask", shown->body, at_all);
    }
}

static void distinct_packet(struct json object, const struct distinct_packet *distinct) {
    struct packet_description description;
    distinct_describe(distinct, &description);
    json_packet_bytes(object, &distinct->packet, &distinct->shown);
    json_count(object, "count", distinct->count);
    if (distinct->damaged)
        json_bool(object, "damaged", true);
    json_place(object, distinct->first);
    json_string(object, "title", description.title);
    struct json words = json_array(object, "description");
    for (size_t i = 0; i < description.row_count; i++) {
        struct json row = json_object(words, NULL);
        json_string(row, "name", description.rows[i].name);
        json_string(row, "value", description.rows[i].value);
    }
}

void json_packets(struct json parent, const struct summary *summary) {
    struct json counts = json_object(parent, "packet_counts");
    for (uint32_t type = 0; type < COUNT_OF(summary->packet_counts); type++)
        if (summary->packet_counts[type])
            json_count(counts, phrase_of("0x%02x", type).text, summary->packet_counts[type]);
    json_count(parent, "damaged_packets", summary->damaged_packets);
    struct json packets = json_array(parent, "packets");
    for (size_t i = 0; i < summary->packet_count; i++)
        distinct_packet(json_object(packets, NULL), &summary->packets[i]);
    json_count(parent, "packets_unlisted", summary->packets_unlisted);
}
