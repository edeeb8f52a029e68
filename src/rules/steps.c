/* The checks that the tests' steps share. */
#include "departures.h"
#include "procedure.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char NOT_IN_DUMP[] = "the dump does not show these bits";
const char NEEDS_STREAM[] = "a snapshot cannot show this; it takes a capture of the stream";
const char ONLY_DAMAGED[] = "packets that could decide this were damaged; check the cable";
const char EXTRA_GCP_NOTE[] =
    " (HDMI allows extra GCPs with CD = 0, but this step makes no exception for them)";

void steps_add(struct steps *steps, uint8_t part, const char *id, const char *title) {
    struct step *step = &steps->list[steps->count++];
    *step = (struct step){.title = title, .first = PLACE_NOWHERE};
    snprintf(step->id, sizeof step->id, "%s", id);
    if (id[0] == 'x')
        step->id[0] = (char)('0' + part);
}

/* Within an iteration, ids differ after their first character. The last step stands in for an unknown id,
 * which then shows as a wrong verdict in the tests rather than as a crash. */
struct step *trial_step(struct trial *trial, const char *id) {
    size_t i = 0;
    while (i + 1 < trial->steps.count && strcmp(trial->steps.list[i].id + 1, id + 1) != 0)
        i++;
    return &trial->steps.list[i];
}

void step_pass(struct step *step) {
    step->verdict = verdict_worse(step->verdict, VERDICT_PASS);
}

void step_fail(struct step *step, struct place place, const char *expected, const char *observed_format,
               ...) {
    if (step->count++ > 0)
        return;
    step->verdict = VERDICT_FAIL;
    step->first = place;
    snprintf(step->expected, sizeof step->expected, "%s", expected);
    va_list arguments;
    va_start(arguments, observed_format);
    vsnprintf(step->observed, sizeof step->observed, observed_format, arguments);
    va_end(arguments);
}

void step_doubt(struct step *step, const char *why) {
    if (step->verdict >= VERDICT_ERROR)
        return;
    step->verdict = VERDICT_ERROR;
    snprintf(step->observed, sizeof step->observed, "%s", why);
}

void step_default(struct step *step, enum verdict verdict, const char *why) {
    if (step->verdict != VERDICT_NONE)
        return;
    step->verdict = verdict;
    snprintf(step->observed, sizeof step->observed, "%s", why);
}

void steps_default(struct steps *steps, enum verdict verdict, const char *why) {
    for (size_t i = 0; i < steps->count; i++)
        step_default(&steps->list[i], verdict, why);
}

void step_merge(struct step *step, const struct step *aside) {
    if (aside->verdict == VERDICT_FAIL) {
        step_fail(step, aside->first, aside->expected, "%s", aside->observed);
        step->count += aside->count - 1;
    } else if (aside->verdict == VERDICT_ERROR) {
        step_doubt(step, aside->observed);
    } else if (aside->verdict == VERDICT_PASS) {
        step_pass(step);
    }
}

static void expect_value(struct step *step, struct place place, const char *name, uint32_t expected,
                         uint32_t value) {
    char wanted[DETAIL_SIZE];
    if (value == expected) {
        step_pass(step);
        return;
    }
    snprintf(wanted, sizeof wanted, "%s = %u", name, expected);
    step_fail(step, place, wanted, "%s = %u", name, value);
}

void step_expect(struct step *step, const struct seen_packet *seen, const char *name,
                 struct packet_field field, uint32_t expected) {
    if (packet_shows(seen, field))
        expect_value(step, place_wanting(seen->place, remedy_field(field, expected)), name, expected,
                     packet_get(&seen->packet, field));
    else
        step_doubt(step, NOT_IN_DUMP);
}

void step_expect_header(struct step *step, const struct seen_packet *seen, uint32_t index,
                        uint32_t expected) {
    if (seen->shown && !seen->shown->header[index])
        step_doubt(step, NOT_IN_DUMP);
    else
        expect_value(step, place_wanting(seen->place, remedy_header(index, expected)),
                     index == 1 ? "HB1" : "HB2", expected, seen->packet.header[index]);
}

void step_expect_zeros(struct step *step, const struct seen_packet *seen, const char *prefix, uint8_t first,
                       uint8_t last) {
    for (uint8_t byte = first; byte <= last; byte++) {
        if (seen->packet.body[byte] != 0) {
            char expected[DETAIL_SIZE];
            snprintf(expected, sizeof expected, "%s%u to %s%u all 0", prefix, first, prefix, last);
            step_fail(step, place_wanting(seen->place, remedy_byte(byte, 0)), expected, "%s%u = 0x%02X",
                      prefix, byte, seen->packet.body[byte]);
            return;
        }
        if (!packet_shows(seen, (struct packet_field){byte, 7, 0}))
            step_doubt(step, NOT_IN_DUMP);
    }
    step_pass(step);
}

static bool has_begun(const struct trial *trial) {
    return trial->account.fields[FIELD_SOUND] > 0;
}

/* Before its first sound field a source may be anything but wrong: that is its start-up. */
static bool field_counts(const struct trial *trial) {
    enum field_class kind = trial->field->kind;
    return has_begun(trial) || (kind == FIELD_DAMAGED && !trial->field->odd) || kind == FIELD_DVI;
}

void step_expect_timing(struct step *step, const struct trial *trial) {
    const struct field *field = trial->field;
    if (!trial->format_checked || !field->has_line_timing) {
        if (field->whole && field_counts(trial))
            step_doubt(step, "a field had no steady picture of this format to measure");
        return;
    }
    struct departures departures = {.wary = true};
    departures_from_mode(field, &trial->plan->request.mode, &departures);
    const struct departure *first = departures_first(&departures);
    if (first) {
        step_fail(step, first->first, first->expected, "%s", first->observed);
        step->count += departures.places - 1;
    }
    for (const struct line *line = field->lines; line < field->lines + field->line_count; line++)
        if (line->glitch_recurs)
            step_fail(step, field_place(field, line->start + (uint32_t)line->glitch),
                      "syncs that change only at the format's edges",
                      "a pulse of one or two characters, at the same place in field after field");
    if (departures.doubtful && field_counts(trial))
        step_doubt(
            step,
            "the timing is off only where, and as far as, errors on the link can make it; check the cable");
    step_pass(step);
}

/* A source that sends nothing but DVI lacks every packet. One that has sent HDMI may only be restarting. */
bool trial_sees_absence(const struct trial *trial, uint8_t type) {
    return field_shows_absence(trial->field, type) && !(trial->field->kind == FIELD_DVI && has_begun(trial));
}

void cadence_judge(struct cadence *cadence, struct step *step, const struct trial *trial, uint8_t type,
                   bool present, const char *expected) {
    const struct field *field = trial->field;
    if (present)
        step_pass(step);
    if (present || !field->whole || field->kind == FIELD_MUTED || !field_counts(trial)) {
        cadence->misses = 0;
        return;
    }
    bool unsure = !trial_sees_absence(trial, type);
    if (cadence->misses > 0 && (unsure || cadence->last_miss_unsure))
        step_doubt(step, trial->gap.seen ? trial->gap.cause : ONLY_DAMAGED);
    else if (cadence->misses > 0)
        step_fail(step, cadence->last_miss, expected, "none in fields %d and %d", cadence->last_miss.field,
                  field->number);
    *cadence = (struct cadence){cadence->misses + 1, unsure, field_place(field, field->start)};
}

void sightings_add(struct sightings *sightings, const struct trial *trial, uint8_t type) {
    const struct field *field = trial->field;
    bool muted = field->unmuted_from >= field->unmuted_until;
    sightings->seen = sightings->seen || (!muted && field_find(field, type));
    sightings->hidden |=
        !muted && field_may_hide(field, type) && (field_counts(trial) || field->ended_by == END_VSYNC);
    sightings->fields_without += !sightings->seen && trial_sees_absence(trial, type);
}

void sightings_conclude(const struct sightings *sightings, const struct trial *trial, struct step *step) {
    if (trial->is_snapshot)
        step_doubt(step, "a snapshot cannot show that no such packet is ever sent");
    else if (sightings->hidden && !sightings->seen)
        step_doubt(step, ONLY_DAMAGED);
    else
        step_pass(step);
}
