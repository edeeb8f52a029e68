#include "format_gate.h"

#include "decode/raster.h"
#include "hdmi/packet_fields.h"

#include <stdio.h>

enum { ANNOUNCEMENT_FIELDS = 2 }; /* an InfoFrame need only come in every second field */
static const double SLOWEST_FIELDS_HZ = 23, FASTEST_FIELDS_HZ = 500;

static void read_claims(struct format_gate *gate, const struct field *field) {
    struct claims *claims = &gate->claims;
    if (claims->structure_lasts && field->whole && !field_may_hide(field, PACKET_VSIF))
        claims->structure_lasts--;
    for (const struct seen_packet *seen = field->packets; seen < field->packets + field->packet_count;
         seen++) {
        const struct packet *packet = &seen->packet;
        if (packet->header[0] == PACKET_AVI && !seen->damaged) {
            claims->has_avi = true;
            claims->encoding = packet_get(packet, AVI_Y);
            claims->vic = packet_get(packet, AVI_VIC_V2);
        } else if (packet->header[0] == PACKET_VSIF && !seen->damaged) {
            if (vsif_structure(packet) == gate->question.mode.structure)
                claims->structure_lasts = ANNOUNCEMENT_FIELDS;
            if (vsif_oui(packet) == OUI_HDMI)
                claims->hdmi_vic = vsif_hdmi_vic(packet);
        }
    }
}

/* An odd field's height says nothing of the format that the source was set to. */
static bool is_wrong_raster(const struct format_gate *gate, const struct field *field) {
    const struct video_mode *asked = &gate->question.mode;
    struct raster raster = field->raster;
    raster.total_lines = field->odd ? 0 : raster.total_lines;
    return !raster_same_size(&raster, asked) ||
           (!raster_fits(&raster, gate->rate_hz, asked) &&
            (!gate->question.tests_timing || raster_fits(&raster, gate->rate_hz, &field->match.mode)));
}

static void explain(struct format_gate *gate, const char *seen) {
    char asked[FORMAT_NAME_SIZE];
    snprintf(gate->reason, sizeof gate->reason, "wrong format: set the source to %s; it sends %s",
             mode_name(&gate->question.mode, asked), seen);
}

void format_gate_foresee(struct format_gate *gate, const struct field *next) {
    if (!gate->question.mode.vic || !next->has_line_timing)
        return;
    gate->wrong_raster = is_wrong_raster(gate, next);
    if (!gate->wrong_raster)
        return;
    char name[FORMAT_NAME_SIZE], seen[2 * FORMAT_NAME_SIZE];
    const struct timing *timing = &next->timing;
    if (next->has_field_timing && next->match.same_totals)
        mode_name(&next->match.mode, name);
    else if (next->has_field_timing)
        snprintf(name, sizeof name, "%ux%u in a total of %ux%u, %u bpp", timing->h_active, timing->v_active,
                 timing->h_total, timing->v_total, next->bits_per_pixel);
    else
        snprintf(name, sizeof name, "lines of %.0f video characters in %.0f", next->raster.active,
                 next->raster.total);
    snprintf(seen, sizeof seen, gate->rate_hz > 0 ? "%s at %.6g Mcsc" : "%s", name, gate->rate_hz / 1e6);
    explain(gate, seen);
}

/* Some formats share their characters with another, and only an InfoFrame tells them apart. */
static bool is_wrongly_announced(struct format_gate *gate) {
    const struct video_mode *asked = &gate->question.mode;
    const struct claims *claims = &gate->claims;
    bool halved = asked->encoding == ENCODING_YCBCR_420;
    bool could_be_420 = halved || (cta_allows_420(asked->vic) && asked->bits_per_pixel == 24);
    char seen[FORMAT_NAME_SIZE];
    if (claims->has_avi && could_be_420 && (claims->encoding == ENCODING_YCBCR_420) != halved)
        snprintf(seen, sizeof seen, "an AVI InfoFrame that says %s",
                 encoding_name((enum encoding)claims->encoding));
    else if (!claims->has_avi && halved && asked->bits_per_pixel == 48)
        snprintf(seen, sizeof seen,
                 "no AVI InfoFrame, and only that tells 4:2:0 at 48 bpp from 4:4:4 at 24 bpp");
    else if (asked->structure > STRUCTURE_FRAME_PACKING && !claims->structure_lasts)
        snprintf(seen, sizeof seen, "no vendor InfoFrame that announces this 3D structure, so it is 2D");
    else
        return false;
    explain(gate, seen);
    return true;
}

static bool is_rate_believable(const struct format_gate *gate, const struct field *field) {
    const struct claims *claims = &gate->claims;
    struct video_mode named = field->match.mode;
    if (gate->rate_hz <= 0 || !field->has_field_timing)
        return false;
    named.vic = claims->vic ? (uint8_t)claims->vic : hdmi_vic_to_cta(claims->hdmi_vic);
    if (cta_format(named.vic) && raster_fits(&field->raster, 0, &named))
        return raster_fits(&field->raster, gate->rate_hz, &named);
    if (field->match.is_cta && raster_fits(&field->raster, 0, &field->match.mode))
        return field->match.same_totals;
    double fields_hz = gate->rate_hz / (double)(field->end - field->start);
    return fields_hz >= SLOWEST_FIELDS_HZ && fields_hz <= FASTEST_FIELDS_HZ;
}

void format_gate_pass(struct format_gate *gate, struct field *field) {
    if (field->format_changed)
        gate->claims = (struct claims){.has_avi = false};
    read_claims(gate, field);
    format_gate_foresee(gate, field);
    bool wrong = gate->question.mode.vic && (gate->wrong_raster || is_wrongly_announced(gate));
    field->wrong_format = wrong ? gate->reason : NULL;
    field->rate_believable = is_rate_believable(gate, field);
    if (field->link_down)
        gate->claims = (struct claims){.has_avi = false};
}
