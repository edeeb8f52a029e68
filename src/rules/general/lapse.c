#include "families.h"

#include <string.h>

void lapse_watch(struct lapse *lapse, const struct scene *scene, uint8_t type, const struct seen_packet *seen,
                 const struct rule *rule) {
    if (seen && lapse->started && lapse->absent >= 2 &&
        memcmp(&seen->packet, &lapse->latest, sizeof lapse->latest) == 0)
        findings_note(scene->findings, rule, lapse->gap_start, lapse->absent - 1, "one in every two fields",
                      "none in %u fields in a row, and then the same content again", lapse->absent);
    if (count_absence(&lapse->absent, scene->field, type, seen != NULL) == 1)
        lapse->gap_start = scene_place(scene);
    if (seen) {
        lapse->latest = seen->packet;
        lapse->started = true;
    }
}
