/* Takes fields through a test's procedure, and withholds a PASS that the account of them does not carry. */
#include "general/link_rules.h"
#include "shortfall.h"

#include "hdmi/packet_fields.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIELDS_BEFORE_SWITCH = 8 }; /* enough to show a rate that is too low in any pattern up to one in six */

static const char NEEDS_RATE[] = "the character rate is unknown; give it with --rate";
static const char RATE_CONTRADICTED[] =
    "the character rate does not suit the format that the stream and its AVI "
    "InfoFrame show, so seconds cannot be counted; check --rate";

struct judge {
    const struct test *test;
    struct iteration_plan plan;
    struct trial trial;
    struct check *check;
    uint32_t fields_wanted;
    uint32_t gaps;
    bool right_format_seen;
    void *spare_state; /* for judging a packet on probation */
};

static bool trial_begin(struct trial *trial, const struct test *test, const struct iteration_plan *plan) {
    *trial = (struct trial){
        .plan = plan, .rate_doubt = NEEDS_RATE, .switch_at = NOWHERE, .switch_window_end = NOWHERE};
    test->procedure->list_steps(plan, &trial->steps);
    trial->state = calloc(1, test->procedure->state_size);
    return trial->state != NULL;
}

/* What came before was the source's start-up. */
static void begin_again(struct judge *judge, bool keep_failures) {
    struct trial *trial = &judge->trial;
    struct steps before = trial->steps;
    trial->steps.count = 0;
    judge->test->procedure->list_steps(trial->plan, &trial->steps);
    for (size_t i = 0; i < before.count && keep_failures; i++)
        if (before.list[i].verdict == VERDICT_FAIL)
            trial->steps.list[i] = before.list[i];
    memset(trial->state, 0, judge->test->procedure->state_size);
    trial->account = (struct account){0};
    trial->gap.seen = false;
}

/* If the source had set AVMUTE, this packet would break no step. So it cannot fail one, nor be passed over.
 */
static void judge_on_probation(struct judge *judge, const struct seen_packet *seen) {
    struct trial *trial = &judge->trial, copy = *trial;
    copy.state = memcpy(judge->spare_state, trial->state, judge->test->procedure->state_size);
    judge->test->procedure->packet(&copy, seen);
    for (size_t i = 0; i < trial->steps.count; i++)
        if (copy.steps.list[i].count > trial->steps.list[i].count)
            step_doubt(
                &trial->steps.list[i],
                "a packet broke this step, but a damaged GCP may have set AVMUTE before it; check the cable");
}

static void judge_packets(struct judge *judge, const struct field *field) {
    const struct procedure *procedure = judge->test->procedure;
    for (const struct seen_packet *seen = field->packets; seen < field->packets + field->packet_count;
         seen++) {
        uint8_t type = seen->packet.header[0];
        if (seen->damaged || (type != PACKET_GCP && !packet_is_infoframe(type)))
            continue;
        uint64_t at = (uint64_t)seen->place.character;
        bool unmuted = at >= field->unmuted_from && at < field->unmuted_until;
        if ((unmuted && !field->may_be_muted) || (type == PACKET_GCP && procedure->judges_muted_gcps))
            procedure->packet(&judge->trial, seen);
        else if (unmuted)
            judge_on_probation(judge, seen);
    }
}

static void take_field(void *context, const struct field *field) {
    struct judge *judge = context;
    struct trial *trial = &judge->trial;
    bool ends_dvi =
        field->kind == FIELD_SOUND && !trial->account.fields[FIELD_SOUND] && trial->account.fields[FIELD_DVI];
    if (ends_dvi || (trial->gap.seen && field->output_confirmed != NOWHERE))
        begin_again(judge, !ends_dvi);
    account_add(&trial->account, field);
    judge->gaps += shortfall_note_gap(trial, field);
    if (field->has_field_timing && !field->odd && trial->rate_hz > 0) {
        trial->clock_hz = field->rate_believable ? trial->rate_hz : 0;
        trial->rate_doubt = field->rate_believable ? trial->rate_doubt : RATE_CONTRADICTED;
    }
    /* The field in which the format changes may hold some of the one before. */
    bool other_format = field->wrong_format || (field->format_changed && judge->plan.request.mode.vic);
    if (field->has_line_timing || field->whole || field->number == NOWHERE)
        trial->format_checked = field->has_line_timing && !field->odd && !other_format;
    judge->right_format_seen |= trial->format_checked;
    trial->field = field;
    if (!other_format && field->kind != FIELD_NO_SIGNAL)
        judge_packets(judge, field);
    judge->test->procedure->field(trial, field);
    trial->field = NULL;
}

struct judge *judge_new(const struct test *test, const struct iteration_plan *plan, double rate_hz,
                        uint32_t fields) {
    const struct procedure *procedure = test->procedure;
    struct judge *judge = calloc(1, sizeof *judge);
    if (!judge)
        return NULL;
    judge->test = test;
    judge->plan = *plan;
    judge->check = check_new(rate_hz, take_field, judge);
    judge->spare_state = malloc(procedure->state_size);
    if (!trial_begin(&judge->trial, test, &judge->plan) || !judge->check || !judge->spare_state) {
        judge_free(judge);
        return NULL;
    }
    check_ask(judge->check,
              &(struct question){plan->request.mode, procedure->tests_timing, procedure->packet_in_question});
    uint32_t least = plan->has_switch ? FIELDS_BEFORE_SWITCH : FIELDS_FOR_PASS;
    judge->trial.rate_hz = rate_hz;
    judge->fields_wanted = fields > least ? fields : least;
    return judge;
}

void judge_free(struct judge *judge) {
    if (!judge)
        return;
    check_free(judge->check);
    free(judge->trial.state);
    free(judge->spare_state);
    free(judge);
}

void judge_dispute_rate(struct judge *judge, const char *why) {
    judge->trial.rate_doubt = why;
}

void judge_scrambler(struct judge *judge, const struct control_order *order, enum scrambler_fault fault) {
    check_scrambler(judge->check, order, fault);
}

void judge_feed(struct judge *judge, struct token_span span) {
    /* The procedure sees the mark only when its field ends, but the switch must not be wished for twice. */
    for (size_t i = 0; judge->plan.has_switch && !judge->trial.switch_asked && i < span.count; i++)
        judge->trial.switch_asked = span.tokens[i] == token_make(TOKEN_MARK, MARK_SWITCH_ASKED);
    check_feed(judge->check, span);
}

static bool has_failed(const struct trial *trial) {
    for (size_t i = 0; i < trial->steps.count; i++)
        if (trial->steps.list[i].verdict == VERDICT_FAIL)
            return true;
    return false;
}

/* A mute, a dark picture or an unsteady one may pass, and is waited out. The other classes are here to stay.
 */
static enum judge_wish wish_for_fields(const struct judge *judge, const struct summary *summary) {
    const struct trial *trial = &judge->trial;
    const uint32_t *fields = trial->account.fields;
    uint32_t wanted = judge->fields_wanted;
    if (fields[FIELD_WRONG_FORMAT] + fields[FIELD_DVI] + fields[FIELD_ENCRYPTED] >= wanted ||
        fields[FIELD_SOUND] + fields[FIELD_DAMAGED] - trial->account.odd_fields >= 2 * wanted ||
        (has_failed(trial) && summary->whole_fields >= wanted))
        return JUDGE_HAS_ENOUGH;
    if (trial->gap.seen && !fields[FIELD_ENCRYPTED] && !has_failed(trial))
        return JUDGE_WANTS_RESTART;
    return fields[FIELD_SOUND] >= wanted ? JUDGE_HAS_ENOUGH : JUDGE_WANTS_MORE;
}

struct judge_progress judge_progress(const struct judge *judge) {
    const struct trial *trial = &judge->trial;
    uint32_t sound = trial->account.fields[FIELD_SOUND];
    struct judge_progress progress = {JUDGE_HAS_ENOUGH, (double)sound / judge->fields_wanted, judge->gaps,
                                      check_characters(judge->check), check_summary(judge->check)};
    if (!progress.summary->data_losses && !trial->switch_asked)
        progress.wish = wish_for_fields(judge, progress.summary);
    if (!progress.summary->data_losses && judge->plan.has_switch && progress.wish == JUDGE_HAS_ENOUGH &&
        sound)
        progress.wish = judge->test->procedure->wish(trial, &progress.fraction);
    progress.fraction = progress.fraction < 1 ? progress.fraction : 1;
    return progress;
}

void judge_explain_wait(const struct judge *judge, char why[REASON_SIZE]) {
    if (judge->gaps > 1)
        snprintf(why, REASON_SIZE, "the signal did not hold steady: %s", judge->trial.gap.cause);
    else
        shortfall_explain_few(&judge->trial.account, check_so_far(judge->check), judge->fields_wanted, "",
                              why);
}

static void conclude(const struct trial *trial, const char *shortfall, struct iteration_result *result) {
    result->steps = trial->steps;
    steps_default(&result->steps, VERDICT_ERROR,
                  trial->is_snapshot ? NEEDS_STREAM : "the capture did not show this");
    for (struct step *step = result->steps.list; step < result->steps.list + result->steps.count; step++) {
        if (shortfall[0] && step->verdict != VERDICT_FAIL) {
            step->verdict = VERDICT_NONE;
            step_doubt(step, shortfall);
        }
    }
    result->switch_at = trial->switch_at;
    result->switch_window_end = trial->switch_window_end;
    result->has_evidence = true;
    result->wrong_format = false;
    iteration_conclude(result);
    if (shortfall[0] && result->verdict == VERDICT_ERROR)
        snprintf(result->reason, sizeof result->reason, "%s", shortfall);
}

static void check_3d_announced(enum structure_3d structure, struct check_result *seen) {
    const struct summary *summary = &seen->summary;
    bool announced = structure == STRUCTURE_2D;
    for (const struct distinct_packet *sent = summary->packets;
         sent < summary->packets + summary->packet_count; sent++)
        announced |= sent->packet.header[0] == PACKET_VSIF && vsif_structure(&sent->packet) == structure;
    if (!announced &&
        summary->account.fields[FIELD_SOUND] + summary->account.fields[FIELD_WRONG_FORMAT] >= FIELDS_FOR_PASS)
        findings_note(&seen->findings, &rule_3d_not_signalled, PLACE_NOWHERE, 1, structure_id(structure),
                      "no such vendor InfoFrame");
}

void judge_finish(struct judge *judge, const char *trouble, struct iteration_result *result) {
    struct trial *trial = &judge->trial;
    const char *wrong_format = result->seen.summary.account.wrong_format;
    char shortfall[REASON_SIZE];
    check_finish(judge->check, &result->seen);
    check_3d_announced(judge->plan.request.mode.structure, &result->seen);
    judge->test->procedure->conclude(trial);
    shortfall_find(trial, &result->seen, trouble, shortfall);
    conclude(trial, shortfall, result);
    /* What was judged before the format showed was of the wrong format too. */
    if (wrong_format[0] && !judge->right_format_seen)
        iteration_set_error(judge->test, result, shortfall);
    result->wrong_format =
        wrong_format[0] && result->verdict == VERDICT_ERROR && strstr(shortfall, wrong_format);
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
        test->procedure->conclude(trial);
        conclude(trial, snapshot->unread, result);
        free(trial->state);
    } else {
        iteration_set_error(test, result, "out of memory");
    }
    free(trial);
}
