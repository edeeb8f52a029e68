/* The rules on packets in a stream, on both sides of each limit. The fields are made up, so no decoder runs.
 */
#include "decode/raster.h"
#include "support/packet_streams.h"
#include "support/ranges.h"
#include "support/testing.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define VSIF(tail) "81 01 06 cs 03 0c 00 " tail
#define MODE(...) (&(const struct video_mode)__VA_ARGS__)

static struct packet_rules *rules;
static struct findings findings;
static struct field field; /* the next one; a test may change it */
static struct seen_packet packets[1200];
static double rate_hz;

static void set_mode(const struct video_mode *mode) {
    struct raster raster = raster_of_mode(mode);
    field = (struct field){.number = field.number,
                           .start = field.start,
                           .end = field.start + (uint64_t)(raster.total * raster.total_lines),
                           .whole = true,
                           .hdmi = true,
                           .timing = mode_timing(mode),
                           .has_line_timing = true,
                           .has_field_timing = true,
                           .bits_per_pixel = mode->bits_per_pixel,
                           .raster = raster,
                           .match = {.mode = *mode, .same_size = true, .same_totals = true, .is_cta = true},
                           .packets = packets};
}

/* `rate` is a multiple of the mode's own; 0 for unknown. */
static void begin(const struct video_mode *mode, double rate) {
    rate_hz = mode_character_rate_hz(mode);
    rules = packet_rules_new(rate * rate_hz);
    assert_non_null(rules);
    findings.count = 0;
    field = (struct field){0};
    set_mode(mode);
}

static struct seen_packet *add(struct packet packet, uint64_t delay) {
    struct seen_packet *seen = &packets[field.packet_count++];
    *seen = (struct seen_packet){.packet = packet, .place = PLACE_NOWHERE};
    seen->place.character = (int64_t)(field.start + delay);
    return seen;
}

/* Sends the next field, with these packets too. */
static void send(uint32_t count, const char *one, const char *other) {
    for (; count > 0; count--) {
        if (one)
            add(packet_from_hex(one), 0);
        if (other)
            add(packet_from_hex(other), 32);
        packet_rules_field(rules, &field, &findings);
        uint64_t length = field.end - field.start;
        field.number++;
        field.start += length;
        field.end += length;
        field.packet_count = 0;
    }
}

static const struct finding *finish(const char *id) {
    packet_rules_finish(rules, &findings);
    packet_rules_free(rules);
    for (size_t i = 0; i < findings.count; i++)
        if (strcmp(findings.list[i].rule->id, id) == 0)
            return &findings.list[i];
    return NULL;
}

static const struct finding *needed(const char *id) {
    const struct finding *finding = finish(id);
    if (!finding)
        fail_msg("there is no %s", id);
    return finding;
}

/* At VIC 17: 50 fields a second. */
struct sound {
    uint8_t type, hb1;
    uint32_t packets, acrs; /* in each field */
    uint32_t n, stated_hz;
};

static void send_sound(uint32_t fields, struct sound sound, const char *infoframe) {
    char acr[64];
    uint32_t cts = sound.acrs ? (uint32_t)lround(rate_hz * sound.n / 128 / sound.stated_hz) : 0;
    snprintf(acr, sizeof acr, "01 00 00 00 %02x %02x %02x 00 %02x %02x x4", cts >> 16, cts >> 8 & 0xFF,
             cts & 0xFF, sound.n >> 8, sound.n & 0xFF);
    for (; fields > 0; fields--) {
        for (uint32_t i = 0; i < sound.packets; i++)
            add((struct packet){{sound.type, sound.hb1}, {0}}, (field.end - field.start) * i / sound.packets);
        for (uint32_t i = 0; i < sound.acrs; i++)
            add(packet_from_hex(acr), 0);
        send(1, AVI("11"), infoframe);
    }
}

static const struct sound AT_48K = {PACKET_AUDIO_SAMPLE, 0x0F, 240, 20, 6144, 48000};

TEST(each_kind_of_audio_packet_counts_as_audio) {
    for (uint8_t type = 0; type < 16; type++) {
        begin(MODE(RGB(17, 24)), 1);
        send_sound(2, (struct sound){.type = type, .hb1 = 0x01, .packets = 4}, NULL);
        assert_int_equal(finish("audio.missing") != NULL, in_ranges(type, "2 7-9 11-12 14-15"));
    }
}

TEST(samples_are_counted_for_each_layout_and_each_set_of_subpackets) {
    for (uint8_t hb1 = 0; hb1 < 32; hb1++) {
        uint32_t present = (uint32_t)__builtin_popcount(hb1 & 15), samples = hb1 < 16 ? present : present > 0;
        begin(MODE(RGB(17, 24)), 1);
        send_sound(2,
                   (struct sound){PACKET_AUDIO_SAMPLE, hb1, samples ? 960 / samples : 960, 20, 6144, 47000},
                   AUDIO);
        if (samples)
            assert_contains(needed("acr.sample-rate")->observed, "48.0 kHz");
        else
            assert_null(finish("acr.sample-rate"));
    }
}

TEST(the_limits_on_acr_packets) {
    static const struct {
        uint32_t fields, acrs, n, stated_hz;
        const char *id;
        uint64_t count;
    } cases[] = {{4, 31, 4000, 48000, "acr.n", 1},
                 {4, 31, 4030, 48000, "acr.n", 0},
                 {4, 6, 20850, 48000, "acr.n", 0},
                 {4, 6, 20950, 48000, "acr.n", 1},
                 {4, 10, 6144, 48000, "acr.rate", 0},
                 {4, 9, 6144, 48000, "acr.rate", 1},
                 {1, 1, 16384, 48000, "acr.rate", 0},
                 {1, 1, 14336, 48000, "acr.rate", 1},
                 {32, 20, 6144, 48230, "acr.sample-rate", 0},
                 {32, 20, 6144, 48290, "acr.sample-rate", 1},
                 {33, 20, 6144, 44100, "acr.sample-rate", 2},
                 {64, 20, 6144, 44100, "acr.sample-rate", 2},
                 {1, 0, 0, 0, "acr.missing", 0},
                 {2, 0, 0, 0, "acr.missing", 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        begin(MODE(RGB(17, 24)), 1);
        send_sound(
            cases[i].fields,
            (struct sound){PACKET_AUDIO_SAMPLE, 0x0F, 240, cases[i].acrs, cases[i].n, cases[i].stated_hz},
            AUDIO);
        const struct finding *finding = finish(cases[i].id);
        if ((finding ? finding->count : 0) != cases[i].count)
            fail_msg("case %zu", i);
    }
}

TEST(samples_are_not_counted_across_a_gap_or_a_change) {
    struct sound half = AT_48K;
    half.packets /= 2;
    begin(MODE(RGB(17, 24)), 1);
    send_sound(2, AT_48K, AUDIO);
    field.unkeyed = true;
    send_sound(1, half, AUDIO);
    assert_null(finish("acr.sample-rate"));

    begin(MODE(RGB(17, 24)), 1);
    send_sound(3, AT_48K, AUDIO);
    send_sound(3, (struct sound){PACKET_AUDIO_SAMPLE, 0x0F, 160, 20, 4096, 32000}, AUDIO);
    assert_null(finish("acr.sample-rate"));

    begin(MODE(RGB(17, 24)), 1);
    send(1, AVI("11"), AUDIO " 04");
    send_sound(1, AT_48K, AUDIO " 08");
    assert_contains(needed("audio.sample-rate")->observed, "44.1");
}

TEST(the_avmute_window_is_384_pixels) {
    static const uint32_t cases[][3] = {{24, true, 384}, {36, true, 576}, {24, false, 768}};
    for (size_t i = 0; i < 4 * COUNT_OF(cases); i++) {
        const uint32_t *limits = cases[i / 4];
        begin(MODE(RGB(17, (uint8_t)limits[0])), 1);
        field.match.is_cta = limits[1];
        add(packet_from_hex(i & 2 ? "03 00 00 01 x4" : "03 00 00 10 x4"), limits[2] + i % 2);
        send(1, NULL, NULL);
        assert_int_equal(finish("gcp.avmute-window") != NULL, i % 2);
    }
}

TEST(vic_0_is_wrong_only_on_an_exact_timing) {
    uint32_t *const figures[] = {&field.timing.h_active, &field.timing.h_front,  &field.timing.h_sync,
                                 &field.timing.h_total,  &field.timing.v_active, &field.timing.v_front,
                                 &field.timing.v_sync,   &field.timing.v_total};
    bool *const flags[] = {&field.timing.h_positive, &field.timing.v_positive, &field.timing.interlaced};
    for (size_t i = 0; i < COUNT_OF(figures) + COUNT_OF(flags); i++) {
        begin(MODE(RGB(1, 24)), 1);
        if (i < COUNT_OF(figures))
            ++*figures[i];
        else
            *flags[i - COUNT_OF(figures)] = true;
        send(1, AVI("00"), NULL);
        assert_null(finish("avi.vic-zero"));
    }
    static const double rates[] = {0, 1, 1.1};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        begin(MODE(RGB(1, 24)), rates[i]);
        send(1, AVI("00"), NULL);
        assert_int_equal(finish("avi.vic-zero") != NULL, i < 2);
    }
}

TEST(a_finding_says_what_would_be_right) {
    begin(MODE(RGB(17, 24)), 1);
    send(1, AVI("04"), NULL);
    assert_string_equal(needed("avi.vic")->expected,
                        "a code for 720x576p, 864x625 in all, 50.00 Hz, such as VIC 17");
    begin(MODE(RGB(17, 24)), 0);
    send(1, AVI("04"), NULL);
    assert_string_equal(needed("avi.vic")->expected,
                        "a code for 720x576p, 864x625 in all, or 0 if it has none");
    begin(MODE(RGB(35, 24)), 1);
    send(1, AVI("23 02"), NULL);
    assert_string_equal(needed("avi.pixel-repetition")->expected, "PR = 0 or 1 or 3");
    begin(MODE(RGB(17, 36)), 1);
    add(packet_from_hex("03 00 00 00 16 x4"), 0)->video_before = 1080;
    send(1, NULL, NULL);
    assert_string_equal(needed("gcp.phase")->expected, "PP = 2");
    static const struct video_mode deep[] = {YCBCR_420(97, 48), YCBCR_420(97, 36), RGB(17, 48)};
    for (size_t i = 0; i < COUNT_OF(deep); i++) {
        begin(&deep[i], 1);
        send(1, NULL, NULL);
        assert_int_equal(strstr(needed("gcp.missing")->observed, "Y is wrong") != NULL, i == 0);
    }
    static const char *const coordinates[] = {
        "x0 =", "y0 =", "x1 =", "y1 =", "x2 =", "y2 =", "white x", "white y"};
    for (size_t i = 0; i < COUNT_OF(coordinates); i++) {
        begin(MODE(RGB(17, 24)), 1);
        add(packet_from_hex("87 01 1a"), 0)->packet.body[4 + 2 * i] = 0xFF;
        send(1, NULL, NULL);
        assert_contains(needed("drm.coordinate")->observed, coordinates[i]);
    }
}

enum change { NO_CHANGE, NEW_RASTER, NEW_DEPTH, ODD_FIELD, CUT_SHORT, LOST_LOCK, NO_SIGNAL, CHANGE_COUNT };

TEST(a_wrong_vic_is_forgiven_for_two_fields_on_each_side_of_a_change) {
    for (enum change change = NO_CHANGE; change < CHANGE_COUNT; change++) {
        for (int32_t wrong = -3; wrong <= 3; wrong++) {
            begin(MODE(RGB(17, 24)), 0);
            for (int32_t n = -5; n <= 5; n++) {
                set_mode(MODE(RGB(17, change == NEW_DEPTH && n >= 0 ? 36 : 24)));
                field.format_changed = change == NEW_RASTER && n == 0;
                field.odd = change == ODD_FIELD && n == 0;
                if (change >= CUT_SHORT && n == 0) {
                    field.ended_by = change == CUT_SHORT   ? END_VSYNC
                                     : change == LOST_LOCK ? END_LOCK_LOST
                                                           : END_NO_SIGNAL;
                    field.whole = field.has_field_timing = false;
                }
                send(1, n == wrong ? AVI("04") : AVI("11"), NULL);
            }
            bool forgiven = change != NO_CHANGE && wrong >= -2 && wrong <= (change >= CUT_SHORT ? 2 : 1);
            if ((finish("avi.vic") == NULL) != forgiven)
                fail_msg("change %d, with the wrong VIC in field %d", change, wrong);
        }
    }
}

TEST(a_part_of_a_field_changes_no_depth_and_a_hole_ends_a_count) {
    begin(MODE(RGB(17, 24)), 0);
    send(1, AVI("04"), NULL);
    field.whole = field.has_field_timing = false;
    field.ended_by = END_STREAM;
    field.bits_per_pixel = 36;
    send(1, NULL, NULL);
    needed("avi.vic");

    begin(MODE(RGB(17, 24)), 0);
    send(1, AVI("11"), NULL);
    field.ended_by = END_DATA_LOST;
    send(1, AVI("04"), NULL);
    field.ended_by = END_NO_SIGNAL;
    send(1, NULL, NULL);
    needed("avi.vic");
}

TEST(what_a_vendor_infoframe_claims_against_the_raster) {
    static const struct {
        struct video_mode mode;
        const char *avi, *vsif, *ids;
    } cases[] = {{RGB(95, 24), AVI("5f"), NULL, ""},
                 {RGB(95, 24), AVI("00"), NULL, "vsif.missing"},
                 {RGB(98, 24), AVI("00"), VSIF("20 04"), ""},
                 {RGB(98, 24), AVI("00"), VSIF("20 03"), "vsif.hdmi-vic"},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs 46 d0 00 01 01 00", ""},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs 46 d0 00 40 00", ""},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs 46 d0 00 20 01", ""},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs d8 5d c4 01 00 00", ""},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs d8 5d c4 01 01 00", "vsif.3d-structure"},
                 {RGB(4, 24), AVI("11"), VSIF("40 50"), ""},
                 {RGB(4, 24), AVI("11"), VSIF("40 60"), "avi.vic"},
                 {FRAME_PACKED(4), AVI("04"), VSIF("40 80"), "vsif.3d-structure"},
                 {FRAME_PACKED(4), AVI("04"), VSIF("40 20"), ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        begin(&cases[i].mode, 1);
        send(2, cases[i].avi, cases[i].vsif);
        finish("");
        assert_findings(&findings, cases[i].ids);
    }
}

TEST(a_dump_pairs_an_hdmi_vic_only_if_it_is_the_one_claim) {
    static const char *const cases[][2] = {{VSIF("20 01"), "vsif.avi-vic"},
                                           {VSIF("20 02"), ""},
                                           {VSIF("00"), ""},
                                           {"81 01 05 cs 46 d0 00", "vsif.avi-vic"},
                                           {"85 01 06 cs 03 0c 00 20 02", "vsif.avi-vic"}};
    static struct snapshot snapshot = {.count = 3};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *const hex[] = {AVI("5f"), VSIF("20 01"), cases[i][0]};
        for (size_t k = 0; k < COUNT_OF(hex); k++) {
            snapshot.entries[k].packet = packet_from_hex(hex[k]);
            memset(&snapshot.entries[k].shown, 0xFF, sizeof snapshot.entries[k].shown);
        }
        findings.count = 0;
        packet_rules_snapshot(&snapshot, &findings);
        assert_findings(&findings, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_audio_packet_counts_as_audio),
        cmocka_unit_test(samples_are_counted_for_each_layout_and_each_set_of_subpackets),
        cmocka_unit_test(the_limits_on_acr_packets),
        cmocka_unit_test(samples_are_not_counted_across_a_gap_or_a_change),
        cmocka_unit_test(the_avmute_window_is_384_pixels),
        cmocka_unit_test(vic_0_is_wrong_only_on_an_exact_timing),
        cmocka_unit_test(a_finding_says_what_would_be_right),
        cmocka_unit_test(a_wrong_vic_is_forgiven_for_two_fields_on_each_side_of_a_change),
        cmocka_unit_test(a_part_of_a_field_changes_no_depth_and_a_hole_ends_a_count),
        cmocka_unit_test(what_a_vendor_infoframe_claims_against_the_raster),
        cmocka_unit_test(a_dump_pairs_an_hdmi_vic_only_if_it_is_the_one_claim),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
