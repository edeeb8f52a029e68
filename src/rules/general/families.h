/* The families of packet rules, one to a file, and what they are told about the stream. */
#ifndef HDMICTS_RULES_GENERAL_FAMILIES_H
#define HDMICTS_RULES_GENERAL_FAMILIES_H

#include "audio_samples.h"
#include "content.h"
#include "measured.h"

struct family {
    const struct rule *rules;
    size_t count;
};

extern const struct family checksum_family, packet_family, avi_family, drm_family, gcp_family, vsif_family,
    spd_family, audio_family, audio_samples_family, acr_family;

/* What one undamaged packet says, from a stream or a snapshot. */
void checksum_check(const struct seen_packet *seen, struct findings *findings);
void packet_check(const struct seen_packet *seen, struct findings *findings);
void avi_check(const struct seen_packet *seen, struct findings *findings);
void drm_check(const struct seen_packet *seen, struct findings *findings);
void gcp_check(const struct seen_packet *seen, struct findings *findings);
void vsif_check(const struct seen_packet *seen, struct findings *findings);
void spd_check(const struct seen_packet *seen, struct findings *findings);
void audio_check(const struct seen_packet *seen, struct findings *findings);
void acr_check(const struct seen_packet *seen, struct findings *findings);

/* The audio packets of a stretch of the stream. */
struct audio_flow {
    uint64_t packets;
    uint64_t samples, first_samples;  /* of Audio Sample packets; the second counts the first packet's */
    int64_t first, last, longest_gap; /* characters */
    bool uncountable;                 /* there are kinds of audio packet whose samples are not counted */
};

void audio_flow_add(struct audio_flow *flow, const struct seen_packet *seen);
void audio_flow_join(struct audio_flow *flow, const struct audio_flow *later);

/* One field, with what the rules on timing and repetition need beside it. */
struct scene {
    const struct field *field;
    const struct measured *video; /* NULL until a whole field of this format has been measured */
    /* By type, where its undamaged packets lie among the field's, which spares walking the others. */
    struct {
        const struct seen_packet *first, *last;
    } packets[256];
    struct audio_flow audio;
    struct findings *findings;
};

/* The undamaged packet of that type after `seen`, or the first if `seen` is NULL. NULL after the last. */
static inline const struct seen_packet *scene_next(const struct scene *scene, uint8_t type,
                                                   const struct seen_packet *seen) {
    if (!seen)
        return scene->packets[type].first;
    while (seen++ != scene->packets[type].last)
        if (seen->packet.header[0] == type && !seen->damaged)
            return seen;
    return NULL;
}

static inline const struct seen_packet *scene_latest(const struct scene *scene, uint8_t type) {
    return scene->packets[type].last;
}

/* Counts the whole fields in a row that surely lack a packet. */
static inline uint32_t count_absence(uint32_t *fields, const struct field *field, uint8_t type, bool sent) {
    bool absent = !sent && field->hdmi && field_shows_absence(field, type);
    *fields = absent ? *fields + 1 : 0;
    return *fields;
}

static inline struct place scene_place(const struct scene *scene) {
    return field_place(scene->field, scene->field->start);
}

/* A packet that may stop for good: a gap is a fault only if the same content comes back after it. */
struct lapse {
    struct packet latest;
    bool started;
    uint32_t absent;
    struct place gap_start;
};

void lapse_watch(struct lapse *lapse, const struct scene *scene, uint8_t type, const struct seen_packet *seen,
                 const struct rule *rule);

/* Every `..._watch` starts zeroed, and is zeroed again when the format changes or the stream has a hole. */

struct avi_watch {
    uint32_t absent;
    uint32_t vic; /* the latest */
    bool known;
};

/* What the latest HDMI or HDMI Forum vendor InfoFrame says about the video. */
struct vendor_claim {
    uint32_t hdmi_vic; /* 0 if none */
    bool is_3d;
    uint32_t structure;
};

struct vsif_watch {
    struct vendor_claim claim;
    struct place claimed_at;
    uint32_t age; /* fields since the claim */
    uint32_t absent, needed;
    uint32_t conflicts[3]; /* fields in a row, for each rule on pairing */
    struct lapse lapse;
};

struct acr_watch {
    uint32_t absent;
    uint32_t n, cts; /* the latest */
    /* Over the span being measured: */
    struct audio_flow audio;
    uint64_t cts_sum, cts_count;
    uint32_t fields;
    uint32_t stated_rate_hz; /* by the Audio InfoFrame; 0 if it does not say */
    struct place place;
};

void vsif_watch_claim(struct vsif_watch *watch, const struct scene *scene);
void avi_watch_field(struct avi_watch *watch, const struct vendor_claim *claim, const struct scene *scene);
void vsif_watch_field(struct vsif_watch *watch, const struct avi_watch *avi, const struct scene *scene);
void drm_watch_field(struct lapse *lapse, const struct scene *scene);
void gcp_watch_field(const struct scene *scene);
void audio_watch_field(struct audio_watch *watch, const struct scene *scene);
void acr_watch_field(struct acr_watch *watch, const struct scene *scene);

/* Judges the span so far. `rate_hz` is 0 unless it is known and credible. */
void acr_watch_close(struct acr_watch *watch, double rate_hz, struct findings *findings);

void audio_check_stated_rate(uint32_t stated_hz, double measured_hz, double tolerance, struct place place,
                             struct findings *findings);

void avi_check_snapshot(const struct snapshot *snapshot, struct findings *findings);
void vsif_check_snapshot(const struct snapshot *snapshot, struct findings *findings);

/* The AVI's VIC, without bit 7 where that bit is reserved. False if it is not shown. */
bool avi_vic_of(const struct seen_packet *seen, uint32_t *vic);

#endif
