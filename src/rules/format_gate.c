#include "format_gate.h"

#include "decode/raster.h"

#include <stdio.h>

void format_gate_init(struct format_gate *gate, const struct video_mode *asked, double rate_hz) {
    *gate = (struct format_gate){.asked = *asked, .rate_hz = rate_hz, .open = true};
}

static bool asks_for_420(const struct format_gate *gate) {
    return gate->asked.encoding == ENCODING_YCBCR_420;
}

bool format_gate_lacks_encoding(const struct format_gate *gate) {
    return asks_for_420(gate) && gate->asked.bits_per_pixel == 48 && !gate->has_encoding;
}

static bool wrong_raster(const struct format_gate *gate, const struct field *field) {
    return !raster_same_size(&field->raster, &gate->asked) ||
           (!raster_fits(&field->raster, gate->rate_hz, &gate->asked) &&
            raster_fits(&field->raster, gate->rate_hz, &field->match.mode));
}

static bool wrong_encoding(const struct format_gate *gate) {
    bool could_be_420 =
        asks_for_420(gate) || (cta_allows_420(gate->asked.vic) && gate->asked.bits_per_pixel == 24);
    return gate->has_encoding && could_be_420 && (gate->encoding == ENCODING_YCBCR_420) != asks_for_420(gate);
}

static void explain(struct format_gate *gate, const struct field *field, bool raster_is_wrong) {
    char asked[FORMAT_NAME_SIZE];
    char seen[FORMAT_NAME_SIZE];
    char rate[32] = "";
    const struct timing *timing = &field->timing;
    if (!raster_is_wrong)
        snprintf(seen, sizeof seen, "an AVI InfoFrame that says %s",
                 encoding_name((enum encoding)gate->encoding));
    else if (field->has_field_timing && field->match.same_totals)
        mode_name(&field->match.mode, seen);
    else if (field->has_field_timing)
        snprintf(seen, sizeof seen, "%ux%u in a total of %ux%u, %u bpp", timing->h_active, timing->v_active,
                 timing->h_total, timing->v_total, field->bits_per_pixel);
    else
        snprintf(seen, sizeof seen, "lines of %.0f video characters in %.0f", field->raster.active,
                 field->raster.total);
    if (raster_is_wrong && gate->rate_hz > 0)
        snprintf(rate, sizeof rate, " at %.6g Mcsc", gate->rate_hz / 1e6);
    snprintf(gate->reason, sizeof gate->reason, "wrong format: set the source to %s; it sends %s%s",
             mode_name(&gate->asked, asked), seen, rate);
}

bool format_gate_admits(struct format_gate *gate, const struct field *field) {
    if (gate->asked.vic == 0)
        return true;
    bool encoding_is_wrong = false;
    for (size_t i = 0; i < field->packet_count && !encoding_is_wrong; i++) {
        const struct seen_packet *seen = &field->packets[i];
        if (seen->packet.header[0] != PACKET_AVI || seen->damaged)
            continue;
        gate->has_encoding = true;
        gate->encoding = packet_get(&seen->packet, AVI_Y);
        encoding_is_wrong = wrong_encoding(gate);
    }
    if (!field->has_line_timing)
        return gate->open && !wrong_encoding(gate);
    bool raster_is_wrong = wrong_raster(gate, field);
    gate->open = !raster_is_wrong && !wrong_encoding(gate);
    if (gate->open) {
        gate->confirmed += field->whole && !format_gate_lacks_encoding(gate);
        return !field->format_changed; /* that one may hold some of the format before it */
    }
    if (gate->wrong_whole == 0 && (gate->wrong == 0 || field->whole))
        explain(gate, field, raster_is_wrong);
    gate->wrong++;
    gate->wrong_whole += field->whole;
    return false;
}
