/* What each field was worth, which carried an AVI InfoFrame, a GCP and a DRM InfoFrame,
 * and where the HDR switch fell. */
#include "html.h"
#include "svg.h"

#include <math.h>
#include <string.h>

enum track { TRACK_CLASS, TRACK_AVI, TRACK_GCP, TRACK_DRM, TRACK_COUNT };
enum { LEAST_FIELD_WIDTH = 3, MOST_TICKS = 10, TEXT_PITCH = 15, AXIS_HEIGHT = 24 };

struct plot {
    struct text *out;
    const struct summary *summary;
    double characters; /* across the whole width */
    double top, bottom;
};

struct look {
    const char *class_name;
    struct phrase words;
};

static double x_of(const struct plot *plot, double character) {
    return PLOT_LEFT + PLOT_WIDTH * character / plot->characters;
}

static struct look look_of(const struct timeline_span *span, enum track track) {
    enum presence presence = track == TRACK_AVI ? span->avi : track == TRACK_GCP ? span->gcp : span->drm;
    if (span->kind == FIELD_NO_SIGNAL)
        return (struct look){"dead", {"no signal"}};
    if (track == TRACK_CLASS)
        return (struct look){span->kind == FIELD_SOUND     ? "sent"
                             : span->kind == FIELD_PARTIAL ? "absent"
                             : span->kind == FIELD_DAMAGED ? "damaged"
                                                           : "aside",
                             phrase_of("%s", field_class_name(span->kind))};
    switch (presence) {
    case PRESENCE_NONE: return (struct look){"absent", {"none"}};
    case PRESENCE_DAMAGED: return (struct look){"damaged", {"damaged"}};
    case PRESENCE_ZEROED: return (struct look){"zeroed", {"all zeros"}};
    default: break;
    }
    return track == TRACK_DRM ? (struct look){"hdr", phrase_of("EOTF %u", span->eotf)}
                              : (struct look){"sent", {"sent"}};
}

/* Past the last span that looks the same as the one at `first`. */
static size_t run_end(const struct summary *summary, enum track track, size_t first) {
    struct look look = look_of(&summary->timeline[first], track);
    size_t end = first + 1;
    while (end < summary->span_count &&
           strcmp(look_of(&summary->timeline[end], track).words.text, look.words.text) == 0)
        end++;
    return end;
}

static void draw_track(const struct plot *plot, enum track track, bool words) {
    const struct timeline_span *spans = plot->summary->timeline;
    double y = plot->top + track * ROW_PITCH;
    for (size_t first = 0, end; first < plot->summary->span_count; first = end) {
        end = run_end(plot->summary, track, first);
        struct look look = look_of(&spans[first], track);
        double x = x_of(plot, (double)spans[first].start), width = x_of(plot, (double)spans[end - 1].end) - x;
        if (words)
            svg_bar_words(plot->out, x, y, width, look.words.text);
        else if (spans[first].first_field == NOWHERE)
            svg_bar(plot->out, look.class_name, x, y, width, look.words.text);
        else
            svg_bar(plot->out, look.class_name, x, y, width,
                    phrase_of("from field %d: %s", spans[first].first_field, look.words.text).text);
    }
}

static void draw_field_edges(const struct plot *plot) {
    text_puts(plot->out, "<path class=\"edge\" d=\"");
    for (size_t i = 0; i < plot->summary->span_count; i++) {
        const struct timeline_span *span = &plot->summary->timeline[i];
        double x = x_of(plot, (double)span->start);
        double width = (x_of(plot, (double)span->end) - x) / fmax(span->fields, 1);
        for (uint32_t field = 0; width >= LEAST_FIELD_WIDTH && field < span->fields; field++)
            text_printf(plot->out, "M%.1f %.0fV%.0f", x + field * width, plot->top, plot->bottom);
    }
    text_puts(plot->out, "\"/>\n");
}

/* 1, 2 or 5 times a power of ten. */
static double tick_step(double range) {
    double power = pow(10, floor(log10(range / MOST_TICKS))), least = range / MOST_TICKS / power;
    return power * (least <= 1 ? 1 : least <= 2 ? 2 : least <= 5 ? 5 : 10);
}

static void draw_axis(const struct plot *plot) {
    double rate = plot->summary->character_rate_hz;
    bool seconds = rate > 0 && plot->characters >= rate;
    double unit = rate <= 0 ? 1e6 : seconds ? rate : rate / 1000;
    double step = tick_step(plot->characters / unit);
    for (uint32_t tick = 0; tick * step * unit <= plot->characters; tick++) {
        double x = x_of(plot, tick * step * unit);
        svg_upright(plot->out, "axis", x, plot->bottom + 1, plot->bottom + 6);
        svg_label(plot->out, x, plot->bottom + 19, "middle",
                  phrase_of("%g %s", tick * step,
                            rate <= 0 ? "M"
                            : seconds ? "s"
                                      : "ms")
                      .text);
    }
}

static bool plotted(const struct plot *plot, int64_t character) {
    return character != NOWHERE && (double)character <= plot->characters;
}

static void draw_moment(const struct plot *plot, int64_t character, double y, const char *words) {
    if (!plotted(plot, character))
        return;
    double x = x_of(plot, (double)character);
    bool late = x > PLOT_LEFT + PLOT_WIDTH * 0.8;
    svg_upright(plot->out, "mark", x, y - 10, plot->bottom);
    svg_label(plot->out, late ? x - 4 : x + 4, y, late ? "end" : "start", words);
}

static void draw_window(const struct plot *plot, const struct iteration_result *iteration) {
    if (!plotted(plot, iteration->switch_at))
        return;
    if (!plotted(plot, iteration->switch_window_end)) {
        draw_moment(plot, iteration->switch_at, plot->top - 8, "switch");
        return;
    }
    double left = x_of(plot, (double)iteration->switch_at),
           right = x_of(plot, (double)iteration->switch_window_end);
    text_printf(plot->out, "<path class=\"window\" d=\"M%.1f %.0fV%.0fH%.1fV%.0f\"/>\n", left, plot->bottom,
                plot->top - 4, right, plot->bottom);
    svg_label(plot->out, (left + right) / 2, plot->top - 8, "middle", "two seconds from the switch");
}

static void draw_switch(const struct plot *plot, const struct iteration_result *iteration) {
    const struct summary *summary = plot->summary;
    double y = plot->top - 8 - TEXT_PITCH;
    if (summary->switch_asked == summary->switch_confirmed) {
        draw_moment(plot, summary->switch_asked, y, "switch asked for and confirmed");
    } else {
        draw_moment(plot, summary->switch_asked, y - TEXT_PITCH, "switch asked for");
        draw_moment(plot, summary->switch_confirmed, y, "confirmed");
    }
    draw_window(plot, iteration);
}

static void caption(struct text *out, const struct summary *summary) {
    text_puts(out, "<figcaption>Key:");
    static const char *const key[][2] = {
        {"sent", "sound, sent"},      {"aside", "no evidence: muted, dark, encrypted and the like"},
        {"hdr", "DRM with metadata"}, {"zeroed", "DRM, all zeros"},
        {"absent", "partial, none"},  {"damaged", "damaged"},
        {"dead", "no signal"}};
    for (size_t i = 0; i < COUNT_OF(key); i++)
        markup(out, " <i class=\"key %s\"></i>%s", key[i][0], key[i][1]);
    text_puts(out, ".");
    if (summary->character_rate_hz <= 0)
        text_puts(out, " The axis is in millions of characters.");
    if (summary->timeline_cut)
        text_puts(out, " <strong>The picture stops early: it changes too often to keep.</strong>");
    text_puts(out, "</figcaption>\n");
}

void html_timeline(struct text *out, const struct summary *summary,
                   const struct iteration_result *iteration) {
    static const char *const names[TRACK_COUNT] = {"Field", "AVI", "GCP", "DRM"};
    bool has_switch = iteration && iteration->plan.has_switch;
    if (!summary->span_count || !summary->timeline[summary->span_count - 1].end)
        return;
    struct plot plot = {.out = out, .summary = summary, .top = has_switch ? 3 * TEXT_PITCH + 6 : 2};
    plot.bottom = plot.top + (TRACK_COUNT - 1) * ROW_PITCH + BAR_HEIGHT;
    plot.characters = fmax((double)summary->timeline[summary->span_count - 1].end,
                           has_switch ? (double)iteration->switch_window_end : 0);
    text_puts(out, "<h4>Each field and its packets</h4>\n<figure>\n");
    svg_open(out, plot.bottom + AXIS_HEIGHT, "The class of each field, and its AVI, GCP and DRM packets");
    for (enum track track = 0; track < TRACK_COUNT; track++)
        draw_track(&plot, track, false);
    draw_field_edges(&plot);
    for (enum track track = 0; track < TRACK_COUNT; track++) {
        svg_row_name(out, plot.top + track * ROW_PITCH, names[track]);
        draw_track(&plot, track, true);
    }
    draw_axis(&plot);
    if (has_switch)
        draw_switch(&plot, iteration);
    text_puts(out, "</svg>\n");
    caption(out, summary);
    text_puts(out, "</figure>\n");
}
