#include "shortfall.h"

#include <stdio.h>

/* Encryption is no part of a start-up: what it hides was content. */
bool shortfall_note_gap(struct trial *trial, const struct field *field) {
    struct gap *gap = &trial->gap;
    enum field_class kind = field->kind == FIELD_PARTIAL && field->wrong_format && field->has_line_timing
                                ? FIELD_WRONG_FORMAT
                                : field->kind;
    bool shows_nothing =
        kind != FIELD_SOUND && kind != FIELD_DAMAGED && kind != FIELD_MUTED && kind != FIELD_PARTIAL;
    if (gap->seen || (!trial->account.fields[FIELD_SOUND] && kind != FIELD_ENCRYPTED) ||
        !(shows_nothing || field->format_changed || field_lost_sync(field)))
        return false;
    char cause[CAUSE_SIZE];
    gap->seen = true;
    gap->at = shows_nothing || field->format_changed ? field->start : field->end;
    if (field->format_changed)
        snprintf(gap->cause, sizeof gap->cause, "the video format changed in field %d; let the source settle",
                 field->number);
    else if (shows_nothing)
        snprintf(gap->cause, sizeof gap->cause, "%s", account_cause(&trial->account, kind, cause));
    else
        snprintf(gap->cause, sizeof gap->cause,
                 "sync was lost at character %llu; check the cable, and let the source settle",
                 (unsigned long long)field->end);
    return true;
}

void shortfall_explain_few(const struct account *account, const struct check_result *seen, uint32_t needed,
                           const char *where, char why[REASON_SIZE]) {
    char cause[CAUSE_SIZE], fields[CAUSE_SIZE];
    enum field_class obstacle = account_obstacle(account);
    uint32_t sound = account->fields[FIELD_SOUND];
    if (obstacle == FIELD_WRONG_FORMAT)
        snprintf(why, REASON_SIZE, "%s", account->wrong_format);
    else if (obstacle != FIELD_SOUND || account->skewed_fields)
        snprintf(why, REASON_SIZE, "%s (%s%s)", account_cause(account, obstacle, cause),
                 account_words(account, fields), where);
    else if (!seen->summary.has_line_timing)
        check_explain_no_video(seen, why, REASON_SIZE);
    else
        snprintf(why, REASON_SIZE, "too short: %u sound field%s%s, and a PASS needs %u%s", sound,
                 sound == 1 ? "" : "s", where, needed,
                 seen->summary.sync_losses ? "; sync was lost, so check the cable" : "");
}

void shortfall_find(const struct trial *trial, const struct check_result *seen, const char *trouble,
                    char why[REASON_SIZE]) {
    const uint32_t *fields = trial->account.fields;
    why[0] = '\0';
    if (trouble)
        snprintf(why, REASON_SIZE, "%s", trouble);
    else if (seen->summary.data_losses)
        snprintf(why, REASON_SIZE, "capture data was lost, so part of the signal was not seen");
    else if (trial->gap.seen)
        snprintf(why, REASON_SIZE, "%s", trial->gap.cause);
    else if (fields[FIELD_SOUND] < FIELDS_FOR_PASS ||
             fields[FIELD_DAMAGED] - trial->account.odd_fields > fields[FIELD_SOUND])
        shortfall_explain_few(&trial->account, seen, FIELDS_FOR_PASS,
                              trial->switch_at == NOWHERE ? "" : " before the switch", why);
}
