#include "media/exhibit.h"

#include "hdmi/codes.h"

static const struct {
    const char *name;
    uint32_t colour;
} shades[SHADE_COUNT] = {
    [SHADE_NOTHING] = {"", 0},
    [SHADE_CONTROL] = {"control", 0x8490A426},
    [SHADE_VIDEO] = {"video", 0x8490A490},
    [SHADE_VSYNC] = {"VSYNC", 0x4AA3F060},
    [SHADE_HSYNC] = {"HSYNC", 0x4AA3F0A8},
    [SHADE_BOTH_SYNCS] = {"both syncs", 0x2B72D8FF},
    [SHADE_NULL] = {"Null", 0xC2A86068},
    [SHADE_AUDIO] = {"audio", 0x5CBF7FFF},
    [SHADE_ACR] = {"ACR", 0x0E7A55FF},
    [SHADE_PREAMBLE] = {"preamble", 0xF2CB3CFF},
    [SHADE_GUARD] = {"guard band", 0xB8611AFF},
    [SHADE_OTHER_CTL] = {"other CTL", 0x8A8A00FF},
    [SHADE_RESET] = {"scrambler reset", 0xE01FD0FF},
    [SHADE_PACKET] = {"other packet", 0x6D74C9FF},
    [SHADE_AUDIO_INFOFRAME] = {"Audio InfoFrame", 0xA6DB1AFF},
    [SHADE_VSIF] = {"vendor InfoFrame", 0xFF8FCFFF},
    [SHADE_DRM] = {"DRM", 0xFF8A2AFF},
    [SHADE_GCP] = {"GCP", 0x00C2CCFF},
    [SHADE_AVI] = {"AVI", 0x9A3DE8FF},
    [SHADE_UNKNOWN] = {"not decoded", 0x5A5560FF},
    [SHADE_DAMAGED] = {"damaged packet", 0xA8123EFF},
    [SHADE_ILLEGAL] = {"illegal", 0xFF2020FF},
};

const char *shade_name(enum shade shade) {
    return shades[shade].name;
}

uint32_t shade_colour(enum shade shade) {
    return shades[shade].colour;
}

enum shade shade_of_symbol(uint16_t symbol) {
    uint32_t ctl = bits_of(symbol, TOKEN_CTL_SHIFT + 3, TOKEN_CTL_SHIFT);
    switch (token_kind(symbol)) {
    case TOKEN_CONTROL:
        if (ctl == CTL_IDLE)
            return SHADE_CONTROL;
        return ctl == CTL_VIDEO_PREAMBLE || ctl == CTL_ISLAND_PREAMBLE ? SHADE_PREAMBLE : SHADE_OTHER_CTL;
    case TOKEN_VIDEO: return SHADE_VIDEO;
    case TOKEN_VIDEO_GUARD:
    case TOKEN_ISLAND_GUARD: return SHADE_GUARD;
    case TOKEN_ISLAND:
    case TOKEN_ISLAND_OR_GUARD: return SHADE_PACKET;
    case TOKEN_UNKNOWN: return SHADE_UNKNOWN;
    case TOKEN_MARK:
        return symbol == SYMBOL_ANY_CONTROL ? SHADE_CONTROL
               : symbol == SYMBOL_ANY_TERC4 ? SHADE_PACKET
                                            : SHADE_NOTHING;
    default: return SHADE_ILLEGAL;
    }
}

bool symbol_has_syncs(uint16_t symbol) {
    enum token_kind kind = token_kind(symbol);
    return kind == TOKEN_CONTROL || (kind >= TOKEN_ISLAND_GUARD && kind <= TOKEN_ISLAND_OR_GUARD);
}
