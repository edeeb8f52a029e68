/* Hands each packet to its family, and keeps a change of format from being taken for a fault.
 *
 * Around a change, packets may describe the format before it or the one after it. So what rests on more
 * than a packet's own bytes is not judged in the first fields of a new format, and is held back until
 * the format has lasted for as many fields again. */
#include "rules/packet_rules.h"

#include "families.h"

#include <stdlib.h>

enum { SETTLING_FIELDS = 2, HELD_COUNT = SETTLING_FIELDS + 1 };

struct watches {
    struct avi_watch avi;
    struct vsif_watch vsif;
    struct lapse drm;
    struct acr_watch acr;
    struct audio_watch audio;
};

struct packet_rules {
    struct measured video;
    bool has_video;
    uint32_t settling; /* fields still to let pass */
    struct watches watches;
    struct findings held[HELD_COUNT]; /* a ring, one for each of the latest fields */
    size_t oldest;
};

const struct rule *packet_rule_at(size_t index) {
    static const struct family *const families[] = {
        &checksum_family, &packet_family, &avi_family,   &drm_family,           &gcp_family,
        &vsif_family,     &spd_family,    &audio_family, &audio_samples_family, &acr_family};
    for (size_t i = 0; i < COUNT_OF(families); index -= families[i++]->count)
        if (index < families[i]->count)
            return &families[i]->rules[index];
    return NULL;
}

static void check_content(const struct seen_packet *seen, struct findings *findings) {
    uint8_t type = seen->packet.header[0];
    packet_check(seen, findings);
    if (packet_is_infoframe(type) && packet_type_name(type))
        checksum_check(seen, findings);
    switch (type) {
    case PACKET_ACR: acr_check(seen, findings); break;
    case PACKET_GCP: gcp_check(seen, findings); break;
    case PACKET_VSIF: vsif_check(seen, findings); break;
    case PACKET_AVI: avi_check(seen, findings); break;
    case PACKET_AUDIO_INFOFRAME: audio_check(seen, findings); break;
    case PACKET_DRM: drm_check(seen, findings); break;
    case PACKET_SPD: spd_check(seen, findings); break;
    default: break;
    }
}

void packet_rules_snapshot(const struct snapshot *snapshot, struct findings *findings) {
    for (size_t i = 0; i < snapshot->count; i++) {
        struct seen_packet seen = snapshot_packet(snapshot, i);
        if (!seen.damaged)
            check_content(&seen, findings);
    }
    avi_check_snapshot(snapshot, findings);
    vsif_check_snapshot(snapshot, findings);
}

struct packet_rules *packet_rules_new(double rate_hz) {
    struct packet_rules *rules = calloc(1, sizeof *rules);
    if (rules)
        rules->video.rate_hz = rate_hz;
    return rules;
}

void packet_rules_free(struct packet_rules *rules) {
    free(rules);
}

/* Passes on the oldest field's findings, and returns its emptied place in the ring. */
static struct findings *release_oldest(struct packet_rules *rules, struct findings *findings) {
    struct findings *held = &rules->held[rules->oldest];
    for (size_t i = 0; i < held->count; i++) {
        const struct finding *finding = &held->list[i];
        findings_note(findings, finding->rule, finding->first, finding->count, finding->expected, "%s",
                      finding->observed);
    }
    held->count = 0;
    rules->oldest = (rules->oldest + 1) % HELD_COUNT;
    return held;
}

static const struct measured *measured_of(const struct packet_rules *rules) {
    return rules->has_video ? &rules->video : NULL;
}

/* The stream ends, or has a hole: what was seen stands, and nothing carries over. */
static void end_stretch(struct packet_rules *rules, struct findings *findings) {
    for (size_t i = 0; i < HELD_COUNT; i++)
        (void)release_oldest(rules, findings);
    acr_watch_close(&rules->watches.acr, measured_credible_rate_hz(measured_of(rules)), findings);
    audio_watch_close(&rules->watches.audio, findings);
    rules->watches = (struct watches){0};
    rules->has_video = false;
}

static void change_format(struct packet_rules *rules, struct findings *findings) {
    (void)release_oldest(rules, findings);
    for (size_t i = 0; i < HELD_COUNT; i++)
        rules->held[i].count = 0;
    rules->watches = (struct watches){0};
    if (rules->has_video || rules->settling)
        rules->settling = SETTLING_FIELDS;
    rules->has_video = false;
}

static bool leaves_format(const struct packet_rules *rules, const struct field *field) {
    bool other_depth = rules->has_video && field->has_field_timing && field->has_line_timing &&
                       field->bits_per_pixel != rules->video.bits_per_pixel;
    bool unsteady = rules->has_video && (field->odd || (!field->whole && field->ended_by == END_VSYNC));
    return field->format_changed || unsteady || other_depth || field_lost_sync(field) ||
           field->ended_by == END_NO_SIGNAL;
}

static void check_packets(struct scene *scene, struct findings *findings) {
    for (size_t i = 0; i < scene->field->packet_count; i++) {
        const struct seen_packet *seen = &scene->field->packets[i];
        uint8_t type = seen->packet.header[0];
        if (seen->damaged || type == PACKET_NULL)
            continue;
        check_content(seen, findings);
        audio_flow_add(&scene->audio, seen);
        scene->packets[type].last = seen;
        if (!scene->packets[type].first)
            scene->packets[type].first = seen;
    }
}

static void watch_field(struct watches *watches, const struct scene *scene) {
    gcp_watch_field(scene);
    if (scene->field->kind == FIELD_MUTED) { /* what InfoFrames say meanwhile is about no content */
        watches->avi = (struct avi_watch){0};
        watches->vsif = (struct vsif_watch){0};
        watches->drm.absent = 0;
        return;
    }
    vsif_watch_claim(&watches->vsif, scene);
    avi_watch_field(&watches->avi, &watches->vsif.claim, scene);
    vsif_watch_field(&watches->vsif, &watches->avi, scene);
    drm_watch_field(&watches->drm, scene);
    audio_watch_field(&watches->audio, scene);
    acr_watch_field(&watches->acr, scene);
}

void packet_rules_field(struct packet_rules *rules, const struct field *field, struct findings *findings) {
    struct scene scene = {.field = field};
    check_packets(&scene, findings);
    if (leaves_format(rules, field))
        change_format(rules, findings);
    if (field->has_field_timing && !field->odd) {
        rules->video = (struct measured){field->raster, field->timing, field->bits_per_pixel, field->match,
                                         rules->video.rate_hz};
        rules->has_video = true;
    }
    if (rules->settling) {
        rules->settling -= field->whole;
    } else if (!field_lost_sync(field)) {
        scene.video = measured_of(rules);
        scene.findings = release_oldest(rules, findings);
        watch_field(&rules->watches, &scene);
    }
    if (field->ended_by == END_DATA_LOST)
        end_stretch(rules, findings);
}

void packet_rules_finish(struct packet_rules *rules, struct findings *findings) {
    end_stretch(rules, findings);
}
