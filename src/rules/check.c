#include "rules/check.h"

#include "general/link_rules.h"
#include "rules/packet_rules.h"
#include "rules/sink_rules.h"

#include <stdio.h>
#include <stdlib.h>

enum { FIELDS_FOR_RATES = 2 };

struct check {
    struct decoder *decoder;
    struct link_rules link_rules;
    struct timing_rules timing_rules;
    struct packet_rules *packet_rules;
    field_handler *also;
    void *context;
    struct check_result result;
};

const struct rule rule_3d_not_signalled = {
    "vsif.3d-not-signalled", "No vendor InfoFrame announces the 3D structure that the test asked for.",
    "HDMI 1.4 8.2.3"};

const struct rule *rule_at(size_t index) {
    static const struct rule *(*const tables[])(size_t) = {link_rule_at, scrambler_rule_at, timing_rule_at,
                                                           packet_rule_at, sink_rule_at};
    for (size_t table = 0; table < COUNT_OF(tables); table++)
        for (size_t i = 0; tables[table](i); i++)
            if (index-- == 0)
                return tables[table](i);
    return index == 0 ? &rule_3d_not_signalled : NULL;
}

static void take_field(void *context, const struct field *field) {
    struct check *check = context;
    struct findings *findings = &check->result.findings;
    summary_add_field(&check->result.summary, field);
    link_rules_field(&check->link_rules, field, findings);
    timing_rules_field(&check->timing_rules, field, findings);
    packet_rules_field(check->packet_rules, field, findings);
    if (check->also)
        check->also(check->context, field);
}

struct check *check_new(double rate_hz, field_handler *also, void *context) {
    struct check *check = calloc(1, sizeof *check);
    if (!check)
        return NULL;
    check->also = also;
    check->context = context;
    check->link_rules.rate_hz = check->timing_rules.rate_hz = rate_hz;
    summary_init(&check->result.summary, rate_hz);
    check->decoder = decoder_new(rate_hz, take_field, check);
    check->packet_rules = packet_rules_new(rate_hz);
    if (!check->decoder || !check->packet_rules) {
        check_free(check);
        return NULL;
    }
    return check;
}

void check_free(struct check *check) {
    if (!check)
        return;
    decoder_free(check->decoder);
    packet_rules_free(check->packet_rules);
    free(check);
}

void check_ask(struct check *check, const struct question *question) {
    decoder_ask(check->decoder, question);
}

void check_scrambler(struct check *check, const struct control_order *order, enum scrambler_fault fault) {
    scrambler_rules(order, fault, &check->result.findings);
}

void check_feed(struct check *check, struct token_span span) {
    decoder_feed(check->decoder, span);
}

const struct summary *check_summary(const struct check *check) {
    return &check->result.summary;
}

const struct check_result *check_so_far(const struct check *check) {
    return &check->result;
}

uint64_t check_characters(const struct check *check) {
    return decoder_characters(check->decoder);
}

void check_explain_no_video(const struct check_result *result, char *why, size_t size) {
    const struct summary *summary = &result->summary;
    char words[CAUSE_SIZE];
    if (summary->account.skewed_fields || (!summary->unkeyed && !account_total(&summary->account)))
        snprintf(why, size, "%s", account_cause(&summary->account, FIELD_NO_SIGNAL, words));
    else
        snprintf(why, size, "the capture shows %s", summary_signal_name(summary, words));
    for (size_t i = 0; i < result->findings.count && summary->unkeyed; i++)
        if (rule_matches(result->findings.list[i].rule, "scrambling"))
            snprintf(why, size, "the signal cannot be descrambled: %s", result->findings.list[i].observed);
}

static void state_doubt(struct check_result *result) {
    const struct summary *summary = &result->summary;
    const struct account *account = &summary->account;
    uint32_t judged = account->fields[FIELD_SOUND] + account->fields[FIELD_DVI];
    enum field_class obstacle = account->fields[FIELD_ENCRYPTED] ? FIELD_ENCRYPTED
                                : account->fields[FIELD_DARK]    ? FIELD_DARK
                                : judged < FIELDS_FOR_RATES      ? account_obstacle(account)
                                                                 : FIELD_SOUND;
    char cause[CAUSE_SIZE], fields[CAUSE_SIZE];
    if (summary->data_losses)
        snprintf(result->doubt, sizeof result->doubt,
                 "capture data was lost, so part of the signal was not seen");
    else if (obstacle != FIELD_SOUND && obstacle != FIELD_DVI && obstacle != FIELD_START_UP)
        snprintf(result->doubt, sizeof result->doubt, "%s (%s)", account_cause(account, obstacle, cause),
                 account_words(account, fields));
    else if (!summary->has_line_timing)
        check_explain_no_video(result, result->doubt, sizeof result->doubt);
    else if (judged < FIELDS_FOR_RATES)
        snprintf(result->doubt, sizeof result->doubt,
                 "the capture holds %u whole field%s (from one VSYNC to the next)%s, and the rules on timing "
                 "and on "
                 "how often packets come need %d",
                 judged, judged == 1 ? "" : "s", account->fields[FIELD_START_UP] ? " after its start-up" : "",
                 FIELDS_FOR_RATES);
}

/* Encryption begins and ends inside fields, so on such a link bad parity cannot be laid at anyone's door. */
static void drop_parity_findings(struct findings *findings) {
    size_t kept = 0;
    for (size_t i = 0; i < findings->count; i++)
        if (!rule_matches(findings->list[i].rule, "ecc"))
            findings->list[kept++] = findings->list[i];
    findings->count = kept;
}

void check_finish(struct check *check, struct check_result *result) {
    decoder_finish(check->decoder);
    packet_rules_finish(check->packet_rules, &check->result.findings);
    if (check->result.summary.account.fields[FIELD_ENCRYPTED])
        drop_parity_findings(&check->result.findings);
    state_doubt(&check->result);
    *result = check->result;
}

void check_snapshot(const struct snapshot *snapshot, struct check_result *result) {
    result->findings.count = 0;
    snprintf(result->doubt, sizeof result->doubt, "%s", snapshot->unread);
    summary_of_snapshot(&result->summary, snapshot);
    for (size_t i = 0; i < snapshot->count; i++) {
        struct seen_packet seen = snapshot_packet(snapshot, i);
        link_rules_parity(&seen, &result->findings);
    }
    packet_rules_snapshot(snapshot, &result->findings);
    if (snapshot->count == 0)
        snprintf(result->doubt, sizeof result->doubt, "the dump holds no packet");
}
