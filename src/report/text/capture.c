/* The terminal reports of `decode` and `check`. */
#include "../capture_outcome.h"
#include "../measured.h"
#include "../media_words.h"
#include "../outcome.h"
#include "../packets.h"
#include "detail.h"

#include <string.h>

enum { INDENT = 2, FACT_COLUMN = 11, TIMING_LABEL_WIDTH = 20, TIMING_CELL_WIDTH = 8 };

static void heading(struct text *out, struct text_style style, const char *words) {
    text_puts(out, "\n");
    terminal_paint(out, style, INK_BOLD, words);
    text_puts(out, "\n");
}

static void overview(const struct capture_result *capture, struct text_style style, struct text *out) {
    struct facts facts = facts_of(&capture->seen.summary);
    char order[CONTROL_ORDER_NAME_SIZE];
    if (capture->simulated) {
        terminal_notice(out, style, "SIMULATED", SIMULATED_NOTICE);
        text_puts(out, "\n");
    }
    terminal_row(out, style, 0, "File", FACT_COLUMN, capture->file);
    terminal_row(out, style, 0, "Kind", FACT_COLUMN, capture->kind);
    terminal_row(out, style, 0, "Wires", FACT_COLUMN, capture->signals);
    for (size_t i = 0; i < facts.count; i++)
        terminal_row(out, style, 0, facts.list[i].name, FACT_COLUMN, facts.list[i].value.text);
    if (capture->has_control_order)
        terminal_row(out, style, 0, "Bit order", FACT_COLUMN,
                     phrase_of("found in scrambled control characters: %s",
                               control_order_name(&capture->control_order, order))
                         .text);
    struct error note;
    for (const char *notes = capture->notes; notes_next(&notes, &note);)
        terminal_row(out, style, 0, "Note", FACT_COLUMN, note.message);
}

static void trouble(const struct capture_result *capture, struct text_style style, struct text *out) {
    if (!capture->trouble.message[0])
        return;
    text_puts(out, "\n");
    terminal_notice(out, style, "INCOMPLETE", "The input broke off, and this covers only what came before.");
}

static void timing(const struct summary *summary, struct text_style style, struct text *out) {
    struct timing_table table = timing_table_of(summary, &summary->match.mode);
    text_puts(out, "\n");
    terminal_paint(out, style, INK_BOLD, "Timing");
    terminal_tab(out, TIMING_LABEL_WIDTH);
    for (size_t i = 0; i < TIMING_COLUMNS; i++)
        text_printf(out, "%s%*s", i ? " " : "", TIMING_CELL_WIDTH, timing_headings[i]);
    for (size_t r = 0; r < table.count; r++) {
        const struct timing_row *row = &table.rows[r];
        text_printf(out, "\n%*s%s", INDENT, "", row->label);
        for (size_t i = 0; i < TIMING_COLUMNS; i++) {
            size_t end = TIMING_LABEL_WIDTH + i * (TIMING_CELL_WIDTH + 1) + TIMING_CELL_WIDTH;
            terminal_tab(out, end - strlen(row->cells[i]));
            terminal_paint(out, style, row->differs[i] ? INK_YELLOW : INK_PLAIN,
                           phrase_of("%s%s", row->cells[i], row->differs[i] ? "*" : "").text);
        }
    }
    text_puts(out, table.differs ? "\n  * differs from the CTA format\n" : "\n");
    if (!summary->has_field_timing)
        text_puts(out, "  There is no whole field, so no vertical timing.\n");
}

static void packet_counts(const struct capture_result *capture, struct text_style style, struct text *out) {
    const struct summary *summary = &capture->seen.summary;
    heading(out, style, "Packets");
    size_t before = out->size;
    for (uint32_t type = 0; type < COUNT_OF(summary->packet_counts); type++)
        if (summary->packet_counts[type] || capture->not_sent[type])
            text_printf(out, "  %11s  0x%02x  %s\n",
                        summary->packet_counts[type] ? number_words(summary->packet_counts[type]).text
                                                     : "not sent",
                        type, type_words((uint8_t)type).text);
    if (summary->damaged_packets)
        text_printf(out, "  %11s  damaged%s\n", number_words(summary->damaged_packets).text,
                    summary->is_snapshot ? "" : ", so not described below; --packets lists them");
    if (out->size == before)
        text_puts(out, "  none\n");
}

static size_t value_column(const struct packet_description *description) {
    size_t width = strlen("Known bits");
    for (size_t i = 0; i < description->row_count; i++)
        if (strlen(description->rows[i].name) > width)
            width = strlen(description->rows[i].name);
    return INDENT + width + 2;
}

static void described_rows(const struct packet_description *description, struct text_style style,
                           struct text *out) {
    for (size_t i = 0; i < description->row_count; i++)
        terminal_row(out, style, INDENT, description->rows[i].name, value_column(description),
                     description->rows[i].value);
}

static void packet_group(const struct packet_group *group, struct text_style style, struct text *out) {
    const struct packet_description *description = &group->description;
    size_t column = value_column(description);
    heading(out, style, description->title);
    terminal_row(out, style, INDENT, "Seen", column,
                 occurrence_words(group->count, group->first->first).text);
    terminal_row(out, style, INDENT, "Varies", column, group->variation.text);
    described_rows(description, style, out);
    terminal_row(out, style, INDENT, "Bytes", column,
                 packet_hex_words(&group->first->packet, &group->first->shown).text);
    terminal_row(out, style, INDENT, "Known bits", column, group->bits.text);
}

static void sound(const struct capture_media *media, struct text_style style, struct text *out) {
    struct packet_description description;
    sound_describe(media, &description);
    heading(out, style, description.title);
    described_rows(&description, style, out);
    if (!media->sound.has_status)
        return;
    status_describe(&media->sound.status, &description);
    heading(out, style, description.title);
    described_rows(&description, style, out);
}

static void written_file(const char *label, const char *path, struct phrase words, struct text_style style,
                         struct text *out) {
    struct text row = {0};
    text_printf(&row, "%s: %s", path, words.text);
    terminal_row(out, style, INDENT, label, FACT_COLUMN, text_string(&row));
    out->failed |= row.failed;
    text_free(&row);
}

static void written_files(const struct capture_media *media, struct text_style style, struct text *out) {
    if (media->picture_file || media->map_file || media->audio_file)
        heading(out, style, "Written");
    if (media->picture_file)
        written_file("Picture", media->picture_file, frame_words(&media->frame), style, out);
    if (media->map_file)
        written_file("Map", media->map_file, map_words(&media->exhibit->map), style, out);
    if (media->audio_file)
        written_file("Audio", media->audio_file,
                     phrase_of("%u channels of 24 bits at %g kHz", media->sound_format.channels,
                               media->sound_format.rate_hz / 1000.0),
                     style, out);
}

void report_decode_text(const struct capture_result *capture, const struct packet_listing *listing,
                        struct text_style style, struct text *out) {
    const struct summary *summary = &capture->seen.summary;
    if (listing && listing->count)
        text_puts(out, "\n");
    overview(capture, style, out);
    if (summary->has_line_timing)
        timing(summary, style, out);
    if (!capture_no_signal(capture))
        packet_counts(capture, style, out);
    struct packet_group group;
    for (size_t cursor = 0; packet_group_next(summary, &cursor, &group);)
        packet_group(&group, style, out);
    if (summary->packets_unlisted)
        text_printf(out, "\nThere was no room to describe %s; --packets lists them all.\n",
                    count_words(summary->packets_unlisted, "other packet").text);
    if (capture->media.sound.frames)
        sound(&capture->media, style, out);
    written_files(&capture->media, style, out);
    trouble(capture, style, out);
}

static void check_result(const struct capture_result *capture, struct text_style style, struct text *out) {
    const struct findings *findings = &capture->seen.findings;
    size_t counted = findings_not_ignored(findings), ignored = findings->count - counted;
    enum verdict verdict = capture_verdict(capture);
    text_puts(out, "\nResult: ");
    terminal_paint(out, style, verdict_ink(verdict),
                   verdict == VERDICT_FAIL    ? count_words(counted, "finding").text
                   : verdict == VERDICT_ERROR ? "cannot judge"
                                              : "no findings");
    if (ignored)
        text_printf(out, ", besides %zu ignored", ignored);
    if (verdict == VERDICT_PASS && blind_spots_of(capture).count)
        text_puts(out, ", in what could be checked");
    text_puts(out, capture->simulated ? " (simulated)\n" : "\n");
}

void report_check_text(const struct capture_result *capture, struct text_style style, struct text *out) {
    const struct findings *findings = &capture->seen.findings;
    struct blind_spots spots = blind_spots_of(capture);
    overview(capture, style, out);
    if (findings_not_ignored(findings))
        heading(out, style, "Findings");
    detail_findings(out, style, INDENT, "", findings, false);
    if (findings->count > findings_not_ignored(findings))
        heading(out, style, "Ignored findings");
    detail_findings(out, style, INDENT, "", findings, true);
    if (spots.count)
        heading(out, style, "Not checked");
    for (size_t i = 0; i < spots.count; i++)
        terminal_row(out, style, INDENT, "-", 2 * INDENT, spots.list[i]);
    if (capture->seen.doubt[0]) {
        heading(out, style, "In doubt");
        terminal_row(out, style, INDENT, "-", 2 * INDENT, capture->seen.doubt);
    }
    trouble(capture, style, out);
    check_result(capture, style, out);
}

void report_rules_text(struct text_style style, struct text *out) {
    for (size_t i = 0; rule_at(i); i++) {
        terminal_paint(out, style, INK_BOLD, rule_at(i)->id);
        text_puts(out, "\n    ");
        terminal_wrap(out, "%s (%s)", rule_at(i)->message, rule_at(i)->source);
    }
}
