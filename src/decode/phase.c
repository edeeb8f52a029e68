#include "decode/phase.h"

#include "hdmi/packing.h"

#include <stdlib.h>

uint32_t phases_of_video(uint32_t characters, uint32_t pixels, uint32_t bits_per_pixel) {
    uint32_t phases = 0;
    for (uint32_t phase = 0; phase < packing_group_pixels(bits_per_pixel); phase++)
        if (packing_end(phase + pixels, bits_per_pixel) - packing_start(phase, bits_per_pixel) == characters)
            phases |= 1U << phase;
    return phases;
}

static uint32_t pp_after(uint32_t characters, uint32_t pixels, uint32_t bits_per_pixel) {
    uint32_t phases = phases_of_video(characters, pixels, bits_per_pixel);
    uint32_t allowed = 0;
    for (uint32_t phase = 0; phases >> phase; phase++)
        allowed |= (phases >> phase & 1) << packing_last_phase(phase + pixels, bits_per_pixel);
    return allowed;
}

uint32_t allowed_pp(uint32_t characters, uint32_t pixels, uint32_t bits_per_pixel) {
    uint32_t allowed = pp_after(characters, pixels, bits_per_pixel);
    if (allowed)
        return allowed;
    uint32_t widest = (uint32_t)((uint64_t)characters * 24 / bits_per_pixel);
    for (uint32_t fewer = 0; fewer <= 1 && fewer < widest; fewer++)
        allowed |= pp_after(characters, widest - fewer, bits_per_pixel);
    return allowed;
}

struct line line_at_phase(const struct timing *timing, uint32_t bits_per_pixel, uint32_t phase, bool active) {
    uint64_t origin = packing_start(phase, bits_per_pixel);
    struct line line = {.length = (uint32_t)(packing_start(phase + timing->h_total, bits_per_pixel) - origin),
                        .sync = (uint32_t)(packing_start(phase + timing->h_sync, bits_per_pixel) - origin)};
    if (active) {
        uint32_t first = phase + timing->h_sync + timing->h_back;
        uint64_t start = packing_start(first, bits_per_pixel);
        line.video_periods = 1;
        line.video_start = (uint32_t)(start - origin);
        line.video_length = (uint32_t)(packing_end(first + timing->h_active, bits_per_pixel) - start);
    }
    return line;
}

uint32_t phases_of_line(const struct line *line, const struct timing *timing, uint32_t bits_per_pixel) {
    uint32_t phases = 0;
    for (uint32_t phase = 0; phase < packing_group_pixels(bits_per_pixel); phase++) {
        struct line nominal = line_at_phase(timing, bits_per_pixel, phase, line->video_periods > 0);
        if (line->length == nominal.length && line->sync == nominal.sync &&
            line->video_periods == nominal.video_periods && line->video_start == nominal.video_start &&
            line->video_length == nominal.video_length)
            phases |= 1U << phase;
    }
    return phases;
}

uint32_t phases_advance(uint32_t phases, uint32_t pixels, uint32_t bits_per_pixel) {
    uint32_t group = packing_group_pixels(bits_per_pixel);
    uint32_t shifted = phases << (pixels % group);
    return (shifted | shifted >> group) & ((1U << group) - 1);
}

static uint32_t less_or_zero(uint32_t a, uint32_t b) {
    return a > b ? a - b : 0;
}

void line_unpack(const struct line *line, uint32_t bits_per_pixel, uint32_t phase, struct timing *timing) {
    uint32_t origin = (uint32_t)packing_start(phase, bits_per_pixel);
    uint32_t sync_end = ((origin + line->sync) * 24 + bits_per_pixel - 1) / bits_per_pixel;
    uint32_t video_start = ((origin + line->video_start) * 24 + bits_per_pixel - 1) / bits_per_pixel;
    uint32_t video_end = (origin + line->video_start + line->video_length) * 24 / bits_per_pixel;
    uint32_t line_end = ((origin + line->length) * 24 + bits_per_pixel - 1) / bits_per_pixel;
    timing->h_sync = sync_end - phase;
    timing->h_back = less_or_zero(video_start, sync_end);
    timing->h_active = less_or_zero(video_end, video_start);
    timing->h_front = less_or_zero(line_end, video_end);
    timing->h_total = line_end - phase;
}

int64_t line_departure(const struct timing *a, const struct timing *b) {
    return llabs((long long)a->h_active - b->h_active) + llabs((long long)a->h_front - b->h_front) +
           llabs((long long)a->h_sync - b->h_sync) + llabs((long long)a->h_back - b->h_back);
}

/* Where a video period says that packing groups begin, with the benefit of every doubt. */
struct grid {
    bool starts_aligned, ends_aligned;
    uint32_t origins; /* bit n: a group may begin at characters that are n modulo its length */
};

static struct grid grid_of(const struct line *line, uint32_t nominal_pixels, uint32_t bits_per_pixel) {
    uint32_t group = packing_group_characters(bits_per_pixel);
    uint32_t pixels = nominal_pixels;
    uint32_t phases = phases_of_video(line->video_length, pixels, bits_per_pixel);
    for (uint32_t fewer = 0; !phases && fewer <= 1; fewer++) {
        pixels = line->video_length * 24 / bits_per_pixel - fewer;
        phases = phases_of_video(line->video_length, pixels, bits_per_pixel);
    }
    /* Of those, prefer one that leaves the line's leading HSYNC edge at phase 0, and then phase 0 itself. */
    for (uint32_t phase = 0; phases >> phase; phase++)
        if ((phases >> phase & 1) && packing_start(phase, bits_per_pixel) == line->video_start % group)
            phases = 1U << phase;
    struct grid grid = {.starts_aligned = phases & 1};
    phases = grid.starts_aligned ? 1 : phases;
    grid.ends_aligned = phases_advance(phases, pixels, bits_per_pixel) & 1;
    for (uint32_t phase = 0; phases >> phase; phase++)
        grid.origins |= (phases >> phase & 1)
                        << (line->start + line->video_start + group - packing_start(phase, bits_per_pixel)) %
                               group;
    return grid;
}

void phase_visit_points(const struct field *field, uint32_t pixels, uint32_t bits_per_pixel,
                        phase_visitor *visit, void *context) {
    uint32_t group = packing_group_characters(bits_per_pixel);
    const struct line *end = field->lines + field->line_count, *first = field->lines;
    while (first < end && (first->video_periods != 1 || first->doubt != LINE_SURE))
        first++;
    if (first == end)
        return;
    struct grid grid = grid_of(first, pixels, bits_per_pixel);
    if (field->vsync_length && field_doubt_at(field, field->start) == LINE_SURE &&
        field_doubt_at(field, field->start + field->vsync_length) == LINE_SURE) {
        uint64_t trailing = field->start + field->vsync_length;
        visit(context, POINT_SYNC_EDGE, grid.origins >> field->start % group & 1, field->start,
              "a leading VSYNC edge");
        visit(context, POINT_SYNC_EDGE, grid.origins >> trailing % group & 1, trailing,
              "a trailing VSYNC edge");
    }
    for (const struct line *line = field->lines; line < end; line++) {
        uint64_t video = line->start + line->video_start, trailing = line->start + line->sync;
        if (line->doubt != LINE_SURE)
            continue;
        if (line->video_periods == 1) {
            grid = grid_of(line, pixels, bits_per_pixel);
            visit(context, POINT_VIDEO_START, grid.starts_aligned, video, "a video period that starts");
            visit(context, POINT_VIDEO_END, grid.ends_aligned, video + line->video_length,
                  "a video period that ends");
        }
        visit(context, POINT_SYNC_EDGE, grid.origins >> line->start % group & 1, line->start,
              "a leading HSYNC edge");
        visit(context, POINT_SYNC_EDGE, grid.origins >> trailing % group & 1, trailing,
              "a trailing HSYNC edge");
    }
}
