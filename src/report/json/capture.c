/* The JSON of `decode` and `check`. docs/schema/ defines both. */
#include "../capture_outcome.h"
#include "../listing.h"
#include "../words.h"
#include "evidence.h"

static void add_origin(struct json document, const struct capture_result *capture) {
    json_tool(document);
    json_string(document, "file", capture->file);
    json_string(document, "kind", capture->kind);
    json_string_if_any(document, "signals", capture->signals);
    json_bool(document, "simulated", capture->simulated);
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
                       capture->trouble.message[0] ? capture->trouble.message : capture_no_signal(capture));
    add_origin(document, capture);
    json_signal(document, &capture->seen.summary);
    if (capture->has_control_order)
        add_control_order(document, &capture->control_order);
    json_packets(document, &capture->seen.summary);
    if (capture->seen.summary.is_snapshot)
        add_not_sent(document, capture);
    json_finish(document);
    if (listing)
        listing_end_json(listing, &members, out);
}

void report_check_json(const struct capture_result *capture, struct text *out) {
    struct blind_spots spots = blind_spots_of(capture);
    struct json document = json_document(out);
    json_string(document, "verdict", verdict_name(capture_verdict(capture)));
    json_string_if_any(document, "error", capture->trouble.message);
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
