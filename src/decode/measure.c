#include "measure.h"

#include "decode/phase.h"
#include "hdmi/packet_fields.h"
#include "hdmi/packing.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLE_MAX = 48, CANDIDATE_LINES = 6, VIC_EVEN_INTERLACE = 39 };

struct sample {
    const struct line *lines[SAMPLE_MAX];
    size_t count;
};

/* Active lines from all over the field. The stride is odd, so that every packing phase turns up. */
static void take_sample(const struct field *field, bool doubtful_too, struct sample *sample) {
    size_t stride = (field->line_count / SAMPLE_MAX + 1) | 1;
    size_t seen = 0;
    for (size_t i = 0; i < field->line_count && sample->count < SAMPLE_MAX; i++) {
        const struct line *line = &field->lines[i];
        if (line->video_periods && (doubtful_too || line->doubt == LINE_SURE) && seen++ % stride == 0)
            sample->lines[sample->count++] = line;
    }
}

static bool within_one(uint32_t a, uint32_t b) {
    return llabs((long long)a - b) <= 1;
}

static bool alike(const struct line *a, const struct line *b) {
    return within_one(a->length, b->length) && within_one(a->sync, b->sync) &&
           within_one(a->video_start, b->video_start) && within_one(a->video_length, b->video_length);
}

static const struct line *usual_line(const struct sample *sample) {
    const struct line *usual = sample->lines[0];
    size_t most_peers = 0;
    for (size_t i = 0; i < sample->count && most_peers <= sample->count / 2; i++) {
        size_t peers = 0;
        for (size_t k = 0; k < sample->count; k++)
            peers += alike(sample->lines[i], sample->lines[k]);
        if (peers > most_peers) {
            most_peers = peers;
            usual = sample->lines[i];
        }
    }
    return usual;
}

/* For how many lines from `line` on the packing phase can run on unbroken, as it must. */
static uint32_t unbroken_lines(const struct field *field, const struct line *line,
                               const struct timing *timing) {
    uint32_t lines = 0;
    for (uint32_t phases = UINT32_MAX;
         lines < CANDIDATE_LINES && line + lines < field->lines + field->line_count; lines++) {
        phases &= phases_of_line(line + lines, timing, field->bits_per_pixel);
        if (!phases)
            break;
        phases = phases_advance(phases, timing->h_total, field->bits_per_pixel);
    }
    return lines;
}

/* Characters can fit several timings. The one that fits most lines wins, then the one whose phase runs on,
 * and then the one nearest the format. */
static void measure_pixels(const struct sample *sample, const struct line *usual, struct field *field) {
    struct timing nominal = mode_timing(&field->match.mode);
    uint32_t depth = field->bits_per_pixel;
    int64_t best = INT64_MIN;
    struct timing candidate = field->timing;
    for (size_t i = 0; i <= CANDIDATE_LINES; i++) {
        const struct line *line = i == 0 ? usual : sample->lines[(i - 1) * sample->count / CANDIDATE_LINES];
        for (uint32_t phase = 0; phase < packing_group_pixels(depth); phase++) {
            line_unpack(line, depth, phase, &candidate);
            int64_t score = ((int64_t)unbroken_lines(field, usual, &candidate) << 16) -
                            line_departure(&candidate, &nominal);
            for (size_t k = 0; k < sample->count; k++)
                score += phases_of_line(sample->lines[k], &candidate, depth) ? 1 << 20 : 0;
            if (score > best) {
                best = score;
                field->timing = candidate;
            }
        }
    }
}

static void measure_vertical(struct field *field, const struct line *usual) {
    const struct line *lines = field->lines;
    const struct line *last = &lines[field->line_count - 1];
    uint32_t active = 0;
    uint32_t first_active = 0;
    uint32_t last_active = 0;
    for (uint32_t i = 0; i < field->line_count; i++) {
        if (lines[i].video_periods && active++ == 0)
            first_active = i;
        last_active = lines[i].video_periods ? i : last_active;
    }
    /* Where the two VSYNC edges fall in their lines. Blank lines count from the end of video. */
    double opens = ((double)field->start - (double)lines[0].start) / usual->length;
    double closes = (double)(field->end - last->start - last->length) / usual->length;
    double video_end = (usual->video_start + usual->video_length - 1.0) / usual->length;
    bool interlaced = fabs(fabs(closes - opens) - 0.5) < 0.25;
    bool opens_late =
        interlaced ? opens - floor(opens + 0.25) > 0.25 || opens >= video_end : opens >= video_end;

    struct timing *timing = &field->timing;
    struct raster *raster = &field->raster;
    raster->active_lines = active;
    raster->total_lines = (double)field->line_count + round(2 * (closes - opens)) / 2;
    raster->interlaced = timing->interlaced = interlaced;
    timing->v_active = interlaced ? 2 * active : active;
    timing->v_total = (uint32_t)lround(fmax(raster->total_lines, 0) * (interlaced ? 2 : 1));
    timing->v_sync = (uint32_t)lround((double)field->vsync_length / usual->length);
    timing->v_front = (uint32_t)field->line_count - 1 - last_active + (closes >= video_end);
    timing->v_back = first_active > timing->v_sync ? first_active - timing->v_sync - opens_late : 0;
    field->has_field_timing = true;
}

/* VIC 39's frame has an even number of lines, so one field's syncs need not show that it is interlaced. */
static void recognise_even_interlace(struct field *field) {
    struct timing nominal = mode_timing(&field->match.mode);
    struct timing *timing = &field->timing;
    if (field->match.mode.vic != VIC_EVEN_INTERLACE || !nominal.interlaced ||
        fabs(2 * field->raster.total_lines - nominal.v_total) > 1)
        return;
    timing->interlaced = true;
    timing->v_total = nominal.v_total;
    timing->v_active = (uint32_t)lround(2 * field->raster.active_lines);
    if (within_one(timing->v_front, nominal.v_front) && within_one(timing->v_back, nominal.v_back)) {
        timing->v_front = nominal.v_front;
        timing->v_back = nominal.v_back;
    }
}

static void measure_vsync_offset(struct field *field) {
    if (field->number == NOWHERE || field->line_count == 0 || field->lines[0].start > field->start)
        return;
    int32_t offset = (int32_t)(field->start - field->lines[0].start);
    int32_t length = (int32_t)field->lines[0].length;
    field->vsync_offset = offset > length * 3 / 4 ? offset - length : offset;
}

static void gather_hints(struct format_hints *hints, const struct field *field) {
    uint32_t hdmi_vic = 0;
    for (size_t i = 0; i < field->packet_count; i++) {
        const struct packet *packet = &field->packets[i].packet;
        if (field->packets[i].damaged)
            continue;
        if (packet->header[0] == PACKET_AVI) {
            hints->vic = (uint8_t)packet_get(packet, AVI_VIC);
            hints->is_420 = packet_get(packet, AVI_Y) == ENCODING_YCBCR_420;
        } else if (packet->header[0] == PACKET_VSIF && vsif_hdmi_vic(packet)) {
            hdmi_vic = vsif_hdmi_vic(packet);
        } else if (packet->header[0] == PACKET_GCP && packet_get(packet, GCP_CD)) {
            hints->bits_per_pixel = (uint8_t)gcp_cd_to_bits_per_pixel(packet_get(packet, GCP_CD));
        }
    }
    hints->vic = hints->vic ? hints->vic : hdmi_vic_to_cta(hdmi_vic);
}

static bool differs(double a, double b, double slack) {
    return fabs(a - b) > slack + 0.01 * b;
}

bool rasters_differ(const struct raster *now, const struct raster *before) {
    return differs(now->active, before->active, 2) || differs(now->total, before->total, 2) ||
           (now->total_lines > 0 && before->total_lines > 0 &&
            (differs(now->active_lines, before->active_lines, 2) ||
             differs(now->total_lines, before->total_lines, 2)));
}

static bool same_question(const struct meter *meter, const struct raster *raster) {
    const struct raster *before = &meter->previous_raster;
    const struct format_hints *hints = &meter->previous_hints;
    return raster->active == before->active && raster->total == before->total &&
           raster->front == before->front && raster->active_lines == before->active_lines &&
           raster->total_lines == before->total_lines && hints->vic == meter->hints.vic &&
           hints->is_420 == meter->hints.is_420 && hints->bits_per_pixel == meter->hints.bits_per_pixel;
}

static void identify(struct meter *meter, struct field *field) {
    bool changed = meter->has_previous && rasters_differ(&field->raster, &meter->previous_raster);
    if (changed) {
        meter->hints = (struct format_hints){0};
        gather_hints(&meter->hints, field);
    }
    /* A part of a field has the format of the whole one before it. */
    bool goes_on =
        meter->has_previous && !changed && (!field->has_field_timing || same_question(meter, &field->raster));
    field->match =
        goes_on ? meter->previous_match : match_format(&field->raster, meter->rate_hz, &meter->hints);
    if (!goes_on) {
        meter->has_previous = true;
        meter->previous_raster = field->raster;
        meter->previous_hints = meter->hints;
        meter->previous_match = field->match;
    }
    uint8_t announced = meter->hints.bits_per_pixel ? meter->hints.bits_per_pixel : 24;
    field->bits_per_pixel = field->match.is_cta ? field->match.mode.bits_per_pixel : announced;
}

void meter_measure(struct meter *meter, struct record *record, struct field *field) {
    lines_build(&meter->store, record, field);
    measure_vsync_offset(field);
    gather_hints(&meter->hints, field);

    struct sample sample = {.count = 0};
    take_sample(field, false, &sample);
    if (sample.count == 0)
        take_sample(field, true, &sample);
    if (sample.count == 0)
        return;
    const struct line *usual = usual_line(&sample);
    field->has_line_timing = true;
    field->raster =
        (struct raster){.active = usual->video_length,
                        .total = usual->length,
                        .front = (double)usual->length - usual->video_start - usual->video_length};
    if (field->whole)
        measure_vertical(field, usual);
    identify(meter, field);
    measure_pixels(&sample, usual, field);
    if (field->whole)
        recognise_even_interlace(field);
}

void meter_forget(struct meter *meter) {
    meter->has_previous = false;
    meter->hints = (struct format_hints){0};
}
