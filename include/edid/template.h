/* A sink described in `key = value` lines, from which EDIDs are built. docs/edid.md lists the keys. */
#ifndef HDMICTS_EDID_TEMPLATE_H
#define HDMICTS_EDID_TEMPLATE_H

#include "edid/edid.h"

enum { EDID_TEMPLATE_MAX_BYTES = 64 << 10, EDID_LIST_SIZE = 62, EDID_NAME_LENGTH = 13 };

/* In the order written, without repeats. */
struct edid_list {
    uint32_t values[EDID_LIST_SIZE];
    size_t count;
};

struct edid_template {
    uint32_t version;
    char name[EDID_NAME_LENGTH + 1];
    char manufacturer[4];
    uint32_t product_code, year;
    uint32_t size_mm[2];
    uint32_t physical_address[4];
    struct edid_list formats, formats_420_only, formats_420_also, detailed_timings, hdmi_vics;
    bool ycbcr_444, ycbcr_422;
    struct edid_list deep_colour;
    uint32_t max_character_rate_mcsc;
    bool scrambling_below_340;
    uint32_t audio_channels; /* 0: no audio */
    struct edid_list audio_rates_hz;
};

/* `name` is for messages. */
bool edid_template_parse(const char *name, const void *bytes, size_t size, struct edid_template *sink,
                         struct error *error);
bool edid_template_load(const char *path, struct edid_template *sink, struct error *error);
bool edid_template_builtin(enum edid_sink which, struct edid_template *sink, struct error *error);

/* As edid_build, with a parsed template in place of `request->sink`. */
bool edid_build_from(const struct edid_template *sink, const struct edid_request *request, struct edid *edid,
                     struct error *error);

/* Adds the mode's format and depth, where the sink lacks them. */
void edid_template_add(struct edid_template *sink, const struct video_mode *mode);

/* Takes out whatever would let a source send faster than the limit; 0 is none. False if nothing is that slow.
 */
bool edid_template_trim(struct edid_template *sink, double limit_hz, struct error *error);

/* Whether the format, depth and rate are on offer, given that an iteration adds its own 3D and 4:2:0 depth.
 */
bool edid_template_offers(const struct edid_template *sink, const struct video_mode *mode);

/* The position of `value`; `list->count` if it is not there. */
size_t edid_list_find(const struct edid_list *list, uint32_t value);
bool edid_list_has(const struct edid_list *list, uint32_t value);

#endif
