/* Builds a description row by row, and keeps what a dump does not show out of it. */
#ifndef HDMICTS_HDMI_DESCRIBE_ROWS_H
#define HDMICTS_HDMI_DESCRIBE_ROWS_H

#include "base/error.h"
#include "hdmi/describe.h"
#include "hdmi/packet_fields.h"

struct describer {
    const struct packet *packet, *shown;
    struct packet_description *out;
};

/* The meanings of a field's values from 0 up, for describe_choice. A gap or a value past them is reserved. */
#define MEANINGS(...) (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__}))

void describe_row(struct describer *describer, const char *name, const char *format, ...) PRINTF_LIKE(3, 4);

/* Each is true if the bits are shown. If not, it adds the row that says so. */
bool describe_needs(struct describer *describer, const char *name, struct packet_field field);
bool describe_needs_bytes(struct describer *describer, const char *name, size_t first, size_t count);

bool describer_shows(const struct describer *describer, struct packet_field field);
bool describer_has(const struct describer *describer, struct packet_field field, uint32_t value);

void describe_choice(struct describer *describer, const char *name, struct packet_field field,
                     const char *const *meanings, size_t count);
void describe_flag(struct describer *describer, const char *name, struct packet_field field);
void describe_hex(struct describer *describer, const char *name, size_t first, size_t count);

/* A row such as "95: 3840x2160p30, 16:9", for the format of CTA code `vic`. */
void describe_format(struct describer *describer, const char *name, uint32_t code, uint32_t vic);

void describe_avi(struct describer *describer);
void describe_drm(struct describer *describer);
void describe_vsif(struct describer *describer);
void describe_audio_infoframe(struct describer *describer);
void describe_acr(struct describer *describer);

#endif
