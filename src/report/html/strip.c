/* The characters around a place, a column for each: as sent, and below that as expected. */
#include "../packets.h"
#include "hdmi/codes.h"
#include "html.h"

#include <string.h>

enum { LETTERS_TO_TWO_COLUMNS = 7, RULER_PITCH = 4 };

struct half {
    struct text *out;
    const struct strip *strip;
    bool expected;
};

static uint16_t symbol_at(const struct half *half, size_t i) {
    return half->expected ? half->strip->columns[i].expected : half->strip->columns[i].sent;
}

static bool follows_gap(const struct strip *strip, size_t i) {
    return i > 0 && strip->columns[i].offset != strip->columns[i - 1].offset + 1;
}

/* The 10-bit character, as it is without scrambling. */
static struct phrase code_words(uint16_t symbol, uint32_t channel) {
    uint32_t value = token_value(symbol);
    switch (token_kind(symbol)) {
    case TOKEN_CONTROL: return phrase_of("%03X", control_codes[value >> 2 * channel & 3]);
    case TOKEN_VIDEO: return phrase_of(value >> channel & 1 ? "inv" : "\u00b7");
    case TOKEN_VIDEO_GUARD: return phrase_of("%03X", channel == 1 ? GUARD_CODE_55 : GUARD_CODE_AB);
    case TOKEN_ISLAND_GUARD: return phrase_of("%03X", channel ? GUARD_CODE_55 : terc4_codes[value & 0xF]);
    case TOKEN_ISLAND:
    case TOKEN_ISLAND_OR_GUARD: return phrase_of("%03X", terc4_codes[value >> 4 * channel & 0xF]);
    case TOKEN_UNKNOWN: return phrase_of("?");
    case TOKEN_MARK: return phrase_of("%s", symbol == SYMBOL_NOTHING ? "" : "any");
    default: return value >> 10 == channel ? phrase_of("%03X", bits_of(value, 9, 0)) : phrase_of("?");
    }
}

static struct phrase period_words(const struct strip *strip, size_t i, uint16_t symbol) {
    enum shade shade = shade_of_symbol(symbol);
    uint32_t ctl = bits_of(symbol, TOKEN_CTL_SHIFT + 3, TOKEN_CTL_SHIFT);
    int32_t offset = strip->columns[i].offset;
    if (shade == SHADE_PACKET)
        return strip->has_packet && offset >= 0 && offset < PACKET_CHARACTERS
                   ? type_words(strip->sent_packet.header[0])
                   : phrase_of("packet");
    if (token_kind(symbol) != TOKEN_CONTROL)
        return phrase_of("%s", shade == SHADE_GUARD ? "guard" : shade_name(shade));
    struct phrase words = shade == SHADE_CONTROL ? phrase_of("control")
                          : shade == SHADE_PREAMBLE
                              ? phrase_of("%s preamble", ctl == CTL_VIDEO_PREAMBLE ? "video" : "island")
                              : phrase_of("CTL %u%u%u%u", ctl & 1, ctl >> 1 & 1, ctl >> 2 & 1, ctl >> 3);
    return phrase_of("%s%s", words.text, symbol & TOKEN_SCRAMBLED ? ", scrambled" : "");
}

static void period_row(const struct half *half) {
    markup(half->out, "<tr class=\"periods\"><th>%s</th>", half->expected ? "Expected" : "Sent");
    for (size_t i = 0, end = 0; i < STRIP_COLUMNS; i = end) {
        struct phrase words = period_words(half->strip, i, symbol_at(half, i));
        for (end++; end < STRIP_COLUMNS && !follows_gap(half->strip, end) &&
                    strcmp(period_words(half->strip, end, symbol_at(half, end)).text, words.text) == 0;)
            end++;
        text_printf(half->out, "<td colspan=\"%zu\" class=\"s%d%s\"", end - i,
                    shade_of_symbol(symbol_at(half, i)), follows_gap(half->strip, i) ? " gap" : "");
        size_t room = (end - i) * LETTERS_TO_TWO_COLUMNS / 2, brief = strcspn(words.text, ",");
        size_t shown = strlen(words.text) <= room ? strlen(words.text) : brief <= room ? brief : 0;
        markup(half->out, " title=\"%s\">%s</td>", words.text,
               phrase_of("%.*s", (int)shown, words.text).text);
    }
    text_puts(half->out, "</tr>\n");
}

static void open_cell(const struct half *half, size_t i, const char *look, bool differs) {
    const char *gap = follows_gap(half->strip, i) ? " gap" : "", *mark = !differs         ? ""
                                                                         : half->expected ? " right"
                                                                                          : " wrong";
    struct phrase classes = phrase_of("%s%s%s", look, gap, mark);
    markup(half->out, classes.text[0] ? "<td class=\"%s\">" : "<td>%s",
           classes.text + (classes.text[0] == ' '));
}

static void code_row(const struct half *half, uint32_t channel) {
    text_printf(half->out, "<tr><th>ch %u</th>", channel);
    for (size_t i = 0; i < STRIP_COLUMNS; i++) {
        const struct strip_column *column = &half->strip->columns[i];
        struct phrase sent = code_words(column->sent, channel),
                      expected = code_words(column->expected, channel);
        bool rescrambled =
            token_kind(column->sent) == TOKEN_CONTROL && (column->sent ^ column->expected) == TOKEN_SCRAMBLED;
        open_cell(half, i, "", rescrambled || (strcmp(sent.text, expected.text) != 0 && sent.text[0] != '?'));
        markup(half->out, "%s</td>", half->expected ? expected.text : sent.text);
    }
    text_puts(half->out, "</tr>\n");
}

static void sync_row(const struct half *half, uint32_t sync) {
    markup(half->out, "<tr class=\"wave\"><th>%s</th>", sync == TOKEN_HSYNC ? "HSYNC" : "VSYNC");
    for (size_t i = 0; i < STRIP_COLUMNS; i++) {
        const struct strip_column *column = &half->strip->columns[i];
        uint16_t symbol = symbol_at(half, i), before = symbol_at(half, i ? i - 1 : 0);
        bool edge = symbol_has_syncs(before) && ((symbol ^ before) & sync);
        bool differs = symbol_has_syncs(column->sent) && symbol_has_syncs(column->expected) &&
                       ((column->sent ^ column->expected) & sync);
        open_cell(half, i,
                  symbol_has_syncs(symbol)
                      ? phrase_of("%s%s", symbol & sync ? "hi" : "lo", edge ? " turn" : "").text
                      : "",
                  differs);
        text_puts(half->out, "</td>");
    }
    text_puts(half->out, "</tr>\n");
}

static void byte_row(const struct half *half) {
    const struct packet *sent = &half->strip->sent_packet, *expected = &half->strip->expected_packet;
    text_printf(half->out, "<tr><th>bytes</th><td colspan=\"%d\" class=\"bytes\">", STRIP_COLUMNS);
    for (size_t i = 0; i < PACKET_HEADER_SIZE + PACKET_BODY_SIZE; i++) {
        bool in_header = i < PACKET_HEADER_SIZE;
        size_t at = in_header ? i : i - PACKET_HEADER_SIZE;
        uint8_t was = (in_header ? sent->header : sent->body)[at],
                should = (in_header ? expected->header : expected->body)[at];
        text_puts(half->out, !in_header && at % SUBPACKET_SIZE == 0 ? " | " : " ");
        if (was == should)
            text_printf(half->out, "%02x", was);
        else
            text_printf(half->out, "<b class=\"%s\">%02x</b>", half->expected ? "right" : "wrong",
                        half->expected ? should : was);
    }
    text_puts(half->out, "</td></tr>\n");
}

static void draw_half(const struct half *half) {
    period_row(half);
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        code_row(half, channel);
    if (half->strip->has_packet) {
        byte_row(half);
        return;
    }
    sync_row(half, TOKEN_HSYNC);
    sync_row(half, TOKEN_VSYNC);
}

static void ruler(struct text *out, const struct spot *spot) {
    bool in_line = spot->place.position != NOWHERE;
    markup(out, "<tr class=\"ruler\"><th>%s</th>", in_line ? "position" : "offset");
    for (size_t i = 0; i < STRIP_COLUMNS; i++) {
        int32_t offset = spot->strip.columns[i].offset;
        if (offset % RULER_PITCH == 0)
            text_printf(out, "<td%s>%d</td>", offset ? "" : " class=\"here\"",
                        offset + (in_line ? spot->place.position : 0));
        else
            text_puts(out, "<td></td>");
    }
    text_puts(out, "</tr>\n");
}

void html_strip(struct text *out, const struct exhibit *exhibit, const char *id, const char *expected) {
    const struct spot *spot = exhibit_find(exhibit, id);
    if (!spot)
        return;
    text_puts(out, "<div class=\"strip\"><table>\n");
    ruler(out, spot);
    draw_half(&(struct half){out, &spot->strip, false});
    if (spot->strip.mended) {
        draw_half(&(struct half){out, &spot->strip, true});
    } else {
        text_printf(out, "<tr class=\"periods\"><th>Expected</th><td colspan=\"%d\" class=\"words\">",
                    STRIP_COLUMNS);
        markup(out,
               "%s <span class=\"faint\">(the rule gives no one set of characters for this "
               "place)</span></td></tr>\n",
               expected);
    }
    text_puts(out, "</table></div>\n");
}

void html_strip_key(struct text *out, const struct exhibit *exhibit) {
    if (exhibit && exhibit->spot_count)
        text_puts(out, "<p class=\"faint small\">A strip has each channel's 10-bit characters in hex, as "
                       "they are without scrambling. "
                       "A dot is a pixel, <code>inv</code> a pixel with the wrong inversion, and a double "
                       "line a stretch left out. "
                       "What is expected puts right that one fault, and no other.</p>\n");
}
