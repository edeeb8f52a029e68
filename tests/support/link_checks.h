/* Links of real characters put through the general rules, and assertions on what those find. */
#ifndef HDMICTS_TESTS_LINK_CHECKS_H
#define HDMICTS_TESTS_LINK_CHECKS_H

#include "hdmi/codes.h"
#include "rules/check.h"
#include "support/link.h"

/* Where things are in a line of the small raster, with one packet in it. */
enum {
    LINE = SMALL_FIRST_ACTIVE_LINE + 2,
    BLANK_LINE = 4,
    ISLAND_GUARD = 12,
    PACKET = ISLAND_GUARD + GUARD_LENGTH,
    ISLAND_END = PACKET + PACKET_CHARACTERS + GUARD_LENGTH,
    IDLE = 100,
    VIDEO = SMALL_VIDEO_START,
    VIDEO_GUARD = VIDEO - GUARD_LENGTH,
    VIDEO_PREAMBLE = VIDEO_GUARD - PREAMBLE_LENGTH,
};

#define WORD(a, b, c) ((a) | (b) << 10 | (c) << 20)
enum {
    IDLE_WORD = WORD(0x354, 0x354, 0x354),
    VIDEO_PREAMBLE_WORD = WORD(0x354, 0x0AB, 0x354),
    ISLAND_PREAMBLE_WORD = WORD(0x354, 0x0AB, 0x0AB),
    VIDEO_GUARD_WORD = WORD(0x2CC, 0x133, 0x2CC),
    ISLAND_GUARD_WORD = WORD(0x28E, 0x133, 0x133),
    NULL_FIRST_WORD = WORD(0x29C, 0x29C, 0x29C),
    NULL_WORD = WORD(0x2CC, 0x29C, 0x29C),
    ILLEGAL = 0x155,
};

extern struct check_result checked; /* of the latest check */

struct link small_link(bool scrambled); /* twelve fields, with an AVI and one null packet in each line */
void check_tokens(struct text *tokens, double rate_hz); /* frees them */
void check_link(const struct link *link, double rate_hz);

/* `ids` are all the findings, in any order, each followed by a space. */
void assert_link_findings(const char *ids);
void assert_each_rule_was_tripped(const struct rule *(*table)(size_t index)); /* in assert_link_findings */

#endif
