#include "decode/summary.h"

#include "decode/raster.h"

#include <stdio.h>
#include <string.h>

void summary_init(struct summary *summary, double rate_hz) {
    memset(summary, 0, sizeof *summary);
    summary->character_rate_hz = rate_hz;
    summary->switch_asked = summary->switch_confirmed = NOWHERE;
}

/* ACRs differ with every tick of CTS, and must not crowd the InfoFrames out. */
static bool has_room_for(const struct summary *summary, uint8_t type) {
    return summary->packet_count < (type == PACKET_ACR ? SUMMARY_MAX_PACKETS / 2 : SUMMARY_MAX_PACKETS);
}

static void list_packet(struct summary *summary, const struct seen_packet *seen) {
    struct packet shown;
    memset(&shown, 0xFF, sizeof shown);
    if (seen->shown)
        shown = *seen->shown;
    for (size_t i = 0; i < summary->packet_count; i++) {
        struct distinct_packet *listed = &summary->packets[i];
        if (listed->damaged == seen->damaged && memcmp(&listed->packet, &seen->packet, sizeof shown) == 0 &&
            memcmp(&listed->shown, &shown, sizeof shown) == 0) {
            listed->count++;
            return;
        }
    }
    if (summary->is_snapshot || has_room_for(summary, seen->packet.header[0]))
        summary->packets[summary->packet_count++] =
            (struct distinct_packet){seen->packet, shown, 1, seen->place, seen->damaged};
    else
        summary->packets_unlisted++;
}

static void add_packet(struct summary *summary, const struct seen_packet *seen) {
    uint8_t type = seen->packet.header[0];
    summary->packet_counts[type] += !(seen->damaged & DAMAGED_HEADER);
    summary->damaged_packets += seen->damaged != 0;
    if (seen->damaged ? summary->is_snapshot
                      : packet_is_infoframe(type) || type == PACKET_GCP || type == PACKET_ACR)
        list_packet(summary, seen);
}

static void note_presence(struct timeline_span *span, const struct seen_packet *seen) {
    uint8_t type = seen->packet.header[0];
    enum presence *presence = type == PACKET_AVI ? &span->avi : type == PACKET_GCP ? &span->gcp : &span->drm;
    if ((type != PACKET_AVI && type != PACKET_GCP && type != PACKET_DRM) || (seen->damaged & DAMAGED_HEADER))
        return;
    if (seen->damaged) {
        *presence = *presence == PRESENCE_NONE ? PRESENCE_DAMAGED : *presence;
    } else if (type == PACKET_DRM) {
        *presence = drm_is_zeroed(&seen->packet) ? PRESENCE_ZEROED : PRESENCE_SENT;
        span->eotf = (uint8_t)packet_get(&seen->packet, DRM_EOTF);
    } else {
        *presence = PRESENCE_SENT;
    }
}

static void extend_timeline(struct summary *summary, const struct timeline_span *span) {
    struct timeline_span *last = summary->span_count ? &summary->timeline[summary->span_count - 1] : NULL;
    if (summary->timeline_cut || span->start == span->end)
        return;
    if (last && last->kind == span->kind && last->avi == span->avi && last->gcp == span->gcp &&
        last->drm == span->drm && last->eotf == span->eotf &&
        (last->first_field == NOWHERE) == (span->first_field == NOWHERE)) {
        last->end = span->end;
        last->fields += span->fields;
    } else if (summary->span_count < SUMMARY_MAX_SPANS) {
        summary->timeline[summary->span_count++] = *span;
    } else {
        summary->timeline_cut = true;
    }
}

static void list_vics(struct summary *summary) {
    struct video_mode mode = summary->match.mode;
    struct raster nearest = raster_of_mode(&mode);
    summary->vic_count = 0;
    for (mode.vic = 1; mode.vic <= VIC_LAST && summary->vic_count < SUMMARY_MAX_VICS; mode.vic++) {
        struct raster other = raster_of_mode(&mode);
        bool same_raster = other.active == nearest.active && other.total == nearest.total &&
                           other.front == nearest.front && other.total_lines == nearest.total_lines &&
                           (mode.encoding != ENCODING_YCBCR_420 || cta_allows_420(mode.vic));
        if (summary->character_rate_hz > 0 ? cta_same_timing(mode.vic, summary->match.mode.vic) : same_raster)
            summary->vics[summary->vic_count++] = mode.vic;
    }
}

static bool same_timing(const struct timing *a, const struct timing *b) {
    return a->h_active == b->h_active && a->h_total == b->h_total && a->h_front == b->h_front &&
           a->v_active == b->v_active && a->v_total == b->v_total && a->v_front == b->v_front;
}

/* A majority vote among whole fields; a part of a field counts only while there is nothing better. */
static void vote_on_timing(struct summary *summary, const struct field *field) {
    if (!field->has_line_timing || (summary->has_field_timing && (!field->has_field_timing || field->odd)))
        return;
    if (summary->timing_votes && !same_timing(&summary->timing, &field->timing)) {
        summary->timing_votes--;
        return;
    }
    summary->timing_votes += field->has_field_timing && !field->odd;
    summary->timing = field->timing;
    summary->has_line_timing = true;
    summary->has_field_timing = field->has_field_timing;
    summary->bits_per_pixel = field->bits_per_pixel;
    bool same_mode = summary->vic_count && summary->match.mode.vic == field->match.mode.vic;
    summary->match = field->match;
    if (!same_mode)
        list_vics(summary);
}

void summary_add_field(struct summary *summary, const struct field *field) {
    bool no_signal = field->ended_by == END_NO_SIGNAL;
    summary->characters = field->end;
    summary->scrambled |= field->scrambled;
    summary->hdmi |= field->hdmi;
    summary->unkeyed =
        !summary->has_line_timing && !field->has_line_timing && (summary->unkeyed || field->unkeyed);
    account_add(&summary->account, field);
    summary->whole_fields += field->whole;
    summary->sync_losses += field_lost_sync(field) || field->format_changed;
    summary->data_losses += field->ended_by == END_DATA_LOST;
    if (field->switch_asked != NOWHERE)
        summary->switch_asked = field->switch_asked;
    if (field->switch_confirmed != NOWHERE)
        summary->switch_confirmed = field->switch_confirmed;
    vote_on_timing(summary, field);

    struct timeline_span span = {.start = field->start,
                                 .end = field->end,
                                 .first_field = field->number,
                                 .fields = !no_signal,
                                 .kind = field->kind};
    for (size_t i = 0; i < field->packet_count; i++) {
        if (field->encrypted && field->packets[i].damaged)
            continue;
        add_packet(summary, &field->packets[i]);
        note_presence(&span, &field->packets[i]);
    }
    extend_timeline(summary, &span);
}

void summary_of_snapshot(struct summary *summary, const struct snapshot *snapshot) {
    summary_init(summary, snapshot->character_rate_hz);
    summary->is_snapshot = summary->hdmi = true;
    for (size_t i = 0; i < snapshot->count; i++) {
        struct seen_packet seen = snapshot_packet(snapshot, i);
        add_packet(summary, &seen);
    }
}

const char *summary_signal_name(const struct summary *summary, char buffer[FORMAT_NAME_SIZE]) {
    const struct timing *timing = &summary->timing;
    if (summary->has_field_timing && summary->match.same_totals && summary->match.is_cta)
        return mode_name(&summary->match.mode, buffer);
    if (summary->has_field_timing)
        snprintf(buffer, FORMAT_NAME_SIZE, "%ux%u%c in %ux%u, %u bpp", timing->h_active, timing->v_active,
                 timing->interlaced ? 'i' : 'p', timing->h_total, timing->v_total, summary->bits_per_pixel);
    else if (summary->has_line_timing)
        snprintf(buffer, FORMAT_NAME_SIZE, "lines of %u pixels, but no whole field", timing->h_active);
    else
        snprintf(buffer, FORMAT_NAME_SIZE, "%s",
                 summary->is_snapshot               ? "a snapshot of packets"
                 : summary->whole_fields            ? "syncs, but no video"
                 : summary->unkeyed                 ? "a scrambled signal that cannot be descrambled"
                 : account_total(&summary->account) ? "a live link, but no whole line of video"
                                                    : "no signal");
    return buffer;
}
