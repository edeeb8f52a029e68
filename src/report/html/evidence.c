/* An iteration's evidence as tables: the signal, its timing and its packets. */
#include "../measured.h"
#include "../packets.h"
#include "html.h"

enum { MOST_CARDS_OF_A_TYPE = 8 };

void html_signal_facts(struct text *out, const struct summary *summary) {
    struct facts facts = facts_of(summary);
    for (size_t i = 0; i < facts.count; i++)
        html_fact(out, facts.list[i].name, facts.list[i].value.text);
}

static void timing_table(struct text *out, const struct timing_table *table) {
    text_puts(out, "<table>\n<tr><th></th>");
    for (size_t i = 0; i < TIMING_COLUMNS; i++)
        markup(out, "<th>%s</th>", timing_headings[i]);
    text_puts(out, "</tr>\n");
    for (size_t r = 0; r < table->count; r++) {
        const struct timing_row *row = &table->rows[r];
        markup(out, "<tr><td>%s</td>", row->label);
        for (size_t i = 0; i < TIMING_COLUMNS; i++)
            markup(out, row->differs[i] ? "<td class=\"differs\">%s</td>" : "<td>%s</td>", row->cells[i]);
        text_puts(out, "</tr>\n");
    }
    text_puts(out, "</table>\n");
}

void html_timing(struct text *out, const struct summary *summary, const struct video_mode *asked) {
    const struct video_mode *nominal = asked->vic ? asked : &summary->match.mode;
    if (!summary->has_line_timing)
        return;
    markup(out,
           "<div class=\"timing\">\n<h4>Timing <span class=\"faint\">as most lines have it, against the "
           "%s</span></h4>\n",
           asked->vic ? "format asked for" : "nearest format");
    if (cta_format(nominal->vic))
        svg_line_timing(out, &summary->timing, nominal);
    struct timing_table table = timing_table_of(summary, nominal);
    timing_table(out, &table);
    text_puts(out, "</div>\n");
}

static void packet_counts(struct text *out, const struct summary *summary) {
    const char *separator = "<p>";
    for (uint32_t type = 0; type < COUNT_OF(summary->packet_counts); type++) {
        if (!summary->packet_counts[type])
            continue;
        text_puts(out, separator);
        markup(out, "%s: %s", type_words((uint8_t)type).text,
               number_words(summary->packet_counts[type]).text);
        separator = " &middot; ";
    }
    if (separator[0] == '<')
        text_puts(out, "<p>None");
    if (summary->damaged_packets)
        markup(out, " &middot; <strong>damaged: %s</strong>", number_words(summary->damaged_packets).text);
    text_puts(out, "</p>\n");
}

static void packet_card(struct text *out, const struct packet_group *group) {
    markup(out, "<div class=\"packet\"><strong>%s</strong>\n<p class=\"faint\">%s</p>\n<dl>\n",
           group->description.title, occurrence_words(group->count, group->first->first).text);
    html_fact(out, "Varies", group->variation.text);
    for (size_t i = 0; i < group->description.row_count; i++)
        html_fact(out, group->description.rows[i].name, group->description.rows[i].value);
    html_fact(out, "Known bits", group->bits.text);
    markup(out, "</dl>\n<code>%s</code></div>\n",
           packet_hex_words(&group->first->packet, &group->first->shown).text);
}

void html_packets(struct text *out, const struct summary *summary) {
    uint32_t cards[256] = {0};
    uint64_t left_out = summary->packets_unlisted;
    text_puts(out, "<h4>Packets</h4>\n");
    packet_counts(out, summary);
    text_puts(out, "<div class=\"packets\">\n");
    struct packet_group group;
    for (size_t cursor = 0; packet_group_next(summary, &cursor, &group);) {
        if (cards[group.first->packet.header[0]]++ < MOST_CARDS_OF_A_TYPE)
            packet_card(out, &group);
        else
            left_out += group.count;
    }
    text_puts(out, "</div>\n");
    if (left_out)
        markup(
            out,
            "<p>Not shown: %s. <code>hdmicts decode --packets</code> lists all that a capture holds.</p>\n",
            count_words(left_out, "other packet").text);
}
