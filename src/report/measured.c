#include "measured.h"

#include <stdio.h>
#include <string.h>

static void add_fact(struct facts *facts, const char *name, struct phrase value) {
    facts->list[facts->count].name = name;
    facts->list[facts->count++].value = value;
}

static struct phrase nearest_words(const struct summary *summary) {
    struct phrase words = {{0}};
    char name[FORMAT_NAME_SIZE], previous[FORMAT_NAME_SIZE] = "";
    for (size_t i = 0; i < summary->vic_count; i++) {
        if (strcmp(cta_name(summary->vics[i], name), previous) == 0)
            words = phrase_of("%s or %u", words.text, summary->vics[i]);
        else
            words = phrase_of("%s%s%s, VIC %u", words.text, i ? "; " : "", name, summary->vics[i]);
        memcpy(previous, name, sizeof previous);
    }
    if (!summary->match.same_size)
        return phrase_of("%s, but the picture is another size", words.text);
    if (!summary->match.same_totals)
        return phrase_of("%s, but the totals or the rate differ", words.text);
    return words;
}

static struct phrase rate_fact(const struct summary *summary) {
    const struct timing *timing = &summary->timing;
    if (summary->character_rate_hz <= 0)
        return phrase_of("unknown; --rate gives it");
    struct phrase rate = rate_words(summary->character_rate_hz);
    if (!summary->has_field_timing || !timing->h_total || !timing->v_total)
        return rate;
    double frame_characters = (double)timing->h_total * timing->v_total * summary->bits_per_pixel / 24;
    return phrase_of("%s, %.3f fields a second", rate.text,
                     summary->character_rate_hz / frame_characters * (timing->interlaced ? 2 : 1));
}

static struct phrase link_fact(const struct summary *summary) {
    if (summary->unkeyed)
        return phrase_of("HDMI, scrambled; part of it could not be descrambled");
    if (summary->scrambled)
        return phrase_of("HDMI, scrambled");
    return phrase_of(summary->hdmi ? "HDMI, not scrambled" : "DVI: no preambles, guard bands or packets");
}

struct facts facts_of(const struct summary *summary) {
    struct facts facts = {0};
    char name[FORMAT_NAME_SIZE];
    if (summary->is_snapshot) {
        add_fact(&facts, "Signal", phrase_of("a snapshot of packets, which shows no timing or repetition"));
        if (summary->character_rate_hz > 0)
            add_fact(&facts, "Rate",
                     phrase_of("%g Mcsc, as the dump states", summary->character_rate_hz / 1e6));
        return facts;
    }
    bool by_size = summary->character_rate_hz <= 0 && summary->has_field_timing && summary->match.same_totals;
    add_fact(
        &facts, "Signal",
        phrase_of("%s%s", summary_signal_name(summary, name), by_size ? ", going by its size alone" : ""));
    if (summary->has_line_timing && summary->vic_count)
        add_fact(&facts, "Nearest", nearest_words(summary));
    if (summary->has_line_timing || summary->scrambled || summary->unkeyed)
        add_fact(&facts, "Link", link_fact(summary));
    add_fact(&facts, "Rate", rate_fact(summary));
    add_fact(&facts, "Length", length_words(summary));
    char fields[CAUSE_SIZE];
    if (account_total(&summary->account))
        add_fact(&facts, "Fields", phrase_of("%s", account_words(&summary->account, fields)));
    if (summary->sync_losses)
        add_fact(&facts, "Sync lost", count_words(summary->sync_losses, "time"));
    if (summary->data_losses)
        add_fact(&facts, "Data lost",
                 phrase_of("%s in the capture", count_words(summary->data_losses, "hole").text));
    return facts;
}

const char *const timing_headings[TIMING_COLUMNS] = {"active", "front", "sync", "back", "total", "polarity"};

static struct timing_row timing_row(const char *label, const struct timing *timing, bool vertical) {
    const uint32_t across[] = {timing->h_active, timing->h_front, timing->h_sync, timing->h_back,
                               timing->h_total};
    const uint32_t down[] = {timing->v_active, timing->v_front, timing->v_sync, timing->v_back,
                             timing->v_total};
    struct timing_row row = {0};
    snprintf(row.label, sizeof row.label, "%s, %s", vertical ? "lines" : "pixels", label);
    for (size_t i = 0; i < COUNT_OF(across); i++)
        snprintf(row.cells[i], sizeof row.cells[i], "%u%s", vertical ? down[i] : across[i],
                 vertical && timing->interlaced && i == 0 ? "i" : "");
    snprintf(row.cells[TIMING_COLUMNS - 1], sizeof row.cells[0], "%s",
             (vertical ? timing->v_positive : timing->h_positive) ? "positive" : "negative");
    return row;
}

static void add_direction(struct timing_table *table, const struct timing *timing,
                          const struct video_mode *mode, bool vertical) {
    struct timing_row *measured = &table->rows[table->count++];
    *measured = timing_row("measured", timing, vertical);
    if (!cta_format(mode->vic))
        return;
    struct timing format = mode_timing(mode);
    struct timing_row *nominal = &table->rows[table->count++];
    *nominal = timing_row(phrase_of("VIC %u", mode->vic).text, &format, vertical);
    for (size_t i = 0; i < TIMING_COLUMNS; i++) {
        measured->differs[i] = strcmp(measured->cells[i], nominal->cells[i]) != 0;
        table->differs |= measured->differs[i];
    }
}

struct timing_table timing_table_of(const struct summary *summary, const struct video_mode *nominal) {
    struct timing_table table = {0};
    add_direction(&table, &summary->timing, nominal, false);
    if (summary->has_field_timing)
        add_direction(&table, &summary->timing, nominal, true);
    return table;
}
