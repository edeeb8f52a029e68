#include "departures.h"

#include "decode/phase.h"
#include "hdmi/packing.h"

#include <stdio.h>
#include <stdlib.h>

enum { ANY_PHASE = 0xF };

static const uint8_t remedies[TIMING_PART_COUNT] = {
    [PART_H_ACTIVE] = REMEDY_H_ACTIVE,     [PART_H_FRONT] = REMEDY_H_FRONT,
    [PART_H_SYNC] = REMEDY_H_SYNC,         [PART_H_BACK] = REMEDY_H_BACK,
    [PART_H_TOTAL] = REMEDY_H_FRONT,       [PART_H_POLARITY] = REMEDY_H_POLARITY,
    [PART_V_POLARITY] = REMEDY_V_POLARITY, [PART_V_ALIGNMENT] = REMEDY_V_ALIGNMENT};

struct comparison {
    const struct field *field;
    struct departures *departures;
    uint64_t at;
    bool doubtful;
};

/* Returns the departure if it is the first of its kind, and still needs its words. */
static struct departure *count_departure(const struct comparison *comparison, enum timing_part part) {
    struct departure *departure = &comparison->departures->parts[part];
    if (comparison->doubtful) {
        comparison->departures->doubtful++;
        return NULL;
    }
    struct departures *all = comparison->departures;
    all->places += all->places == 0 || all->latest_place != comparison->at;
    all->latest_place = comparison->at;
    if (departure->count++ > 0)
        return NULL;
    departure->first = place_wanting(field_place(comparison->field, comparison->at),
                                     (struct remedy){.kind = remedies[part]});
    return departure;
}

static void depart(const struct comparison *comparison, enum timing_part part, const char *expected,
                   const char *observed) {
    struct departure *departure = count_departure(comparison, part);
    if (departure) {
        snprintf(departure->expected, sizeof departure->expected, "%s", expected);
        snprintf(departure->observed, sizeof departure->observed, "%s", observed);
    }
}

static void compare(const struct comparison *comparison, enum timing_part part, uint32_t nominal,
                    uint32_t measured) {
    static const char *const names[TIMING_PART_COUNT] = {[PART_H_ACTIVE] = "a video period",
                                                         [PART_H_FRONT] = "a horizontal front porch",
                                                         [PART_H_SYNC] = "an HSYNC pulse",
                                                         [PART_H_BACK] = "a horizontal back porch",
                                                         [PART_H_TOTAL] = "a line",
                                                         [PART_V_ACTIVE] = "an active picture",
                                                         [PART_V_FRONT] = "a vertical front porch",
                                                         [PART_V_SYNC] = "a VSYNC pulse",
                                                         [PART_V_BACK] = "a vertical back porch"};
    struct departure *departure = nominal == measured ? NULL : count_departure(comparison, part);
    if (departure) {
        departure->first.remedy.pixels = (int16_t)((int32_t)nominal - (int32_t)measured);
        const char *unit = part < PART_V_ACTIVE ? "pixels" : "lines";
        snprintf(departure->expected, sizeof departure->expected, "%s of %u %s", names[part], nominal, unit);
        snprintf(departure->observed, sizeof departure->observed, "%u %s", measured, unit);
    }
}

/* Gives the line the benefit of the doubt: the phase at which it is nearest to the nominal timing. */
static struct timing unpack_nearest(const struct line *line, const struct timing *nominal,
                                    uint32_t bits_per_pixel) {
    struct timing nearest = *nominal;
    int64_t least = INT64_MAX;
    for (uint32_t phase = 0; phase < packing_group_pixels(bits_per_pixel); phase++) {
        struct timing timing = *nominal;
        line_unpack(line, bits_per_pixel, phase, &timing);
        int64_t apart = line->video_periods ? line_departure(&timing, nominal)
                                            : llabs((long long)timing.h_sync - nominal->h_sync) +
                                                  llabs((long long)timing.h_total - nominal->h_total);
        apart += phases_of_line(line, &timing, bits_per_pixel) ? 0 : 1 << 20;
        if (apart < least) {
            least = apart;
            nearest = timing;
        }
    }
    return nearest;
}

static void explain_line(const struct comparison *comparison, const struct line *line,
                         const struct timing *nominal, uint32_t bits_per_pixel) {
    if (line->video_periods > 1) {
        depart(comparison, PART_SPLIT_VIDEO, "one video period in a line", "more than one");
        return;
    }
    struct timing measured = unpack_nearest(line, nominal, bits_per_pixel);
    if (line->video_periods) {
        compare(comparison, PART_H_ACTIVE, nominal->h_active, measured.h_active);
        compare(comparison, PART_H_FRONT, nominal->h_front, measured.h_front);
        compare(comparison, PART_H_BACK, nominal->h_back, measured.h_back);
    }
    compare(comparison, PART_H_SYNC, nominal->h_sync, measured.h_sync);
    compare(comparison, PART_H_TOTAL, nominal->h_total, measured.h_total);
    if (measured.h_sync == nominal->h_sync && measured.h_total == nominal->h_total &&
        (!line->video_periods || line_departure(&measured, nominal) == 0))
        depart(comparison, PART_PACKING, "edges on the characters that pixel packing gives them",
               "a line that fits no packing phase");
}

static bool is_doubtful(const struct departures *departures, enum line_doubt doubt) {
    return doubt == LINE_DAMAGED || (doubt == LINE_SLIGHT && departures->wary);
}

void departures_of_lines(const struct field *field, const struct timing *nominal, uint32_t bits_per_pixel,
                         struct departures *departures) {
    uint32_t expected_phases = ANY_PHASE;
    for (size_t i = 0; i < field->line_count; i++) {
        const struct line *line = &field->lines[i];
        struct comparison comparison = {field, departures, line->start, is_doubtful(departures, line->doubt)};
        uint32_t phases =
            line->doubt == LINE_BLURRED ? ANY_PHASE : phases_of_line(line, nominal, bits_per_pixel);
        if (!phases)
            explain_line(&comparison, line, nominal, bits_per_pixel);
        else if (!(phases & expected_phases))
            depart(&comparison, PART_PACKING, "a packing phase that runs on from line to line",
                   "a jump in phase");
        else
            phases &= expected_phases;
        expected_phases = phases && line->doubt == LINE_SURE
                              ? phases_advance(phases, nominal->h_total, bits_per_pixel)
                              : ANY_PHASE;
    }
}

/* CTA-861: VSYNC edges fall on leading HSYNC edges, or half a line later in an interlaced frame's second
 * field. */
static void compare_alignment(const struct comparison *comparison, uint64_t edge, bool interlaced) {
    const struct field *field = comparison->field;
    struct place place = field_place(field, edge);
    enum line_doubt doubt = field_doubt_at(field, edge);
    if (doubt == LINE_BLURRED || place.position == 0)
        return;
    int64_t length = field->lines[place.line].length;
    if (interlaced && llabs(2LL * place.position - length) <= (field->bits_per_pixel == 24 ? 1 : 3))
        return;
    char observed[64];
    bool early = place.position > length * 3 / 4;
    snprintf(observed, sizeof observed, "%lld characters %s it",
             (long long)(early ? length - place.position : place.position), early ? "before" : "after");
    struct comparison at_edge = {field, comparison->departures, edge,
                                 is_doubtful(comparison->departures, doubt)};
    depart(&at_edge, PART_V_ALIGNMENT,
           interlaced ? "VSYNC edges on a leading HSYNC edge, or half a line after it"
                      : "VSYNC edges on a leading HSYNC edge",
           observed);
}

static const char *polarity(bool positive) {
    return positive ? "positive" : "negative";
}

static void compare_vertical(const struct comparison *comparison, const struct timing *nominal,
                             uint32_t extra_front) {
    const struct field *field = comparison->field;
    const struct timing *measured = &field->timing;
    if (measured->interlaced != nominal->interlaced) {
        depart(comparison, PART_SCAN, nominal->interlaced ? "interlaced fields" : "progressive frames",
               measured->interlaced ? "VSYNC edges half a line apart"
                                    : "every VSYNC edge at the same point of a line");
        return;
    }
    compare(comparison, PART_V_ACTIVE, nominal->v_active, measured->v_active);
    if (measured->v_front < nominal->v_front || measured->v_front > nominal->v_front + extra_front)
        compare(comparison, PART_V_FRONT, nominal->v_front, measured->v_front);
    compare(comparison, PART_V_SYNC, nominal->v_sync, measured->v_sync);
    compare(comparison, PART_V_BACK, nominal->v_back, measured->v_back);
    compare_alignment(comparison, field->start, nominal->interlaced);
    compare_alignment(comparison, field->start + field->vsync_length, nominal->interlaced);
    if (measured->v_positive != nominal->v_positive)
        depart(comparison, PART_V_POLARITY, nominal->v_positive ? "positive VSYNC" : "negative VSYNC",
               polarity(measured->v_positive));
}

void departures_from_mode(const struct field *field, const struct video_mode *mode,
                          struct departures *departures) {
    struct timing nominal = mode_timing(mode);
    struct comparison comparison = {field, departures, field->start, field->noisy};
    departures_of_lines(field, &nominal, mode->bits_per_pixel, departures);
    if (field->timing.h_positive != nominal.h_positive)
        depart(&comparison, PART_H_POLARITY, nominal.h_positive ? "positive HSYNC" : "negative HSYNC",
               polarity(field->timing.h_positive));
    /* Damage may also have added or hidden a line, or its video. */
    for (size_t i = 0; i < field->line_count && !comparison.doubtful; i++)
        comparison.doubtful = field->lines[i].doubt == LINE_DAMAGED;
    comparison.doubtful |= departures->doubtful > 0;
    if (field->has_field_timing)
        compare_vertical(&comparison, &nominal, cta_format(mode->vic)->extra_front_lines);
}

const struct departure *departures_first(const struct departures *departures) {
    const struct departure *first = NULL;
    for (const struct departure *part = departures->parts; part < departures->parts + TIMING_PART_COUNT;
         part++)
        if (part->count && (!first || part->first.character < first->first.character))
            first = part;
    return first;
}
