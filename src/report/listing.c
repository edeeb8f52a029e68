#include "listing.h"

#include "packets.h"
#include "json/evidence.h"

static const char JSON_OPENING[] = "{\n\t\"packet_list\":\t[";

static void add_json(const struct packet_listing *listing, const struct seen_packet *seen, struct text *out) {
    text_printf(out, "%s\n\t\t", listing->count ? "," : JSON_OPENING);
    struct json object = json_new(out);
    json_place(object, seen->place);
    json_packet_bytes(object, &seen->packet, seen->shown);
    json_bool(object, "damaged", seen->damaged != 0);
    json_finish_compact(object);
}

void listing_end_json(const struct packet_listing *listing, struct text *object, struct text *out) {
    text_puts(out, listing->count ? "\n\t]," : JSON_OPENING);
    text_puts(out, listing->count ? "" : "],");
    if (object->failed)
        out->failed = true;
    else
        text_puts(out, text_string(object) + 1); /* past its own opening brace */
    text_free(object);
}

static void add_coordinate(int32_t value, struct text *out) {
    if (value == NOWHERE)
        text_printf(out, "%5s ", "-");
    else
        text_printf(out, "%5d ", value);
}

static void add_text(const struct packet_listing *listing, const struct seen_packet *seen, struct text *out) {
    if (!listing->count)
        text_printf(out, "field  line   pos  header %-*s type\n", 2 * PACKET_BODY_SIZE, "body");
    add_coordinate(seen->place.field, out);
    add_coordinate(seen->place.line, out);
    add_coordinate(seen->place.position, out);
    char header[2 * PACKET_HEADER_SIZE + 1], body[2 * PACKET_BODY_SIZE + 1];
    header_digits(&seen->packet, seen->shown, header);
    body_digits(&seen->packet, seen->shown, body);
    text_printf(out, " %s %-*s %s%s\n", header, 2 * PACKET_BODY_SIZE, body,
                seen->damaged & DAMAGED_HEADER ? "unknown" : type_words(seen->packet.header[0]).text,
                seen->damaged ? " (damaged)" : "");
}

void report_listing_add(struct packet_listing *listing, const struct seen_packet *seen, struct text *out) {
    if (listing->json)
        add_json(listing, seen, out);
    else
        add_text(listing, seen, out);
    listing->count++;
}
