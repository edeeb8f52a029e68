/* What a stream or a snapshot held, in bounded space. It has no pointers, so results can keep a copy. */
#ifndef HDMICTS_DECODE_SUMMARY_H
#define HDMICTS_DECODE_SUMMARY_H

#include "decode/account.h"
#include "decode/snapshot.h"

enum { SUMMARY_MAX_PACKETS = 256, SUMMARY_MAX_SPANS = 256, SUMMARY_MAX_VICS = 12 };

struct distinct_packet {
    struct packet packet;
    struct packet shown; /* all ones, except from a snapshot */
    uint64_t count;
    struct place first;
    uint8_t
        damaged; /* as in seen_packet. Only a snapshot lists damaged packets, and only to describe them. */
};

enum presence { PRESENCE_NONE, PRESENCE_DAMAGED, PRESENCE_SENT, PRESENCE_ZEROED /* DRM only */ };

/* Consecutive fields that carried the same. */
struct timeline_span {
    uint64_t start, end; /* characters */
    int32_t first_field; /* may be NOWHERE */
    uint32_t fields;
    enum field_class kind;
    enum presence avi, gcp, drm;
    uint8_t eotf; /* when `drm` is PRESENCE_SENT */
};

struct summary {
    bool is_snapshot;
    uint64_t characters;
    double character_rate_hz; /* 0 if unknown */
    bool scrambled, hdmi;
    bool unkeyed; /* some of it was scrambled in a way that could not be followed */
    uint32_t whole_fields, sync_losses, data_losses;
    struct account account;

    /* Of the format that lasted longest. */
    struct timing timing;
    bool has_line_timing, has_field_timing;
    uint8_t bits_per_pixel;
    struct format_match match;
    uint8_t vics[SUMMARY_MAX_VICS]; /* the codes of the nearest format; without a rate, of every rate */
    size_t vic_count;

    uint64_t packet_counts[256]; /* every whole packet whose header is undamaged, by type */
    uint64_t damaged_packets;
    struct distinct_packet packets[SUMMARY_MAX_PACKETS]; /* undamaged InfoFrames, GCPs and ACRs */
    size_t packet_count;
    uint64_t packets_unlisted; /* ones for which the list had no room */

    struct timeline_span timeline[SUMMARY_MAX_SPANS];
    size_t span_count;
    bool timeline_cut;                      /* it had more changes than fit, and stops early */
    int64_t switch_asked, switch_confirmed; /* characters, or NOWHERE */

    uint32_t timing_votes; /* for choosing the format */
};

void summary_init(struct summary *summary, double rate_hz);
void summary_add_field(struct summary *summary, const struct field *field);
void summary_of_snapshot(struct summary *summary, const struct snapshot *snapshot);

/* One line for a prompt or a reason: "1920x1080p60 (VIC 16), 36 bpp", or "no signal". Returns `buffer`. */
const char *summary_signal_name(const struct summary *summary, char buffer[FORMAT_NAME_SIZE]);

#endif
