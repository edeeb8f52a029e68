/* What has been seen since the last field was handed over, before it is sorted into lines. */
#ifndef HDMICTS_DECODE_RECORD_H
#define HDMICTS_DECODE_RECORD_H

#include "decode/field.h"

/* Each is well past what the largest frame-packed format can hold. */
enum {
    LINES_MAX = 8192,
    HSYNC_EDGES_MAX = 2 * LINES_MAX,
    VIDEO_PERIODS_MAX = 2 * LINES_MAX,
    PACKETS_MAX = 1 << 18
};

/* `shown` counts only the characters that carry the syncs, so it stands still in video and in damage. */
struct moment {
    uint64_t at, shown;
};

/* A level that held no longer than this may be one burst's work. */
static inline bool within_burst(struct moment from, struct moment to) {
    return to.shown - from.shown <= BURST_CHARACTERS;
}

/* The latest pulse that was dropped as a glitch. One that hugs an edge may have been part of it. */
struct glitch {
    bool seen;
    struct moment start, end;
};

static inline uint64_t glitch_blur(const struct glitch *glitch, struct moment edge) {
    return glitch->seen && within_burst(glitch->end, edge) ? edge.at - glitch->start.at : 0;
}

struct hsync_edge {
    struct moment moment;
    uint64_t blur;      /* characters by which it, or a VSYNC edge after it, may be late */
    uint64_t glitch_at; /* of one between this edge and the next; 0 for none */
    bool level;
    bool damaged; /* something between this edge and the next */
};

struct video_period {
    uint64_t start;
    uint32_t length;
};

/* Counts that add up over a stretch of the stream. */
struct tallies {
    struct fault_tally faults[LINK_FAULT_COUNT];
    uint32_t islands, broken_islands, scrambler_resets;
    uint64_t longest_without_extended_control;
    uint32_t misplaced_codes[3];
    bool scrambled, unkeyed, encrypted;
};

struct record {
    struct hsync_edge edges[HSYNC_EDGES_MAX];
    size_t edge_count;
    struct video_period videos[VIDEO_PERIODS_MAX];
    size_t video_count;
    struct tallies tallies; /* since the latest VSYNC edge */
    size_t packet_count;
    struct seen_packet packets[PACKETS_MAX];
};

static inline void tally_fault(struct fault_tally *tally, uint64_t at, uint32_t detail, uint64_t count) {
    if (tally->count == 0) {
        tally->place.character = (int64_t)at;
        tally->detail = detail;
    }
    tally->count += count;
}

static inline void record_fault(struct record *record, enum link_fault fault, uint64_t at, uint32_t detail,
                                uint64_t count) {
    tally_fault(&record->tallies.faults[fault], at, detail, count);
}

static inline void record_damage(struct record *record) {
    if (record->edge_count)
        record->edges[record->edge_count - 1].damaged = true;
}

#endif
