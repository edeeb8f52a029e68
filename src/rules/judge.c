/* Takes fields through a test's procedure, and withholds a PASS that the evidence does not carry. */
#include "format_gate.h"
#include "procedure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct judge {
    const struct test *test;
    struct iteration_plan plan;
    struct trial trial;
    struct format_gate gate;
    struct check *check;
    bool lost_sync; /* after the first whole field; before it, the link is still coming up */
    struct place lost_at;
};

static bool trial_begin(struct trial *trial, const struct test *test, const struct iteration_plan *plan) {
    *trial = (struct trial){.plan = plan, .switch_at = NOWHERE, .switch_window_end = NOWHERE};
    test->procedure->list_steps(plan, &trial->steps);
    trial->state = calloc(1, test->procedure->state_size);
    return trial->state != NULL;
}

static void take_field(void *context, const struct field *field) {
    struct judge *judge = context;
    struct trial *trial = &judge->trial;
    const struct procedure *procedure = judge->test->procedure;
    if (trial->whole_fields && !judge->lost_sync && (field_lost_sync(field) || field->format_changed)) {
        judge->lost_sync = true;
        judge->lost_at = field_place(field, field->format_changed ? field->start : field->end);
    }
    /* Syncs without video, or packets without syncs, are no signal to judge. */
    struct field blind = {.number = NOWHERE,
                          .start = field->start,
                          .end = field->end,
                          .ended_by = field->ended_by,
                          .format_changed = field->format_changed,
                          .switch_asked = field->switch_asked,
                          .switch_confirmed = field->switch_confirmed};
    if (field->ended_by == END_NO_SIGNAL || (field->whole && !field->has_field_timing) ||
        !format_gate_admits(&judge->gate, field))
        field = &blind;
    trial->field = field;
    trial->format_checked |= field->has_line_timing;
    trial->whole_fields += field->whole;
    for (size_t i = 0; i < field->packet_count; i++) {
        const struct seen_packet *seen = &field->packets[i];
        uint8_t type = seen->packet.header[0];
        if (!seen->damaged && (type == PACKET_GCP || packet_is_infoframe(type)))
            procedure->packet(trial, seen);
    }
    procedure->field(trial, field);
    trial->field = NULL;
}

struct judge *judge_new(const struct test *test, const struct iteration_plan *plan, double rate_hz,
                        uint32_t fields) {
    struct judge *judge = calloc(1, sizeof *judge);
    if (!judge)
        return NULL;
    judge->test = test;
    judge->plan = *plan;
    format_gate_init(&judge->gate, &plan->request.mode, rate_hz);
    judge->check = check_new(rate_hz, take_field, judge);
    if (!trial_begin(&judge->trial, test, &judge->plan) || !judge->check) {
        judge_free(judge);
        return NULL;
    }
    judge->trial.rate_hz = rate_hz;
    judge->trial.fields_wanted = fields > FIELDS_FOR_PASS ? fields : FIELDS_FOR_PASS;
    return judge;
}

void judge_free(struct judge *judge) {
    if (!judge)
        return;
    check_free(judge->check);
    free(judge->trial.state);
    free(judge);
}

void judge_feed(struct judge *judge, struct token_span span) {
    /* The procedure sees the mark only when its field ends, but the switch must not be wished for twice. */
    for (size_t i = 0; judge->plan.has_switch && !judge->trial.switch_asked && i < span.count; i++)
        judge->trial.switch_asked = span.tokens[i] == token_make(TOKEN_MARK, MARK_SWITCH_ASKED);
    check_feed(judge->check, span);
}

struct judge_progress judge_progress(const struct judge *judge) {
    const struct trial *trial = &judge->trial;
    struct judge_progress progress = {JUDGE_WANTS_MORE, (double)trial->whole_fields / trial->fields_wanted,
                                      check_characters(judge->check), check_summary(judge->check)};
    bool cannot_pass = progress.summary->data_losses > 0 || judge->gate.wrong_whole >= FIELDS_FOR_PASS;
    if (judge->plan.has_switch && !cannot_pass)
        progress.wish = judge->test->procedure->wish(trial, &progress.fraction);
    else if (cannot_pass || trial->whole_fields >= trial->fields_wanted)
        progress.wish = JUDGE_HAS_ENOUGH;
    progress.fraction = progress.fraction < 1 ? progress.fraction : 1;
    return progress;
}

/* Leaves `why` empty if the evidence can carry a PASS. */
static void find_shortfall(const struct judge *judge, const struct summary *summary, const char *trouble,
                           char why[REASON_SIZE]) {
    char signal[FORMAT_NAME_SIZE];
    uint32_t whole = judge->trial.whole_fields;
    why[0] = '\0';
    if (trouble)
        snprintf(why, REASON_SIZE, "%s", trouble);
    else if (summary->data_losses)
        snprintf(why, REASON_SIZE, "capture data was lost, so part of the signal was not seen");
    else if (judge->gate.wrong)
        snprintf(why, REASON_SIZE, "%s", judge->gate.reason);
    else if (!summary->has_line_timing)
        snprintf(why, REASON_SIZE, "%s; check the cable, and that the source is on",
                 summary_signal_name(summary, signal));
    else if (judge->lost_sync && !judge->plan.has_switch)
        snprintf(why, REASON_SIZE,
                 "sync was lost at character %lld; check the cable, and let the source settle",
                 (long long)judge->lost_at.character);
    else if (whole < FIELDS_FOR_PASS)
        snprintf(why, REASON_SIZE, "too short: %u whole field%s, and a PASS needs %d", whole,
                 whole == 1 ? "" : "s", FIELDS_FOR_PASS);
}

static void conclude(const struct test *test, struct trial *trial, const char *shortfall,
                     struct iteration_result *result) {
    test->procedure->conclude(trial);
    for (size_t i = 0; i < trial->steps.count; i++) {
        struct step *step = &trial->steps.list[i];
        step_default(step, VERDICT_ERROR,
                     trial->is_snapshot ? NEEDS_STREAM : "the capture did not show this");
        if (shortfall[0] && step->verdict != VERDICT_FAIL) {
            step->verdict = VERDICT_NONE;
            step_doubt(step, shortfall);
        }
    }
    result->steps = trial->steps;
    result->switch_at = trial->switch_at;
    result->switch_window_end = trial->switch_window_end;
    result->has_evidence = true;
    result->wrong_format = false;
    iteration_conclude(result);
    if (shortfall[0] && result->verdict == VERDICT_ERROR)
        snprintf(result->reason, sizeof result->reason, "%s", shortfall);
}

void judge_finish(struct judge *judge, const char *trouble, struct iteration_result *result) {
    const struct format_gate *gate = &judge->gate;
    char shortfall[REASON_SIZE];
    check_finish(judge->check, &result->seen);
    find_shortfall(judge, &result->seen.summary, trouble, shortfall);
    conclude(judge->test, &judge->trial, shortfall, result);
    for (size_t i = 0; i < judge->trial.findings.count; i++) {
        const struct finding *own = &judge->trial.findings.list[i];
        findings_note(&result->seen.findings, own->rule, own->first, own->count, own->expected, "%s",
                      own->observed);
    }
    /* What was judged before the format showed was of the wrong format too. */
    if (gate->wrong && gate->confirmed == 0)
        iteration_set_error(judge->test, result, shortfall);
    else if (format_gate_lacks_encoding(gate))
        iteration_set_error(judge->test, result,
                            shortfall[0]
                                ? shortfall
                                : "no AVI InfoFrame arrived, and only that tells 4:2:0 at 48 bpp from "
                                  "4:4:4 at 24 bpp");
    result->wrong_format = gate->wrong && result->verdict == VERDICT_ERROR && !trouble;
}

void judge_snapshot(const struct test *test, const struct snapshot *snapshot,
                    struct iteration_result *result) {
    struct trial *trial = malloc(sizeof *trial);
    if (trial && trial_begin(trial, test, &result->plan)) {
        trial->is_snapshot = true;
        trial->format_checked = snapshot->format_checked;
        check_snapshot(snapshot, &result->seen);
        for (size_t i = 0; i < snapshot->count; i++) {
            struct seen_packet seen = snapshot_packet(snapshot, i);
            if (!seen.damaged)
                test->procedure->packet(trial, &seen);
        }
        conclude(test, trial, "", result);
        free(trial->state);
    } else {
        iteration_set_error(test, result, "out of memory");
    }
    free(trial);
}
