#include "decode/account.h"

#include <stdio.h>

enum { LINES_TO_SHOW_SKEW = 8 };

static const struct {
    const char *id, *name, *cause;
} classes[FIELD_CLASS_COUNT] = {
    [FIELD_SOUND] = {"sound", "sound", ""},
    [FIELD_DAMAGED] = {"damaged", "damaged", "too much of the signal is damaged; check the cable"},
    [FIELD_DVI] = {"dvi", "DVI", "the source sends DVI, which has no packets; set it to HDMI"},
    [FIELD_WRONG_FORMAT] = {"wrong_format", "wrong format", ""},
    [FIELD_START_UP] = {"start_up", "start-up", "the video format had not settled"},
    [FIELD_DARK] = {"dark", "dark",
                    "the source sends syncs but no video (dark fields); have it show a picture"},
    [FIELD_MUTED] = {"muted", "muted", "the source has set AVMUTE, which says that no content is on yet"},
    [FIELD_PARTIAL] = {"partial", "partial", "the signal broke off inside a field"},
    [FIELD_ENCRYPTED] =
        {"encrypted", "encrypted",
         "the link is encrypted with HDCP, so its packets cannot be read; turn HDCP off at the source"},
    [FIELD_NO_SIGNAL] = {"no_signal", "no signal", "no signal; check the cable, and that the source is on"},
};

const char *field_class_id(enum field_class kind) {
    return classes[kind].id;
}

const char *field_class_name(enum field_class kind) {
    return classes[kind].name;
}

/* A late or early lane puts a control code into nearly every data period. Noise seldom makes one, and it
 * makes many other illegal characters meanwhile. */
int32_t field_skewed_channel(const struct field *field) {
    uint32_t worst = 0;
    for (uint32_t channel = 1; channel < COUNT_OF(field->misplaced_codes); channel++)
        worst = field->misplaced_codes[channel] > field->misplaced_codes[worst] ? channel : worst;
    uint64_t misplaced = field->misplaced_codes[worst];
    bool skewed = field->line_count >= LINES_TO_SHOW_SKEW && 2 * misplaced > field->line_count &&
                  4 * misplaced > field->faults[FAULT_VIDEO_CODE].count &&
                  field->faults[FAULT_CONTROL_CODE].count > field->line_count / 4;
    return skewed ? (int32_t)worst : NOWHERE;
}

void account_add(struct account *account, const struct field *field) {
    int32_t skewed = field_skewed_channel(field);
    if (field->wrong_format && !field->noisy && field->kind != FIELD_NO_SIGNAL &&
        (!account->wrong_format[0] || (field->kind == FIELD_WRONG_FORMAT && !account->fields[field->kind])))
        snprintf(account->wrong_format, sizeof account->wrong_format, "%s", field->wrong_format);
    account->fields[field->kind] += field->end > field->start;
    account->illegal_characters += field_illegal_characters(field);
    account->odd_fields += field->odd && field->kind == FIELD_DAMAGED;
    account->skewed_fields += skewed != NOWHERE;
    account->skewed_channel = skewed != NOWHERE ? (uint32_t)skewed : account->skewed_channel;
}

uint32_t account_total(const struct account *account) {
    uint32_t total = 0;
    for (enum field_class kind = FIELD_SOUND; kind < FIELD_NO_SIGNAL; kind++)
        total += account->fields[kind];
    return total;
}

const char *account_words(const struct account *account, char buffer[CAUSE_SIZE]) {
    static const enum field_class order[] = {FIELD_SOUND,   FIELD_DVI,       FIELD_MUTED,
                                             FIELD_DARK,    FIELD_ENCRYPTED, FIELD_WRONG_FORMAT,
                                             FIELD_DAMAGED, FIELD_START_UP,  FIELD_PARTIAL};
    uint32_t total = account_total(account);
    int used = snprintf(buffer, CAUSE_SIZE, "%u field%s", total, total == 1 ? "" : "s");
    for (size_t i = 0, listed = 0; i < COUNT_OF(order); i++)
        if (account->fields[order[i]])
            used += snprintf(buffer + used, CAUSE_SIZE - (size_t)used, "%s %u %s", listed++ ? "," : ":",
                             account->fields[order[i]], classes[order[i]].name);
    return buffer;
}

/* Errors on a cable always make illegal characters too. */
static const char *cause_of_damage(const struct account *account) {
    if (account->illegal_characters)
        return classes[FIELD_DAMAGED].cause;
    if (account->odd_fields)
        return "the source's fields differ in size from one to the next";
    if (account->fields[FIELD_SOUND] > account->fields[FIELD_DAMAGED])
        return "packets that could decide this were damaged; check the cable";
    return "field after field has damaged packets but no illegal character, which points to the source's "
           "parity or island framing and not to the link";
}

const char *account_cause(const struct account *account, enum field_class kind, char buffer[CAUSE_SIZE]) {
    if (account->skewed_fields && kind != FIELD_ENCRYPTED && kind != FIELD_MUTED)
        snprintf(buffer, CAUSE_SIZE,
                 "lane skew: channel %u is one or more whole characters out of step with the others; align "
                 "the lanes",
                 account->skewed_channel);
    else
        snprintf(buffer, CAUSE_SIZE, "%s",
                 kind == FIELD_WRONG_FORMAT ? account->wrong_format
                 : kind == FIELD_DAMAGED    ? cause_of_damage(account)
                                            : classes[kind].cause);
    return buffer;
}

enum field_class account_obstacle(const struct account *account) {
    enum field_class most = FIELD_SOUND;
    for (enum field_class kind = FIELD_DAMAGED; kind < FIELD_NO_SIGNAL; kind++)
        if (kind != FIELD_PARTIAL &&
            account->fields[kind] > (most == FIELD_SOUND ? 0 : account->fields[most]))
            most = kind;
    return most == FIELD_SOUND && account->wrong_format[0] && !account->fields[FIELD_SOUND]
               ? FIELD_WRONG_FORMAT
               : most;
}
