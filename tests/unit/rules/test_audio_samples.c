/* What the rules on audio samples must leave alone, and the rarer ways to break them. */
#include "hdmi/audio.h"
#include "support/packet_streams.h"
#include "support/testing.h"

#include <string.h>

static struct findings findings;

static void assert_audio(const char *infoframe, struct audio_sending audio, const char *ids) {
    audio.sample_hz = 48000;
    audio.n = 6144;
    packet_stream_check(&(struct packet_stream){.mode = RGB(2, 24),
                                                .packets = {{.hex = AVI("02")}, {.hex = infoframe}},
                                                .audio = audio},
                        &findings);
    assert_findings(&findings, ids);
}

/* In both samples of a subpacket, keeping their parity. */
static void flip_flag(struct packet *packet, size_t subpacket, uint32_t flag) {
    packet->body[subpacket * SUBPACKET_SIZE + AUDIO_FLAGS_BYTE] ^= (uint8_t)((flag | AUDIO_P) * 0x11);
}

static void mark_invalid(struct packet *packet) {
    for (size_t k = 0; k < SUBPACKET_COUNT; k++)
        flip_flag(packet, k, AUDIO_V);
}

static void compress(struct packet *packet, uint64_t frame) {
    mark_invalid(packet);
    if (frame % STATUS_FRAMES == 0)
        flip_flag(packet, 1, AUDIO_C); /* status bit 1 */
}

static void mute_at_first(struct packet *packet, uint64_t frame) {
    if (frame < 2000)
        mark_invalid(packet);
}

static void flatten(struct packet *packet, uint64_t frame) {
    packet->header[2] |= 0xF;
    memset(packet->body, (uint8_t)frame | 0x11, sizeof packet->body);
}

static void pause_and_restart(struct packet *packet, uint64_t frame) {
    if (frame >= 1000 && frame < 1100)
        packet->header[1] = 0;
    if (frame >= 1000)
        *packet = (struct packet){
            {PACKET_AUDIO_SAMPLE, packet->header[1], (frame - 1100) % STATUS_FRAMES ? 0 : 0x10},
            {[SUBPACKET_SIZE + AUDIO_FLAGS_BYTE] = (frame - 1100) % STATUS_FRAMES == 24 ? 0xCC : 0}};
}

TEST(compressed_muted_and_flat_samples_break_no_rule) {
    assert_audio(AUDIO, (struct audio_sending){.spoil = compress}, "");
    assert_audio(AUDIO, (struct audio_sending){.spoil = mute_at_first}, "");
    assert_audio(AUDIO, (struct audio_sending){.spoil = flatten}, "");
}

TEST(a_new_block_may_start_after_a_pause) {
    assert_audio(AUDIO, (struct audio_sending){.spoil = pause_and_restart}, "");
}

TEST(the_infoframe_may_contradict_the_content_or_the_word_length) {
    assert_audio("84 01 0a cs 11", (struct audio_sending){.spoil = compress},
                 "audio.coding-type audio.status-infoframe");
    assert_contains(findings.list[1].observed, "says not L-PCM");
    assert_audio(AUDIO " 03", (struct audio_sending){0}, "audio.sample-size audio.status-infoframe");
    assert_contains(findings.list[1].observed, "SS says 24 bits, and the channel status 16");
    assert_audio(AUDIO " 01", (struct audio_sending){0}, "audio.sample-size");
}

static void flip_each_bit_once(struct packet *packet, uint64_t frame) {
    uint64_t bit = frame - 1000;
    if (bit < 8 * sizeof packet->body)
        packet->body[bit / 8] ^= (uint8_t)(1U << bit % 8);
}

TEST(parity_covers_every_bit_of_all_eight_channels) {
    assert_audio(AUDIO, (struct audio_sending){.eight_channels = true, .spoil = flip_each_bit_once},
                 "audio.parity");
    assert_int_equal(findings.list[0].count, 8 * PACKET_BODY_SIZE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(compressed_muted_and_flat_samples_break_no_rule),
        cmocka_unit_test(a_new_block_may_start_after_a_pause),
        cmocka_unit_test(the_infoframe_may_contradict_the_content_or_the_word_length),
        cmocka_unit_test(parity_covers_every_bit_of_all_eight_channels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
