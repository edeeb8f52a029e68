#include "support/sketch.h"

#include "hdmi/codes.h"
#include "hdmi/period.h"
#include "support/packet_streams.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ILLEGAL_CODE = 0x155 };

static void put(struct sketch *sketch, enum token_kind kind, uint32_t value, uint64_t count) {
    uint16_t token = token_make(kind, value | sketch->extra_bits);
    while (count > 0) {
        uint64_t taken = kind == TOKEN_MARK ? count : token_characters(token);
        text_append(&sketch->tokens, &token, sizeof token);
        sketch->at += token_characters(token);
        count -= taken;
        token = token_make(TOKEN_REPEAT, count < TOKEN_REPEAT_MAX ? (uint32_t)count : TOKEN_REPEAT_MAX);
    }
}

static uint32_t syncs(const struct sketch *sketch) {
    return (sketch->hsync == sketch->timing.h_positive ? TOKEN_HSYNC : 0U) |
           (sketch->vsync == sketch->timing.v_positive ? TOKEN_VSYNC : 0U);
}

static void put_control(struct sketch *sketch, uint32_t ctl, uint64_t count) {
    put(sketch, TOKEN_CONTROL,
        syncs(sketch) | ctl << TOKEN_CTL_SHIFT | (sketch->scrambled ? TOKEN_SCRAMBLED : 0U), count);
    sketch->in_packets = false;
}

static uint64_t block_of(const uint8_t *bytes, size_t size) {
    uint64_t block = bch_parity(bytes, size);
    while (size > 0)
        block = block << 8 | bytes[--size];
    return block;
}

/* HDMI 1.4 5.2.3.4 */
static void put_packet(struct sketch *sketch, struct packet packet) {
    uint64_t header = block_of(packet.header, PACKET_HEADER_SIZE), subpackets[SUBPACKET_COUNT];
    for (size_t k = 0; k < SUBPACKET_COUNT; k++)
        subpackets[k] = block_of(packet.body + k * SUBPACKET_SIZE, SUBPACKET_SIZE);
    for (uint32_t t = 0; t < PACKET_CHARACTERS; t++) {
        uint64_t value = syncs(sketch) | (header >> t & 1) << 2 | (sketch->in_packets ? 8U : 0U);
        for (uint32_t k = 0; k < SUBPACKET_COUNT; k++)
            value |= (subpackets[k] >> 2 * t & 1) << (4 + k) | (subpackets[k] >> (2 * t + 1) & 1) << (8 + k);
        put(sketch, TOKEN_ISLAND, (uint32_t)value, 1);
        sketch->in_packets = true;
    }
}

static void put_word(struct sketch *sketch, char letter, uint32_t count) {
    switch (letter) {
    case 'c': put_control(sketch, CTL_IDLE, count); break;
    case '=': put_control(sketch, CTL_IDLE, sketch->line_start + count - sketch->at); break;
    case 'p': put_control(sketch, CTL_VIDEO_PREAMBLE, count); break;
    case 'q': put_control(sketch, CTL_ISLAND_PREAMBLE, count); break;
    case 'g': put(sketch, TOKEN_VIDEO_GUARD, 0, count); break;
    case 'x': put(sketch, TOKEN_VIDEO, 0, count); break;
    case 'G': put(sketch, TOKEN_ISLAND_GUARD, 0xC | syncs(sketch), count); break;
    case 'C': put(sketch, TOKEN_BAD_CONTROL, ILLEGAL_CODE, count); break;
    case 'X': put(sketch, TOKEN_BAD_VIDEO, ILLEGAL_CODE, count); break;
    case 'I': put(sketch, TOKEN_BAD_ISLAND, ILLEGAL_CODE, count); break;
    case 'U': put(sketch, TOKEN_BAD_UNKNOWN, ILLEGAL_CODE, count); break;
    case 'u': put(sketch, TOKEN_UNKNOWN, UNKNOWN_NO_CONTROL, count); break;
    case 'k': put(sketch, TOKEN_UNKNOWN, UNKNOWN_NO_KEY, count); break;
    case 'm': put(sketch, TOKEN_MARK, count, 1); break;
    case 'P':
        while (count-- > 0)
            put_packet(sketch, (struct packet){0});
        break;
    case 'H': sketch->line_start = sketch->at; /* fall through */
    case 'h': sketch->hsync = letter == 'H'; break;
    case 'V':
    case 'v': sketch->vsync = letter == 'V'; break;
    case 'S':
    case 's': sketch->scrambled = letter == 'S'; break;
    case 'o': break;
    default: fail_msg("a sketch has no word '%c'", letter);
    }
    sketch->extra_bits = letter == 'o' ? count : 0;
}

/* Returns what follows the closing bracket, or the end. */
static const char *write_group(struct sketch *sketch, const char *at) { /* NOLINT(misc-no-recursion) */
    while (*(at += strspn(at, " ")) && *at != ')') {
        char hex[128], *end = NULL;
        if (*at == '<') {
            snprintf(hex, sizeof hex, "%.*s", (int)strcspn(at + 1, ">"), at + 1);
            put_packet(sketch, packet_from_hex(hex));
            at += strlen(hex) + 2;
        } else if (*at >= '1' && *at <= '9') {
            for (unsigned long count = strtoul(at, &end, 10); count > 0; count--)
                at = write_group(sketch, end + 1);
        } else {
            bool counted = at[1] >= '0' && at[1] <= '9';
            put_word(sketch, *at, counted ? (uint32_t)strtoul(at + 1, &end, 0) : 1);
            at = counted ? end : at + 1;
        }
    }
    return at + (*at == ')');
}

void sketch_write(struct sketch *sketch, const char *script) {
    write_group(sketch, script);
}

static void put_line(struct sketch *sketch, const struct sketched_field *field, uint32_t line) {
    const struct timing *timing = &sketch->timing;
    uint32_t first_active = timing->v_sync + timing->v_back, video = timing->h_sync + timing->h_back;
    put_word(sketch, 'H', 0);
    put_word(sketch, 'c', timing->h_sync);
    put_word(sketch, 'h', 0);
    if (line == 0 && field->packets) {
        sketch_write(sketch, "c4 q8 G2");
        sketch_write(sketch, field->packets);
        sketch_write(sketch, "G2");
    } else if (line >= first_active && line < first_active + timing->v_active && !field->dark) {
        put_word(sketch, '=', field->dvi ? video : video - PREAMBLE_LENGTH - GUARD_LENGTH);
        put_word(sketch, 'p', field->dvi ? 0 : PREAMBLE_LENGTH);
        put_word(sketch, 'g', field->dvi ? 0 : GUARD_LENGTH);
        put_word(sketch, 'x', timing->h_active);
    }
    put_word(sketch, '=', timing->h_total);
}

void sketch_fields(struct sketch *sketch, uint32_t count, struct sketched_field field) {
    for (; count > 0; count--) {
        for (uint32_t line = 0; line < sketch->timing.v_total; line++) {
            sketch->vsync = line < sketch->timing.v_sync;
            if (field.script && line == field.line)
                sketch_write(sketch, field.script);
            else
                put_line(sketch, &field, line);
        }
    }
}

struct sketch sketch_begin_raster(const struct timing *timing) {
    struct sketch sketch = {.timing = *timing};
    for (uint32_t line = 0; line < 3; line++)
        put_line(&sketch, &(struct sketched_field){.dark = true}, line);
    return sketch;
}

struct sketch sketch_begin(const struct video_mode *mode) {
    struct timing timing = mode_timing(mode);
    uint32_t *const across[] = {&timing.h_active, &timing.h_front, &timing.h_sync, &timing.h_back,
                                &timing.h_total};
    for (size_t i = 0; i < COUNT_OF(across); i++)
        *across[i] = *across[i] * mode->bits_per_pixel / 24;
    return sketch_begin_raster(&timing);
}

void sketch_end(struct sketch *sketch) {
    sketch->vsync = true;
    put_line(sketch, &(struct sketched_field){.dark = true}, 0);
}
