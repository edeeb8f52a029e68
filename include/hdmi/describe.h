/* A packet's fields in words. */
#ifndef HDMICTS_HDMI_DESCRIBE_H
#define HDMICTS_HDMI_DESCRIBE_H

#include "hdmi/packet.h"

enum { DESCRIPTION_MAX_ROWS = 32 };

struct packet_description {
    char title[64]; /* "AVI InfoFrame, version 2, length 13" */
    struct {
        char name[40];
        char value[120]; /* printable ASCII or UTF-8, whatever the packet held; still to be escaped for markup
                          */
    } rows[DESCRIPTION_MAX_ROWS];
    size_t row_count;
};

/* `shown` masks the bits that are known; NULL for all. A field that is not shown says so. */
void packet_describe(const struct packet *packet, const struct packet *shown, struct packet_description *out);

#endif
