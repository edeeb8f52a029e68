/* What should have been sent, where a rule has given its place a remedy. */
#include "window.h"

#include "hdmi/codes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* One sync signal comes `by` characters later, from its edge at `edge` on. */
static void delay_sync(struct window *window, uint32_t sync, int32_t edge, int32_t by) {
    window_show(window, edge, edge + by);
    for (int32_t at = window->first; at < window->last + STRIP_COLUMNS; at++) {
        uint32_t level = window_syncs(window, at < edge + by ? edge - 1 : at - by) & sync;
        if (symbol_has_syncs(window_sent(window, at)))
            window_expect(window, at, (window_sent(window, at) & ~sync) | level);
    }
}

static void invert_sync(struct window *window, uint32_t sync) {
    for (int32_t at = -STRIP_COLUMNS; at < STRIP_COLUMNS; at++)
        if (symbol_has_syncs(window_sent(window, at)))
            window_expect(window, at, window_sent(window, at) ^ sync);
}

static void align_vsync(struct window *window) {
    const struct line *line = &window->setting->line;
    double position = (double)((uint64_t)window->place.character - line->start);
    double pitch = line->length / (window->setting->interlaced ? 2.0 : 1.0);
    delay_sync(window, TOKEN_VSYNC, 0, (int32_t)lround(round(position / pitch) * pitch - position));
}

void mend_timing(struct window *window) {
    const struct line *line = &window->setting->line;
    struct remedy remedy = window->place.remedy;
    int32_t more = (int32_t)lround(remedy.pixels * window->setting->bits_per_pixel / 24.0);
    int32_t video = (int32_t)line->video_start,
            lead_in = window_skip(window, video - GUARD_LENGTH - 1, -1, symbol_is_control) + 1;
    lead_in =
        lead_in > video - GUARD_LENGTH - PREAMBLE_LENGTH ? lead_in : video - GUARD_LENGTH - PREAMBLE_LENGTH;
    switch (window->setting->has_line ? remedy.kind : REMEDY_UNKNOWN) {
    case REMEDY_H_SYNC: delay_sync(window, TOKEN_HSYNC, (int32_t)line->sync, more); break;
    case REMEDY_H_BACK:
        window_stretch(window, lead_in, more, window_idle(window, lead_in));
        window_show(window, video, video + more);
        break;
    case REMEDY_H_ACTIVE:
        window_stretch(window, video + (int32_t)line->video_length, more, token_make(TOKEN_VIDEO, 0));
        break;
    case REMEDY_H_FRONT: delay_sync(window, TOKEN_HSYNC, (int32_t)line->length, more); break;
    case REMEDY_H_POLARITY: invert_sync(window, TOKEN_HSYNC); break;
    case REMEDY_V_POLARITY: invert_sync(window, TOKEN_VSYNC); break;
    case REMEDY_V_ALIGNMENT: align_vsync(window); break;
    default: break;
    }
}

static uint32_t block_bit(const uint8_t *bytes, size_t size, uint32_t bit) {
    return (uint32_t)(bit / 8 < size ? bytes[bit / 8] : bch_parity(bytes, size)) >> bit % 8 & 1;
}

/* HDMI 1.4 5.2.3.4. The syncs and bit 3 of channel 0 stay as they were sent. */
static void encode(struct window *window, const struct packet *packet) {
    for (uint32_t t = 0; t < PACKET_CHARACTERS; t++) {
        uint16_t sent = window_sent(window, (int32_t)t);
        uint32_t nibbles =
            token_kind(sent) == TOKEN_ISLAND ? sent & 0xBU : 0x8 | window_syncs(window, (int32_t)t);
        nibbles |= block_bit(packet->header, PACKET_HEADER_SIZE, t) << 2;
        for (uint32_t k = 0; k < SUBPACKET_COUNT; k++)
            for (uint32_t odd = 0; odd < 2; odd++)
                nibbles |= block_bit(packet->body + k * SUBPACKET_SIZE, SUBPACKET_SIZE, 2 * t + odd)
                           << (4 + 4 * odd + k);
        window_expect(window, (int32_t)t, token_make(TOKEN_ISLAND, nibbles));
    }
}

/* What follows from the change is made good too: equal subpackets, a sample's parity, the checksum. */
static void apply_remedy(struct packet *packet, struct remedy remedy) {
    uint8_t *byte = remedy.kind == REMEDY_HEADER ? &packet->header[remedy.byte] : &packet->body[remedy.byte];
    uint8_t changed = (*byte ^ remedy.value) & remedy.mask;
    *byte ^= changed;
    if (remedy.kind == REMEDY_BODY && packet->header[0] == PACKET_AUDIO_SAMPLE)
        *byte ^= (uint8_t)((changed & 0x11) << 3);
}

void mend_packet(struct window *window, const char *id) {
    struct packet *packet = &window->expected_packet;
    struct remedy remedy = window->place.remedy;
    bool has_remedy = remedy.kind == REMEDY_HEADER || remedy.kind == REMEDY_BODY;
    bool of_subpackets = strstr(id, ".subpackets") != NULL, of_checksum = strstr(id, "checksum.") == id;
    if (!window->setting->has_packet)
        return;
    window_show(window, 0, PACKET_CHARACTERS - 1);
    if (!has_remedy && !of_subpackets && !of_checksum && strstr(id, "ecc.") != id)
        return;
    if (has_remedy)
        apply_remedy(packet, remedy);
    if (packet->header[0] == PACKET_GCP || packet->header[0] == PACKET_ACR)
        for (size_t i = SUBPACKET_SIZE; (has_remedy || of_subpackets) && i < PACKET_BODY_SIZE; i++)
            packet->body[i] = packet->body[i % SUBPACKET_SIZE];
    if (packet_is_infoframe(packet->header[0]) && (has_remedy || of_checksum))
        infoframe_set_checksum(packet);
    encode(window, packet);
}
