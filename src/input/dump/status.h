/* A driver's status in words: lines of "label: value", where a table says which bits each label shows. */
#ifndef HDMICTS_INPUT_DUMP_STATUS_H
#define HDMICTS_INPUT_DUMP_STATUS_H

#include "reader.h"

enum status_kind {
    STATUS_NAME, /* one of `names`, as values_named takes them */
    STATUS_NUMBER,
    STATUS_VIC,      /* of the driver's mode */
    STATUS_HEADER,   /* the header byte `field.byte` */
    STATUS_WORD,     /* 16 bits from `field.byte`; with decimals, it is in units of 0.0001 */
    STATUS_PAIRS,    /* `field.high` pairs of them, one to a line; with decimals, they are coordinates */
    STATUS_ENABLED,  /* the second of `names` says that the other values are not sent */
    STATUS_NOT_SENT, /* `names`, or the label alone, says so */
    STATUS_PIXEL_CLOCK,
    STATUS_TMDS_CLOCK,
};

struct status_key {
    const char *label; /* without its colon; several keys may share one */
    enum status_kind kind;
    uint8_t type;
    struct packet_field field;
    const char *names;
};

struct status_form {
    const struct status_key *keys;
    size_t key_count;
    const char *const *marks; /* up to a NULL: a status has one of these, and other text has none */

    /* If not NULL: the type whose keys hold from this line on, or 0 for none. Without such sections, a depth
     * is the driver's setting, which means a GCP except in 4:2:2. */
    uint8_t (*section_of)(const char *line, uint8_t current);
};

/* As a dump_form. */
bool read_status(const struct status_form *form, struct cursor *cursor, struct reader *reader);

#endif
