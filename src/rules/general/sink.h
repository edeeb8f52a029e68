/* What the files of the family `sink` share. A finding needs proof: whatever the capture or dump leaves open
 * is taken in the source's favour. */
#ifndef HDMICTS_RULES_GENERAL_SINK_H
#define HDMICTS_RULES_GENERAL_SINK_H

#include "edid/sink.h"
#include "hdmi/packet_fields.h"
#include "rules/sink_rules.h"

enum sink_rule {
    SINK_HDMI,
    SINK_FORMAT,
    SINK_RATE,
    SINK_DEPTH,
    SINK_ENCODING,
    SINK_420,
    SINK_COLORIMETRY,
    SINK_EOTF,
    SINK_3D,
    SINK_SCRAMBLING,
    SINK_AUDIO,
};

struct comparison {
    const struct summary *summary;
    const struct sink *sink;
    struct findings *findings;
};

/* `packet` is the one that shows it, or NULL for the signal itself. */
void sink_note(const struct comparison *comparison, enum sink_rule rule, const struct distinct_packet *packet,
               const char *offered, const char *sent_format, ...) PRINTF_LIKE(5, 6);

/* The undamaged packet of that type after `packet`, or the first if that is NULL. NULL after the last. */
const struct distinct_packet *sink_next_packet(const struct comparison *comparison, uint8_t type,
                                               const struct distinct_packet *packet);

bool sink_sees(const struct distinct_packet *packet, struct packet_field field);

/* The AVI's Y if it is shown and is one of enum encoding; otherwise ANY_ENCODING. */
enum { ANY_ENCODING = -1 };
int sink_encoding_of(const struct distinct_packet *avi);

/* Writes `lead` and the names of the bits that are set, or `none`. Returns `buffer`. */
const char *sink_offer_words(char buffer[DETAIL_SIZE], const char *lead, uint32_t bits,
                             const char *const *names, size_t count, const char *none);

void sink_check_video(const struct comparison *comparison);
void sink_check_audio(const struct comparison *comparison);

#endif
