#include "raster.h"

#include "hdmi/codes.h"
#include "hdmi/packing.h"

enum { MAX_LINES = 65535, DEFAULT_LEAD_LINES = 4 };

/* The second VSYNC starts in the middle of this line. */
static uint32_t second_field_line(const struct timing *timing) {
    return (timing->v_total - 1) / 2;
}

static bool within(uint32_t value, uint32_t first, uint32_t count) {
    return value >= first && value - first < count;
}

static bool vsync_in_half_line(const struct timing *timing, uint32_t half_line) {
    return half_line < 2 * timing->v_sync ||
           (timing->interlaced && within(half_line, 2 * second_field_line(timing) + 1, 2 * timing->v_sync));
}

struct raster_line raster_line(const struct transmitter_config *config, uint32_t frame_line) {
    const struct timing *timing = &config->timing;
    struct raster_line line = {.number = frame_line, .field_lines = timing->v_total};
    uint32_t first_active = timing->v_sync + timing->v_back;
    if (timing->interlaced) {
        uint32_t split = second_field_line(timing);
        line.second_field = frame_line >= split;
        line.field_lines = line.second_field ? timing->v_total - split : split;
        line.number -= line.second_field ? split : 0;
        first_active += line.second_field;
    }
    line.active = within(line.number, first_active, timing->v_active / (timing->interlaced ? 2 : 1));
    for (size_t i = 0; line.active && i < COUNT_OF(config->spaces); i++)
        line.active_space |=
            within(line.number - first_active, config->spaces[i].first, config->spaces[i].count);
    line.vsync[0] = frame_line > 0 && vsync_in_half_line(timing, 2 * frame_line - 1);
    line.vsync[1] = vsync_in_half_line(timing, 2 * frame_line);
    line.vsync[2] = vsync_in_half_line(timing, 2 * frame_line + 1);
    return line;
}

bool raster_widths_fit(uint32_t front, uint32_t sync, uint32_t back, uint32_t active, bool interlaced) {
    uint64_t blanking = (uint64_t)front + sync + back, total = blanking + active;
    return front > 0 && sync > 0 && active > 0 && back >= GUARD_LENGTH + 2 &&
           blanking >= CONTROL_PERIOD_MIN + GUARD_LENGTH + 2 && total <= TRANSMITTER_MAX_LINE &&
           (!interlaced || front < total / 2);
}

static bool heights_fit(const struct timing *timing) {
    uint64_t blanking = (uint64_t)timing->v_front + timing->v_sync + timing->v_back;
    uint64_t total = timing->v_active + (timing->interlaced ? 2 : 1) * blanking;
    if (timing->v_active == 0 || timing->v_sync == 0 || timing->v_total > MAX_LINES)
        return false;
    if (!timing->interlaced)
        return timing->v_total == total;
    return timing->v_active % 2 == 0 && timing->v_front > 0 && timing->v_total / 2 == total / 2;
}

bool raster_check(const struct transmitter_config *config, struct error *error) {
    const struct timing *timing = &config->timing;
    uint32_t depth = config->bits_per_pixel;
    if (depth != 24 && depth != 30 && depth != 36 && depth != 48)
        return error_set(error, "cannot transmit %u bits per pixel: it must be 24, 30, 36 or 48", depth);
    if (config->phase >= packing_group_pixels(depth))
        return error_set(error, "%u bits per pixel has no packing phase %u", depth, config->phase);
    if (!raster_widths_fit(timing->h_front, timing->h_sync, timing->h_back, timing->h_active,
                           timing->interlaced) ||
        timing->h_total != timing->h_front + timing->h_sync + timing->h_back + timing->h_active)
        return error_set(error, "cannot transmit lines of %u pixels: active %u, front %u, sync %u, back %u",
                         timing->h_total, timing->h_active, timing->h_front, timing->h_sync, timing->h_back);
    if (!heights_fit(timing))
        return error_set(error, "cannot transmit frames of %u lines: active %u, front %u, sync %u, back %u",
                         timing->v_total, timing->v_active, timing->v_front, timing->v_sync, timing->v_back);
    if (config->lead_lines >= timing->v_total)
        return error_set(error, "cannot start %u lines before VSYNC in a frame of %u", config->lead_lines,
                         timing->v_total);
    return true;
}

/* HDMI 1.4 8.2.3.2: each space is as tall as the 2D blanking that it stands in for. */
static void place_active_spaces(const struct timing *flat, struct line_range spaces[3]) {
    uint32_t blanking = flat->v_total - flat->v_active;
    if (!flat->interlaced) {
        spaces[0] = (struct line_range){flat->v_active, blanking};
        return;
    }
    uint32_t first = 0;
    for (uint32_t i = 0; i < 3; i++) {
        spaces[i] =
            (struct line_range){first + flat->v_active / 2, i == 1 ? blanking / 2 : (blanking + 1) / 2};
        first = spaces[i].first + spaces[i].count;
    }
}

struct transmitter_config transmitter_config_for(const struct video_mode *mode) {
    struct transmitter_config config = {
        .timing = mode_timing(mode),
        .bits_per_pixel = mode->bits_per_pixel,
        .lead_lines = DEFAULT_LEAD_LINES,
        .scrambled = mode_character_rate_hz(mode) > SCRAMBLING_ABOVE_HZ,
        .reset_line = -2,
        .reset_position = 16,
    };
    if (mode->structure == STRUCTURE_FRAME_PACKING)
        place_active_spaces(&cta_format(mode->vic)->timing, config.spaces);
    return config;
}
