/* Strips and maps. A strip's expected half is right if it is what the transmitter sends without the fault. */
#include "hdmi/codes.h"
#include "hdmi/packet_fields.h"
#include "media/exhibit.h"
#include "rules/check.h"
#include "support/link.h"
#include "support/testing.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIELD = 1,
    LINE = 8,
    ISLAND = 12,
    PACKET = ISLAND + GUARD_LENGTH,
    GUARD = SMALL_VIDEO_START - GUARD_LENGTH
};

static struct check_result result;

static struct exhibit *exhibit_of(const struct text *tokens, int32_t wanted, size_t span_size) {
    struct token_span all = link_span(tokens);
    struct check *check = check_new(0, NULL, NULL);
    struct exhibitor *exhibitor = exhibitor_new(0, wanted);
    assert_true(check && exhibitor);
    check_feed(check, all);
    check_finish(check, &result);
    check_free(check);
    for (size_t i = 0; i < result.findings.count; i++)
        exhibitor_add(exhibitor, result.findings.list[i].rule->id, result.findings.list[i].first);
    for (size_t at = 0; at < all.count; at += span_size)
        if (!exhibitor_feed(exhibitor,
                            (struct token_span){all.tokens + at,
                                                all.count - at < span_size ? all.count - at : span_size}))
            break;
    struct exhibit *exhibit = exhibitor_finish(exhibitor);
    assert_non_null(exhibit);
    return exhibit;
}

static uint16_t symbol_at(const struct text *tokens, int64_t character) {
    struct token_span span = link_span(tokens);
    uint16_t symbol = SYMBOL_NOTHING;
    for (size_t i = 0; i < span.count && character >= 0; character -= token_characters(span.tokens[i++]))
        symbol = token_kind(span.tokens[i]) == TOKEN_REPEAT ? symbol : span.tokens[i];
    return symbol;
}

/* `clean` is the stream without the fault, and is `ahead` characters ahead at the place. */
static void assert_strip(const struct link *faulty, const struct link *clean, const char *id, int32_t ahead) {
    struct text sent = {0}, expected = {0};
    link_send(faulty, &sent);
    link_send(clean, &expected);
    struct exhibit *exhibit = exhibit_of(&sent, NOWHERE, 1000);
    const struct spot *spot = exhibit_find(exhibit, id);
    if (!spot || !spot->strip.mended)
        fail_msg("%s has no mended strip", id);
    for (const struct strip_column *column = spot->strip.columns;
         column < spot->strip.columns + STRIP_COLUMNS; column++) {
        uint16_t was = symbol_at(&sent, spot->place.character + column->offset);
        uint16_t should = symbol_at(&expected, spot->place.character + ahead + column->offset);
        bool any = token_kind(column->expected) == TOKEN_MARK &&
                   shade_of_symbol(column->expected) == shade_of_symbol(should);
        if ((token_kind(was) != TOKEN_VIDEO && column->sent != was) || (column->expected != should && !any))
            fail_msg("%s at %d: sent %04x for %04x, expected %04x for %04x", id, column->offset, column->sent,
                     was, column->expected, should);
    }
    free(exhibit);
    text_free(&sent);
    text_free(&expected);
}

/* `count` words from `from` on get `code` on one channel, or on all three if that is ALL. */
enum { ALL = CHANNEL_COUNT, INVERTED = 0x400 };
struct edit {
    const char *id;
    uint32_t line, from, count, channel, code;
};

static void apply_edit(struct link_line *line, const void *context) {
    const struct edit *edit = context;
    for (uint32_t i = edit->from;
         line->field == FIELD && line->number == edit->line && i < edit->from + edit->count; i++) {
        uint32_t shift = 10 * edit->channel;
        if (edit->channel == ALL)
            line->words[i] = edit->code;
        else if (edit->code == INVERTED)
            line->words[i] ^= 0x2FFU << shift;
        else
            line->words[i] = (line->words[i] & ~(0x3FFU << shift)) | edit->code << shift;
    }
}

static struct link with_nulls(void) {
    static const struct packet null_packet;
    struct link link = link_small(3);
    link.config.filler = &null_packet;
    link.config.packets_per_line = 1;
    link.config.picture = PICTURE_FLAT;
    return link;
}

TEST(a_link_fault_is_mended_to_what_the_transmitter_sends) {
    const uint32_t idle = control_codes[0], pixel = word_of(0x100, 0x100, 0x100);
    const struct edit edits[] = {
        {"legal-code.control", LINE, 100, 1, 1, 0x000},
        {"legal-code.video", LINE, SMALL_VIDEO_START + 9, 1, 2, 0x155},
        {"legal-code.island", LINE, PACKET + 9, 1, 1, 0x000},
        {"disparity.video", LINE, SMALL_VIDEO_START + 62, 2, 0, INVERTED},
        {"preamble.missing", LINE, GUARD - 8, 8, 1, idle},
        {"preamble.length", LINE, GUARD - 8, 3, 1, idle},
        {"preamble.length", LINE, ISLAND - 8, 1, ALL, word_of(idle, idle, idle)},
        {"preamble.type", LINE, GUARD - 8, 8, 2, control_codes[1]},
        {"preamble.stray", LINE, 100, 8, ALL, word_of(idle, control_codes[1], control_codes[1])},
        {"guard-band.video", LINE, GUARD + 1, 1, ALL, pixel},
        {"guard-band.without-video", 3, 200, 2, ALL, word_of(GUARD_CODE_AB, GUARD_CODE_55, GUARD_CODE_AB)},
        {"guard-band.island-leading", LINE, ISLAND, 2, 0, terc4_codes[0]},
        {"guard-band.island-trailing", LINE, PACKET + 32, 2, 0, terc4_codes[0]},
        {"guard-band.island-trailing", LINE, PACKET + 33, 1, ALL, word_of(idle, idle, idle)},
        {"island.first-character", LINE, PACKET, 1, 0, terc4_codes[8]},
        {"island.later-character", LINE, PACKET + 30, 1, 0, terc4_codes[0]},
        {"ecc.header", LINE, PACKET + 30, 1, 0, terc4_codes[0xC]},
        {"ecc.subpacket", LINE, PACKET + 30, 1, 2, terc4_codes[4]},
        {"sync.hsync-glitch", LINE, 100, 2, 0, control_codes[1]},
        {"sync.vsync-glitch", LINE, 100, 1, 0, control_codes[2]},
    };
    struct link clean = with_nulls(), faulty = clean;
    faulty.edit = apply_edit;
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        faulty.context = &edits[i];
        assert_strip(&faulty, &clean, edits[i].id, 0);
    }
}

static void cut_island_short(struct link_line *line, const void *context) {
    (void)context;
    if (line->field == FIELD && line->number == LINE)
        memmove(line->words + PACKET + 29, line->words + PACKET + 32, 10 * sizeof *line->words);
}

TEST(a_short_island_is_made_up_to_a_packet) {
    struct link clean = with_nulls(), faulty = clean;
    faulty.edit = cut_island_short;
    assert_strip(&faulty, &clean, "island.length", 0);
}

static void unmark_island(struct link_line *line, const void *context) {
    (void)context;
    for (uint32_t i = 0; line->field == FIELD && line->number == LINE && i < PACKET; i++)
        line->words[i] =
            i < ISLAND ? line->words[0] : word_of(terc4_codes[0xC], terc4_codes[1], terc4_codes[1]);
}

TEST(an_island_that_read_as_video_gets_its_preamble_and_guard_band) {
    struct link clean = with_nulls(), faulty = clean;
    faulty.edit = unmark_island;
    assert_strip(&faulty, &clean, "preamble.missing", 0);
    assert_strip(&faulty, &clean, "guard-band.island-leading", 0);
}

static void assert_packet_strip(struct packet wrong, struct packet right, const char *id) {
    struct link clean = link_small(3), faulty = clean;
    clean.config.field_packets = &right;
    faulty.config.field_packets = &wrong;
    clean.config.field_packet_count = faulty.config.field_packet_count = 1;
    assert_strip(&faulty, &clean, id, 0);
}

TEST(a_packet_is_mended_with_its_checksum_and_parity) {
    struct packet right = {{PACKET_AUDIO_INFOFRAME, 1, 10}, {[1] = 1}}, gcp = {.header = {PACKET_GCP}};
    infoframe_set_checksum(&right);
    struct packet wrong = right;
    wrong.body[0]++;
    assert_packet_strip(wrong, right, "checksum.audio");
    packet_put(&wrong, AUDIO_CT, 1);
    infoframe_set_checksum(&wrong);
    assert_packet_strip(wrong, right, "audio.coding-type");
    wrong = right;
    wrong.header[1] = 2;
    assert_packet_strip(wrong, right, "audio.version");
    wrong = gcp;
    wrong.body[20] = 1;
    assert_packet_strip(wrong, gcp, "gcp.subpackets");
}

/* A line of link_send starts at its front porch, and a place is a leading HSYNC edge. */
TEST(a_timing_fault_moves_its_edge) {
    static const struct {
        const char *id;
        int32_t active, front, sync, back;
    } faults[] = {{"timing.h-sync", 0, 0, 3, -3},  {"timing.h-sync", 0, 0, -40, 40},
                  {"timing.h-back", 0, -2, 0, 2},  {"timing.h-back", 0, 5, 0, -5},
                  {"timing.h-active", 4, 0, 0, 0}, {"timing.h-active", -4, 0, 0, 0},
                  {"timing.h-front", 0, 2, 0, 0}};
    struct link clean = {
        .config = transmitter_config_for(&(struct video_mode){.vic = 1, .bits_per_pixel = 24}), .fields = 1};
    clean.config.lead_lines = 1;
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        struct link faulty = clean;
        struct timing *timing = &faulty.config.timing;
        int32_t longer = faults[i].active + faults[i].front + faults[i].sync + faults[i].back;
        timing->h_active += (uint32_t)faults[i].active;
        timing->h_front += (uint32_t)faults[i].front;
        timing->h_sync += (uint32_t)faults[i].sync;
        timing->h_back += (uint32_t)faults[i].back;
        timing->h_total += (uint32_t)longer;
        assert_strip(&faulty, &clean, faults[i].id,
                     -faults[i].front - longer * (int32_t)(1 + timing->v_sync + timing->v_back));
    }
    struct link inverted = clean;
    inverted.config.timing.h_positive = true;
    assert_strip(&inverted, &clean, "timing.h-polarity", 0);
}

static enum shade shade_at(const struct exhibit *exhibit, double line, double position) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_memory(&image, exhibit->png, exhibit->png_size));
    assert_true(image.width == MAP_WIDTH && image.height == exhibit->map.height);
    image.format = PNG_FORMAT_ABGR;
    uint8_t *dots = malloc(4 * (size_t)image.width * image.height);
    assert_true(dots && png_image_finish_read(&image, NULL, dots, 0, NULL));
    size_t y = (size_t)map_axis_at(&exhibit->map.down, line + 0.5),
           x = (size_t)map_axis_at(&exhibit->map.across, position + 0.5);
    uint32_t colour = load_le32(dots + 4 * (y * MAP_WIDTH + x));
    free(dots);
    enum shade shade = SHADE_NOTHING;
    while (shade < SHADE_COUNT && shade_colour(shade) != colour)
        shade++;
    return shade;
}

TEST(the_map_has_each_thing_in_its_place_however_the_stream_is_split) {
    enum { FRONT = 20 };
    struct packet avi = link_avi(0, ENCODING_RGB);
    struct link link = with_nulls();
    struct text tokens = {0};
    link.config.field_packets = &avi;
    link.config.field_packet_count = 1;
    link.edit = apply_edit;
    link.context = &(struct edit){"", LINE, 100, 1, 1, 0x000};
    link_send(&link, &tokens);
    struct exhibit *exhibit = exhibit_of(&tokens, NOWHERE, 1),
                   *other = exhibit_of(&tokens, NOWHERE, SIZE_MAX / 2);
    assert_int_equal(exhibit->png_size, other->png_size);
    assert_memory_equal(exhibit->png, other->png, other->png_size);
    assert_true(exhibit->map.field == FIELD && exhibit->map.whole && exhibit->map.down.length == 20);
    assert_true(exhibit->spots[0].line == LINE && exhibit->spots[0].position == 100 - FRONT);
    assert_int_equal(shade_at(exhibit, LINE, 100 - FRONT), SHADE_ILLEGAL);
    assert_int_equal(shade_at(exhibit, LINE, 101 - FRONT), SHADE_CONTROL);
    assert_int_equal(shade_at(exhibit, 0, 1), SHADE_BOTH_SYNCS);
    assert_int_equal(shade_at(exhibit, 0, PACKET), SHADE_AVI);
    assert_int_equal(shade_at(exhibit, 1, 100), SHADE_VSYNC);
    assert_int_equal(shade_at(exhibit, LINE, 1), SHADE_NULL);
    assert_int_equal(shade_at(exhibit, LINE, GUARD - FRONT - 1), SHADE_PREAMBLE);
    assert_int_equal(shade_at(exhibit, LINE, GUARD - FRONT + 1), SHADE_GUARD);
    assert_int_equal(shade_at(exhibit, LINE, GUARD - FRONT + 2), SHADE_VIDEO);
    free(other);
    other = exhibit_of(&tokens, 2, 1000);
    assert_int_equal(other->map.field, 2);
    assert_int_equal(shade_at(other, LINE, 100 - FRONT), SHADE_CONTROL);
    free(other);
    free(exhibit);
    text_free(&tokens);
}

static void spoil_before_vsync(struct link_line *line, const void *context) {
    (void)context;
    if (line->field == -1 && line->number == 17)
        line->words[100] &= ~0x3FFU;
}

TEST(a_place_before_the_first_vsync_is_counted_back_onto_the_map) {
    struct link link = with_nulls();
    struct text tokens = {0};
    link.edit = spoil_before_vsync;
    link_send(&link, &tokens);
    struct exhibit *exhibit = exhibit_of(&tokens, NOWHERE, 1000);
    const struct spot *spot = exhibit_find(exhibit, "legal-code.control");
    assert_non_null(spot);
    assert_int_equal(spot->place.line, NOWHERE);
    assert_int_equal(spot->line, 17);
    free(exhibit);
    text_free(&tokens);
}

/* Copies stretches of a line over others, and spoils a few words. */
static void mangle(struct link_line *line, const void *context) {
    uint64_t *seed = *(uint64_t *const *)context;
    while (random_below(seed, 8) == 0) {
        uint32_t count = 1 + random_below(seed, random_below(seed, 2) ? 4 : 200),
                 room = (uint32_t)line->count - count;
        uint32_t to = random_below(seed, room), from = random_below(seed, room);
        memmove(line->words + to, line->words + from, count * sizeof *line->words);
        line->words[from] ^= random_below(seed, 4) ? 0 : random_next(seed) >> 2;
    }
}

TEST(every_finding_of_a_mangled_stream_has_a_strip_of_what_was_sent) {
    uint64_t seed = 1, *shared = &seed;
    for (uint32_t round = 0; round < 24; round++) {
        struct link link = with_nulls();
        struct text tokens = {0};
        link.config.scrambled = round % 4 == 0;
        link.edit = mangle;
        link.context = (const void *)&shared;
        link_send(&link, &tokens);
        struct exhibit *exhibit = exhibit_of(&tokens, NOWHERE, 1 + random_below(&seed, 3000));
        assert_true(exhibit->spot_count > 0 && exhibit->spot_count == result.findings.count);
        for (const struct spot *spot = exhibit->spots; spot < exhibit->spots + exhibit->spot_count; spot++) {
            const struct strip_column *column = &spot->strip.columns[random_below(&seed, STRIP_COLUMNS)];
            uint16_t sent = symbol_at(&tokens, spot->place.character + column->offset);
            if (token_kind(sent) == TOKEN_CONTROL || token_kind(sent) == TOKEN_ISLAND)
                assert_int_equal(column->sent, sent);
        }
        free(exhibit);
        text_free(&tokens);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_link_fault_is_mended_to_what_the_transmitter_sends),
        cmocka_unit_test(a_short_island_is_made_up_to_a_packet),
        cmocka_unit_test(an_island_that_read_as_video_gets_its_preamble_and_guard_band),
        cmocka_unit_test(a_packet_is_mended_with_its_checksum_and_parity),
        cmocka_unit_test(a_timing_fault_moves_its_edge),
        cmocka_unit_test(the_map_has_each_thing_in_its_place_however_the_stream_is_split),
        cmocka_unit_test(a_place_before_the_first_vsync_is_counted_back_onto_the_map),
        cmocka_unit_test(every_finding_of_a_mangled_stream_has_a_strip_of_what_was_sent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
