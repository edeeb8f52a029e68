#include "support/made_fields.h"

#include "decode/raster.h"
#include "support/testing.h"

#include <string.h>

static struct packet_rules *rules;
struct findings made_findings;
struct field made_field;
static struct seen_packet packets[1200];

void made_set_mode(const struct video_mode *mode) {
    struct raster raster = raster_of_mode(mode);
    made_field =
        (struct field){.number = made_field.number,
                       .start = made_field.start,
                       .end = made_field.start + (uint64_t)(raster.total * raster.total_lines),
                       .whole = true,
                       .hdmi = true,
                       .timing = mode_timing(mode),
                       .has_line_timing = true,
                       .has_field_timing = true,
                       .bits_per_pixel = mode->bits_per_pixel,
                       .raster = raster,
                       .match = {.mode = *mode, .same_size = true, .same_totals = true, .is_cta = true},
                       .packets = packets};
}

void made_begin(const struct video_mode *mode, double rate) {
    rules = packet_rules_new(rate * mode_character_rate_hz(mode));
    assert_non_null(rules);
    made_findings.count = 0;
    made_field = (struct field){0};
    made_set_mode(mode);
}

struct seen_packet *made_add(struct packet packet, uint64_t delay) {
    struct seen_packet *seen = &packets[made_field.packet_count++];
    *seen = (struct seen_packet){.packet = packet, .place = PLACE_NOWHERE};
    seen->place.character = (int64_t)(made_field.start + delay);
    return seen;
}

void made_send(uint32_t count, const char *one, const char *other) {
    for (; count > 0; count--) {
        if (one)
            made_add(packet_from_hex(one), 0);
        if (other)
            made_add(packet_from_hex(other), 32);
        packet_rules_field(rules, &made_field, &made_findings);
        uint64_t length = made_field.end - made_field.start;
        made_field.number++;
        made_field.start += length;
        made_field.end += length;
        made_field.packet_count = 0;
    }
}

const struct finding *made_finish(const char *id) {
    packet_rules_finish(rules, &made_findings);
    packet_rules_free(rules);
    for (size_t i = 0; i < made_findings.count; i++)
        if (strcmp(made_findings.list[i].rule->id, id) == 0)
            return &made_findings.list[i];
    return NULL;
}

const struct finding *made_needed(const char *id) {
    const struct finding *finding = made_finish(id);
    if (!finding)
        fail_msg("there is no %s", id);
    return finding;
}
