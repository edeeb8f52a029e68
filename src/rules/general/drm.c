#include "families.h"

enum { VERSION, LENGTH, RESERVED_BITS, RESERVED_VALUE, COORDINATE, RATE };

static const char source[] = "CTA-861.3";

static const struct rule rules[] = {
    [VERSION] = {"drm.version", "The DRM InfoFrame's version is not 1.", source},
    [LENGTH] = {"drm.length", "The DRM InfoFrame's length is not 26.", source},
    [RESERVED_BITS] = {"drm.reserved-bits", "The DRM InfoFrame has reserved bits set.", source},
    [RESERVED_VALUE] = {"drm.reserved-value", "The DRM InfoFrame has a reserved EOTF or descriptor.", source},
    [COORDINATE] = {"drm.coordinate", "A colour coordinate in the DRM InfoFrame is above 1.0.", source},
    [RATE] = {"drm.rate", "The DRM InfoFrame is not sent once in every two fields.", source},
};

const struct family drm_family = {rules, COUNT_OF(rules)};

static void check_coordinates(const struct seen_packet *seen, struct findings *findings) {
    static const char *const names[] = {"x0", "y0", "x1", "y1", "x2", "y2", "white x", "white y"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        size_t byte = 3 + 2 * i;
        uint32_t value = load_le16(seen->packet.body + byte);
        if (value > DRM_COORDINATE_LIMIT) {
            findings_note(findings, &rules[COORDINATE], seen->place, 1, "at most 0xc350",
                          "%s = 0x%04x, in PB%zu and PB%zu", names[i], value, byte, byte + 1);
            return;
        }
    }
}

void drm_check(const struct seen_packet *seen, struct findings *findings) {
    require_version(findings, &rules[VERSION], seen, 1);
    require_length(findings, &rules[LENGTH], seen, DRM_LENGTH);
    require_zero_bits(findings, &rules[RESERVED_BITS], seen, 1, ZERO_BITS(0xF8, 0xF8));
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "EOTF", DRM_EOTF, 4, 7);
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "Static_Metadata_Descriptor_ID", DRM_DESCRIPTOR, 1,
                  7);
    /* Under any other descriptor the bytes are not coordinates. */
    if (packet_get(&seen->packet, DRM_DESCRIPTOR) == 0)
        check_coordinates(seen, findings);
}

void drm_watch_field(struct lapse *lapse, const struct scene *scene) {
    lapse_watch(lapse, scene, PACKET_DRM, scene_latest(scene, PACKET_DRM), &rules[RATE]);
}
