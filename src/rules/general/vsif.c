#include "families.h"

#include <stdio.h>

/* The first three are the rules on pairing, in the order of vsif_watch.conflicts. */
enum { AVI_VIC_SET, HDMI_VIC, STRUCTURE, MISSING, RATE, VERSION, LENGTH, RESERVED_BITS, RESERVED_VALUE };

static const char source[] = "HDMI 1.4 8.2.3", both_sources[] = "HDMI 1.4 8.2.3, HDMI 2.0";

static const struct rule rules[] = {
    [AVI_VIC_SET] = {"vsif.avi-vic", "An HDMI_VIC is sent, but the AVI InfoFrame's VIC is not 0.", source},
    [HDMI_VIC] = {"vsif.hdmi-vic", "The HDMI_VIC names another format than the one that is sent.", source},
    [STRUCTURE] = {"vsif.3d-structure", "The vendor InfoFrame's 3D structure is not the one that is sent.",
                   source},
    [MISSING] = {"vsif.missing",
                 "The format needs a vendor InfoFrame once in every two fields, and has none.", source},
    [RATE] = {"vsif.rate", "The 3D vendor InfoFrame is not sent once in every two fields.", source},
    [VERSION] = {"vsif.version", "An HDMI or HDMI Forum vendor InfoFrame's version is not 1.", both_sources},
    [LENGTH] = {"vsif.length", "A vendor InfoFrame is too short for what it holds.", both_sources},
    [RESERVED_BITS] = {"vsif.reserved-bits", "A vendor InfoFrame has reserved bits set.", both_sources},
    [RESERVED_VALUE] = {"vsif.reserved-value", "A field of a vendor InfoFrame has a reserved value.",
                        both_sources},
};

const struct family vsif_family = {rules, COUNT_OF(rules)};

static bool has_room(const struct seen_packet *seen, uint32_t length, const char *content,
                     struct findings *findings) {
    if (seen->packet.header[2] >= length)
        return true;
    char expected[DETAIL_SIZE];
    (void)snprintf(expected, sizeof expected, "a length of at least %u, for %s", length, content);
    findings_note(findings, &rules[LENGTH], seen->place, 1, expected, "length %u", seen->packet.header[2]);
    return false;
}

/* Both kinds have 3D_Structure in the high half of a byte, and 3D_Ext_Data in the next. */
static void check_3d(const struct seen_packet *seen, struct packet_field structure, uint8_t reserved,
                     struct findings *findings) {
    uint8_t next = (uint8_t)(structure.byte + 1);
    if (!has_room(seen, structure.byte, "3D_Structure", findings))
        return;
    require_zero_bits(findings, &rules[RESERVED_BITS], seen, structure.byte, ZERO_BITS(reserved));
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "3D_Structure", structure, 7, 7);
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "3D_Structure", structure, 9, 15);
    if (packet_get(&seen->packet, structure) != VSIF_3D_SIDE_BY_SIDE_HALF ||
        !has_room(seen, next, "3D_Ext_Data", findings))
        return;
    require_zero_bits(findings, &rules[RESERVED_BITS], seen, next, ZERO_BITS(0x0F));
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "3D_Ext_Data", PB(next, 7, 4), 8, 15);
}

static void check_hdmi_vsif(const struct seen_packet *seen, struct findings *findings) {
    uint32_t format = packet_get(&seen->packet, VSIF_FORMAT);
    if (!has_room(seen, 4, "HDMI_Video_Format", findings))
        return;
    require_zero_bits(findings, &rules[RESERVED_BITS], seen, 4, ZERO_BITS(0x1F));
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "HDMI_Video_Format", VSIF_FORMAT, 3, 7);
    if (format == VSIF_FORMAT_3D)
        check_3d(seen, VSIF_3D_STRUCTURE, 0x07, findings);
    if (format == VSIF_FORMAT_HDMI_VIC && has_room(seen, 5, "HDMI_VIC", findings)) {
        forbid_values(findings, &rules[RESERVED_VALUE], seen, "HDMI_VIC", VSIF_HDMI_VIC, 0, 0);
        forbid_values(findings, &rules[RESERVED_VALUE], seen, "HDMI_VIC", VSIF_HDMI_VIC, 5, 255);
    }
}

static void check_forum_vsif(const struct seen_packet *seen, struct findings *findings) {
    if (!has_room(seen, 5, "the version and 3D_Valid", findings))
        return;
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "Version (PB4)", HF_VSIF_VERSION, 0, 0);
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "Version (PB4)", HF_VSIF_VERSION, 2, 255);
    require_zero_bits(findings, &rules[RESERVED_BITS], seen, 5, ZERO_BITS(0x0C));
    if (packet_get(&seen->packet, HF_VSIF_3D_VALID))
        check_3d(seen, HF_VSIF_3D_STRUCTURE, 0x01, findings);
}

void vsif_check(const struct seen_packet *seen, struct findings *findings) {
    uint32_t oui = vsif_oui(&seen->packet);
    if (!has_room(seen, 3, "the OUI", findings) || (oui != OUI_HDMI && oui != OUI_HDMI_FORUM))
        return;
    require_version(findings, &rules[VERSION], seen, 1);
    if (oui == OUI_HDMI)
        check_hdmi_vsif(seen, findings);
    else
        check_forum_vsif(seen, findings);
}

/* False for a packet that says nothing of the video. */
static bool claim_of(const struct packet *packet, struct vendor_claim *claim) {
    uint32_t oui = vsif_oui(packet), format = packet_get(packet, VSIF_FORMAT);
    if (packet->header[0] != PACKET_VSIF)
        return false;
    if (oui == OUI_HDMI && format == VSIF_FORMAT_HDMI_VIC)
        *claim = (struct vendor_claim){.hdmi_vic = packet_get(packet, VSIF_HDMI_VIC)};
    else if (oui == OUI_HDMI && format == VSIF_FORMAT_3D)
        *claim = (struct vendor_claim){.is_3d = true, .structure = packet_get(packet, VSIF_3D_STRUCTURE)};
    else if (oui == OUI_HDMI_FORUM && packet_get(packet, HF_VSIF_3D_VALID))
        *claim = (struct vendor_claim){.is_3d = true, .structure = packet_get(packet, HF_VSIF_3D_STRUCTURE)};
    else
        return false;
    return true;
}

static const struct seen_packet *latest_claim(const struct scene *scene, struct vendor_claim *claim) {
    const struct seen_packet *latest = NULL;
    for (const struct seen_packet *seen = NULL; (seen = scene_next(scene, PACKET_VSIF, seen));)
        if (claim_of(&seen->packet, claim))
            latest = seen;
    return latest;
}

/* A claim holds until two fields have surely lacked it. */
void vsif_watch_claim(struct vsif_watch *watch, const struct scene *scene) {
    const struct seen_packet *seen = latest_claim(scene, &watch->claim);
    watch->age = seen ? 0 : watch->age + 1;
    if (seen)
        watch->claimed_at = seen->place;
    if (count_absence(&watch->absent, scene->field, PACKET_VSIF, seen != NULL) >= 2)
        watch->claim = (struct vendor_claim){0};
}

/* Two InfoFrames that change together may do so a field apart, so one field of conflict proves nothing. */
static bool persists(struct vsif_watch *watch, size_t rule, bool conflict) {
    watch->conflicts[rule] = conflict && watch->age < 2 ? watch->conflicts[rule] + 1 : 0;
    return watch->conflicts[rule] >= 2;
}

static void note_avi_vic(struct findings *findings, struct place place, uint32_t vic, uint32_t hdmi_vic) {
    findings_note(findings, &rules[AVI_VIC_SET], place, 1, "VIC 0 in the AVI InfoFrame",
                  "VIC %u beside HDMI_VIC %u", vic, hdmi_vic);
}

static bool is_frame_packed(const struct measured *video) {
    return video->match.same_totals && video->match.mode.structure == STRUCTURE_FRAME_PACKING;
}

static bool contradicts_structure(const struct measured *video, uint32_t structure) {
    if (structure == VSIF_3D_FRAME_PACKING)
        return video->match.same_totals && !is_frame_packed(video);
    return (structure == VSIF_3D_TOP_AND_BOTTOM || structure == VSIF_3D_SIDE_BY_SIDE_HALF) &&
           is_frame_packed(video);
}

static void check_against_video(struct vsif_watch *watch, const struct scene *scene) {
    const struct vendor_claim *claim = &watch->claim;
    const struct measured *video = scene->video;
    uint32_t vic = hdmi_vic_to_cta(claim->hdmi_vic);
    char expected[DETAIL_SIZE], name[FORMAT_NAME_SIZE];
    if (persists(watch, HDMI_VIC,
                 vic && (is_frame_packed(video) || measured_contradicts(video, vic, ENCODING_RGB)))) {
        (void)snprintf(expected, sizeof expected, "%s, which HDMI_VIC %u names", cta_name(vic, name),
                       claim->hdmi_vic);
        findings_note(scene->findings, &rules[HDMI_VIC], watch->claimed_at, 1, expected, "%s",
                      measured_name(video, name));
    }
    if (persists(watch, STRUCTURE, claim->is_3d && contradicts_structure(video, claim->structure)))
        findings_note(scene->findings, &rules[STRUCTURE], watch->claimed_at, 1,
                      "3D_Structure 0 if, and only if, the raster is frame packed", "3D_Structure %u with %s",
                      claim->structure, measured_name(video, name));
}

/* Returns whether the format needs the InfoFrame. */
static bool check_presence(struct vsif_watch *watch, const struct avi_watch *avi, const struct scene *scene) {
    const struct measured *video = scene->video;
    uint32_t vic = avi->known && avi->vic == 0 ? measured_exact_hdmi_vic_format(video) : 0;
    watch->needed = vic || is_frame_packed(video) ? watch->needed + 1 : 0;
    if (watch->needed < 2 || watch->absent < 2)
        return watch->needed > 0;
    char expected[DETAIL_SIZE] = "3D_Structure 0, as the raster is frame packed";
    if (vic)
        (void)snprintf(expected, sizeof expected, "HDMI_VIC %u, as the AVI InfoFrame has VIC 0%s",
                       cta_to_hdmi_vic(vic),
                       video->rate_hz > 0 ? "" : " (or a VIC there, if the rate is another format's)");
    findings_note(scene->findings, &rules[MISSING], scene_place(scene), 1, expected,
                  "none in this field or the one before it");
    return true;
}

void vsif_watch_field(struct vsif_watch *watch, const struct avi_watch *avi, const struct scene *scene) {
    if (persists(watch, AVI_VIC_SET, watch->claim.hdmi_vic && avi->known && avi->vic))
        note_avi_vic(scene->findings, watch->claimed_at, avi->vic, watch->claim.hdmi_vic);
    if (!scene->video)
        return;
    check_against_video(watch, scene);
    struct vendor_claim claim = {0};
    const struct seen_packet *seen = latest_claim(scene, &claim);
    if (check_presence(watch, avi, scene))
        watch->lapse = (struct lapse){0};
    else
        lapse_watch(&watch->lapse, scene, PACKET_VSIF, claim.is_3d ? seen : NULL, &rules[RATE]);
}

/* A dump with several different AVI or vendor InfoFrames does not say which were sent together. */
void vsif_check_snapshot(const struct snapshot *snapshot, struct findings *findings) {
    uint32_t vic = 0, hdmi_vic = 0;
    size_t avis = 0, vendors = 0;
    struct place place = PLACE_NOWHERE;
    for (size_t i = 0; i < snapshot->count; i++) {
        struct seen_packet seen = snapshot_packet(snapshot, i);
        struct vendor_claim claim = {0};
        uint32_t named = 0;
        if (seen.damaged)
            return;
        if (seen.packet.header[0] == PACKET_AVI) {
            named = avi_vic_of(&seen, &named) ? named : 0;
            avis += avis == 0 || named != vic;
            vic = named;
        } else if (claim_of(&seen.packet, &claim) ||
                   (seen.packet.header[0] == PACKET_VSIF && vsif_oui(&seen.packet) == OUI_HDMI)) {
            vendors += vendors == 0 || claim.hdmi_vic != hdmi_vic;
            hdmi_vic = claim.hdmi_vic;
            place = seen.place;
        }
    }
    if (avis == 1 && vendors == 1 && vic && hdmi_vic)
        note_avi_vic(findings, place, vic, hdmi_vic);
}
