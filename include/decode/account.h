/* The account of the evidence: how many fields there were of each class, and why the others are not sound. */
#ifndef HDMICTS_DECODE_ACCOUNT_H
#define HDMICTS_DECODE_ACCOUNT_H

#include "decode/field.h"

enum { CAUSE_SIZE = 240 };

/* Starts zeroed. */
struct account {
    uint32_t fields[FIELD_CLASS_COUNT];
    uint64_t illegal_characters;
    uint32_t odd_fields;
    uint32_t skewed_fields, skewed_channel;
    char wrong_format[CAUSE_SIZE]; /* of the first whole field that had one, or else the first stretch */
};

void account_add(struct account *account, const struct field *field);
uint32_t account_total(const struct account *account); /* stretches without a signal are no fields */

const char *field_class_id(enum field_class kind);   /* for scripts: "wrong_format" */
const char *field_class_name(enum field_class kind); /* for people: "wrong format" */

/* "9 fields: 5 sound, 3 muted, 1 damaged". Both return `buffer`. */
const char *account_words(const struct account *account, char buffer[CAUSE_SIZE]);

/* What is the matter with this account's fields of that class, and what to do about it. */
const char *account_cause(const struct account *account, enum field_class kind, char buffer[CAUSE_SIZE]);

/* The class that most of the whole fields have which are not sound; FIELD_SOUND if there are none. */
enum field_class account_obstacle(const struct account *account);

/* The channel that is out of step with the others in this field, or NOWHERE. */
int32_t field_skewed_channel(const struct field *field);

#endif
