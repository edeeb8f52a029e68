/* The rules on audio and its clock, on both sides of each limit. */
#include "hdmi/audio.h"
#include "hdmi/codes.h"
#include "support/made_fields.h"
#include "support/ranges.h"
#include "support/testing.h"

#include <math.h>
#include <stdio.h>

/* At VIC 17: 50 fields a second. */
struct sound {
    uint8_t type, hb1;
    uint32_t packets, acrs; /* in each field */
    uint32_t n, stated_hz;
};

static void send_sound(uint32_t fields, struct sound sound, const char *infoframe) {
    char acr[64];
    uint32_t cts = sound.acrs ? (uint32_t)lround(27e6 * sound.n / 128 / sound.stated_hz) : 0;
    snprintf(acr, sizeof acr, "01 00 00 00 %02x %02x %02x 00 %02x %02x x4", cts >> 16, cts >> 8 & 0xFF,
             cts & 0xFF, sound.n >> 8, sound.n & 0xFF);
    for (; fields > 0; fields--) {
        for (uint32_t i = 0; i < sound.packets; i++)
            made_add((struct packet){{sound.type, sound.hb1}, {0}},
                     (made_field.end - made_field.start) * i / sound.packets);
        for (uint32_t i = 0; i < sound.acrs; i++)
            made_add(packet_from_hex(acr), 0);
        made_send(1, AVI("11"), infoframe);
    }
}

static const struct sound AT_48K = {PACKET_AUDIO_SAMPLE, 0x0F, 240, 20, 6144, 48000};

TEST(each_kind_of_audio_packet_counts_as_audio) {
    for (uint8_t type = 0; type < 16; type++) {
        made_begin(MODE(RGB(17, 24)), 1);
        send_sound(2, (struct sound){.type = type, .hb1 = 0x01, .packets = 4}, NULL);
        assert_int_equal(made_finish("audio.missing") != NULL, in_ranges(type, "2 7-9 11-12 14-15"));
    }
}

TEST(samples_are_counted_for_each_layout_and_each_set_of_subpackets) {
    for (uint8_t hb1 = 0; hb1 < 32; hb1++) {
        uint32_t present = (uint32_t)__builtin_popcount(hb1 & 15), samples = hb1 < 16 ? present : present > 0;
        made_begin(MODE(RGB(17, 24)), 1);
        send_sound(2,
                   (struct sound){PACKET_AUDIO_SAMPLE, hb1, samples ? 960 / samples : 960, 20, 6144, 47000},
                   AUDIO);
        if (samples)
            assert_contains(made_needed("acr.sample-rate")->observed, "48.0 kHz");
        else
            assert_null(made_finish("acr.sample-rate"));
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
        made_begin(MODE(RGB(17, 24)), 1);
        send_sound(
            cases[i].fields,
            (struct sound){PACKET_AUDIO_SAMPLE, 0x0F, 240, cases[i].acrs, cases[i].n, cases[i].stated_hz},
            AUDIO);
        const struct finding *finding = made_finish(cases[i].id);
        if ((finding ? finding->count : 0) != cases[i].count)
            fail_msg("case %zu", i);
    }
}

TEST(samples_are_not_counted_across_a_gap_or_a_change) {
    struct sound half = AT_48K;
    half.packets /= 2;
    made_begin(MODE(RGB(17, 24)), 1);
    send_sound(2, AT_48K, AUDIO);
    made_field.unkeyed = true;
    send_sound(1, half, AUDIO);
    assert_null(made_finish("acr.sample-rate"));

    made_begin(MODE(RGB(17, 24)), 1);
    send_sound(3, AT_48K, AUDIO);
    send_sound(3, (struct sound){PACKET_AUDIO_SAMPLE, 0x0F, 160, 20, 4096, 32000}, AUDIO);
    assert_null(made_finish("acr.sample-rate"));

    made_begin(MODE(RGB(17, 24)), 1);
    made_send(1, AVI("11"), AUDIO " 04");
    send_sound(1, AT_48K, AUDIO " 08");
    assert_contains(made_needed("audio.sample-rate")->observed, "44.1");
}

TEST(one_field_may_lack_the_audio_infoframe) {
    made_begin(MODE(RGB(17, 24)), 1);
    send_sound(1, AT_48K, NULL);
    assert_null(made_finish("audio.missing"));
}

/* Silence at 48 kHz, 960 frames to a field. */
struct samples {
    uint64_t status;  /* its first 40 bits */
    uint32_t block;   /* frames from one B to the next; 0 for 192 */
    uint32_t invalid; /* V = 1 before this frame */
    uint32_t odd[2];  /* samples, two to a frame, with wrong parity; 0 for none */
};

static void send_samples(uint32_t fields, struct samples samples, const char *infoframe) {
    uint32_t block = samples.block ? samples.block : STATUS_FRAMES;
    for (uint32_t frame = 0; frame < 960 * fields; frame += SUBPACKET_COUNT) {
        struct packet packet = {{PACKET_AUDIO_SAMPLE, 0x0F}, {0}};
        for (uint32_t k = 0; k < SUBPACKET_COUNT; k++) {
            uint32_t n = frame + k, bit = n % block;
            bool c = bit < 40 && (samples.status >> bit & 1), v = n < samples.invalid;
            uint32_t flags = 0x11U * ((c ? AUDIO_C : 0U) | (v ? AUDIO_V : 0U) | (c != v ? AUDIO_P : 0U));
            for (size_t i = 0; i < COUNT_OF(samples.odd); i++)
                flags ^= samples.odd[i] && samples.odd[i] / 2 == n
                             ? (uint32_t)AUDIO_P << samples.odd[i] % 2 * 4
                             : 0;
            packet.body[k * SUBPACKET_SIZE + AUDIO_FLAGS_BYTE] = (uint8_t)flags;
            packet.header[2] |= (uint8_t)((bit == 0) << (4 + k));
        }
        made_add(packet, frame % 960 * 540000ULL / 960);
        if (frame % 960 == 956)
            made_send(1, AVI("11"), infoframe);
    }
}

#define STATUS_48K (2ULL << 24)
#define STATUS_16_BITS (2ULL << 32)
#define STATUS_NOT_PCM 2ULL

TEST(the_limits_on_samples) {
    static const struct {
        struct samples samples;
        const char *infoframe, *id, *observed; /* NULL if there is to be no such finding */
    } cases[] = {
        {{.status = STATUS_48K}, AUDIO, "audio.block-start", NULL},
        {{.status = STATUS_48K, .block = 191}, AUDIO, "audio.block-start", "again after 191"},
        {{.status = STATUS_48K, .block = 96}, AUDIO, "audio.block-start", "again after 96"},
        {{.status = STATUS_48K, .block = 193}, AUDIO, "audio.block-start", "B = 0 on 192"},
        {{.status = STATUS_48K}, AUDIO, "audio.status-rate", NULL},
        {{.status = 3ULL << 24}, AUDIO, "audio.status-rate", "32 kHz"},
        {{.status = 1ULL << 24}, AUDIO, "audio.status-rate", NULL},
        {{.invalid = 2880}, AUDIO, "audio.invalid", "all 2880 frames"},
        {{.invalid = 2879}, AUDIO, "audio.invalid", NULL},
        {{.status = STATUS_NOT_PCM, .invalid = 2880}, AUDIO, "audio.invalid", NULL},
        {{.block = 9999, .invalid = 2880}, AUDIO, "audio.invalid", "all 2880 frames"},
        {{.status = STATUS_48K}, AUDIO " 08", "audio.status-infoframe", "SF says 44.1"},
        {{.status = STATUS_48K}, NULL, "audio.status-infoframe", NULL},
        {{.status = STATUS_48K, .block = 191}, AUDIO " 0c", "audio.status-infoframe", NULL},
        {{.status = STATUS_16_BITS}, AUDIO " 02", "audio.status-infoframe", "SS says 20"},
        {{.status = STATUS_16_BITS | STATUS_NOT_PCM}, AUDIO " 0e", "audio.status-infoframe", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        made_begin(MODE(RGB(17, 24)), 1);
        send_samples(3, cases[i].samples, cases[i].infoframe);
        const struct finding *finding = made_finish(cases[i].id);
        if ((finding != NULL) != (cases[i].observed != NULL))
            fail_msg("case %zu", i);
        assert_contains(finding ? finding->observed : "", finding ? cases[i].observed : "");
    }
}

TEST(wrong_parity_is_counted_and_the_first_is_placed) {
    for (uint32_t sample = 0; sample < 8; sample++) {
        char words[48];
        made_begin(MODE(RGB(17, 24)), 1);
        send_samples(1, (struct samples){.odd = {800 + sample, 901}}, AUDIO);
        const struct finding *finding = made_needed("audio.parity");
        snprintf(words, sizeof words, "%s sample of subpacket %u", sample % 2 ? "second" : "first",
                 sample / 2);
        assert_contains(finding->observed, words);
        assert_int_equal(finding->count, 2);
        assert_int_equal(finding->first.remedy.mask, AUDIO_P << sample % 2 * 4);
    }
}

TEST(an_acr_packet_without_a_cts_leaves_the_others_to_be_judged) {
    made_begin(MODE(RGB(17, 24)), 1);
    for (uint32_t n = 0; n < 4; n++) {
        made_add(packet_from_hex("01 00 00 00 00 00 00 00 18 00 x4"), 0);
        send_sound(1, (struct sound){PACKET_AUDIO_SAMPLE, 0x0F, 240, 20, 6144, 44100}, AUDIO);
    }
    assert_contains(made_needed("acr.sample-rate")->expected, "44.1");
}

TEST(one_infoframe_may_contradict_the_channel_status) {
    for (uint32_t fields = 1; fields <= 2; fields++) {
        made_begin(MODE(RGB(17, 24)), 1);
        send_samples(fields, (struct samples){.status = STATUS_48K}, AUDIO " 08");
        assert_int_equal(made_finish("audio.status-infoframe") != NULL, fields == 2);
    }
}

TEST(a_damaged_packet_of_another_type_does_not_end_a_block) {
    made_begin(MODE(RGB(17, 24)), 1);
    for (uint32_t frame = 0; frame < 960; frame += SUBPACKET_COUNT) {
        uint64_t delay = frame * 540000ULL / 960;
        made_add((struct packet){{PACKET_AUDIO_SAMPLE, 0x0F, frame % 96 ? 0 : 0x10}, {0}}, delay);
        made_add(packet_from_hex(AVI("11")), delay + PACKET_CHARACTERS)->damaged = 1;
    }
    made_send(1, NULL, NULL);
    assert_contains(made_needed("audio.block-start")->observed, "again after 96");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_audio_packet_counts_as_audio),
        cmocka_unit_test(samples_are_counted_for_each_layout_and_each_set_of_subpackets),
        cmocka_unit_test(the_limits_on_acr_packets),
        cmocka_unit_test(samples_are_not_counted_across_a_gap_or_a_change),
        cmocka_unit_test(one_field_may_lack_the_audio_infoframe),
        cmocka_unit_test(the_limits_on_samples),
        cmocka_unit_test(wrong_parity_is_counted_and_the_first_is_placed),
        cmocka_unit_test(an_acr_packet_without_a_cts_leaves_the_others_to_be_judged),
        cmocka_unit_test(one_infoframe_may_contradict_the_channel_status),
        cmocka_unit_test(a_damaged_packet_of_another_type_does_not_end_a_block),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
