/* The Audio InfoFrame (CTA-861) and the Audio Clock Regeneration packet (HDMI 1.4 5.3.3). */
#include "describe_rows.h"

/* Up to 0x1f, bit 0 adds LFE, bit 1 adds FC, and bits 4-2 choose the rest. */
static void describe_speakers(struct describer *describer) {
    static const char *const rest[] = {
        "", " RC", " RL RR", " RL RR RC", " RL RR RLC RRC", " FLC FRC", " RC FLC FRC", " RL RR FLC FRC"};
    const char *name = "Speakers (CA)";
    uint32_t code = packet_get(describer->packet, AUDIO_CA);
    if (!describe_needs(describer, name, AUDIO_CA))
        return;
    if (code >> 2 < COUNT_OF(rest))
        describe_row(describer, name, "FL FR%s%s%s (0x%02x)", code & 1 ? " LFE" : "", code & 2 ? " FC" : "",
                     rest[code >> 2], code);
    else if (code <= AUDIO_CA_LAST)
        describe_row(describer, name, "a layout with high or wide speakers (0x%02x)", code);
    else if (code < AUDIO_CA_SPEAKER_MASK)
        describe_row(describer, name, "reserved (0x%02x)", code);
    else
        describe_row(describer, name, "given by a %s (0x%02x)",
                     code == AUDIO_CA_SPEAKER_MASK ? "speaker mask" : "channel index", code);
    if (code >= AUDIO_CA_SPEAKER_MASK)
        describe_hex(describer, code == AUDIO_CA_SPEAKER_MASK ? "Speaker mask" : "Channel index", 6,
                     code == AUDIO_CA_SPEAKER_MASK ? 3 : 4);
}

void describe_audio_infoframe(struct describer *describer) {
    const char *stream = "as the stream says";
    describe_choice(describer, "Coding type (CT)", AUDIO_CT,
                    MEANINGS(stream, "L-PCM", "AC-3", "MPEG-1", "MP3", "MPEG-2", "AAC LC", "DTS", "ATRAC",
                             "One Bit Audio", "Enhanced AC-3", "DTS-HD", "MAT", "DST", "WMA Pro", "see CXT"));
    describe_choice(describer, "Extended coding type (CXT)", AUDIO_CXT,
                    MEANINGS("see CT", NULL, NULL, NULL, "MPEG-4 HE AAC", "MPEG-4 HE AAC v2", "MPEG-4 AAC LC",
                             "DRA", "MPEG-4 HE AAC with MPEG Surround", NULL,
                             "MPEG-4 AAC LC with MPEG Surround", "MPEG-H 3D Audio", "AC-4",
                             "L-PCM 3D Audio"));
    describe_choice(describer, "Channels (CC)", AUDIO_CC,
                    MEANINGS(stream, "2 channels", "3 channels", "4 channels", "5 channels", "6 channels",
                             "7 channels", "8 channels"));
    describe_choice(
        describer, "Sample rate (SF)", AUDIO_SF,
        MEANINGS(stream, "32 kHz", "44.1 kHz", "48 kHz", "88.2 kHz", "96 kHz", "176.4 kHz", "192 kHz"));
    describe_choice(describer, "Sample size (SS)", AUDIO_SS,
                    MEANINGS(stream, "16 bits", "20 bits", "24 bits"));
    describe_speakers(describer);
    if (describe_needs(describer, "Level shift (LSV)", PB(5, 6, 3)))
        describe_row(describer, "Level shift (LSV)", "%u dB", packet_get(describer->packet, PB(5, 6, 3)));
    describe_flag(describer, "Down-mix forbidden (DM_INH)", PB(5, 7, 7));
    describe_choice(describer, "LFE level (LFEPBL)", AUDIO_LFE_LEVEL, MEANINGS("no data", "0 dB", "+10 dB"));
}

void describe_acr(struct describer *describer) {
    if (describe_needs_bytes(describer, "N", 4, 3))
        describe_row(describer, "N", "%u", acr_n(describer->packet));
    if (describe_needs_bytes(describer, "CTS", 1, 3))
        describe_row(describer, "CTS", "%u%s", acr_cts(describer->packet),
                     acr_cts(describer->packet) ? "" : " (no new value)");
}
