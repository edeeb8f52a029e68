#include "outcome.h"

#include <stdio.h>
#include <string.h>

enum verdict outcome_verdict(enum verdict verdict) {
    return verdict == VERDICT_NONE ? VERDICT_ERROR : verdict;
}

const char *outcome_name(enum verdict verdict) {
    return verdict_name(outcome_verdict(verdict));
}

const char *outcome_reason(enum verdict verdict, const char *reason) {
    return verdict == VERDICT_NONE && !reason[0] ? "not run" : reason;
}

const struct findings *outcome_findings(const struct iteration_result *iteration) {
    static struct findings none;
    return iteration->has_evidence ? &iteration->seen.findings : &none;
}

bool steps_have(const struct steps *steps, enum verdict verdict) {
    for (size_t i = 0; i < steps->count; i++)
        if (outcome_verdict(steps->list[i].verdict) == verdict)
            return true;
    return false;
}

bool reason_tells(const char *reason, const struct step *step) {
    return strstr(reason, step->observed) != NULL;
}

void totals_add(struct totals *totals, const struct test_result *test) {
    for (size_t i = 0; i < test->iteration_count; i++) {
        totals->iterations++;
        totals->with_verdict[outcome_verdict(test->iterations[i].verdict)]++;
        totals->unobservable += test->iterations[i].unobservable;
        totals->findings += findings_not_ignored(outcome_findings(&test->iterations[i]));
    }
}

struct totals totals_of(const struct run_result *run) {
    struct totals totals = {0};
    for (size_t i = 0; i < run->test_count; i++)
        totals_add(&totals, &run->tests[i]);
    return totals;
}

struct phrase totals_words(const struct totals *totals) {
    static const struct {
        enum verdict verdict;
        const char *words;
    } kinds[] = {{VERDICT_PASS, "passed"},
                 {VERDICT_FAIL, "failed"},
                 {VERDICT_ERROR, "not judged"},
                 {VERDICT_SKIP, "skipped"}};
    struct phrase words = {{0}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        size_t count = totals->with_verdict[kinds[i].verdict];
        count -= kinds[i].verdict == VERDICT_ERROR ? totals->unobservable : 0;
        if (count)
            words = phrase_of("%s%s%zu %s", words.text, words.text[0] ? ", " : "", count, kinds[i].words);
    }
    if (totals->unobservable)
        words = phrase_of("%s%s%zu " UNOBSERVABLE_WORDS, words.text, words.text[0] ? ", " : "",
                          totals->unobservable);
    if (totals->findings)
        words = phrase_of("%s; %s", words.text, count_words(totals->findings, "finding").text);
    return words;
}

static char *add_notice(struct notices *notices, const char *id, const char *label) {
    struct notice *notice = &notices->list[notices->count++];
    notice->id = id;
    notice->label = label;
    return notice->message;
}

static struct phrase left_out_words(const struct run_result *run) {
    struct phrase words = {{0}};
    for (size_t i = 0; i < run->test_count; i++)
        if (run->tests[i].required_left_out)
            words = phrase_of("%s%s%zu of %s", words.text, words.text[0] ? ", " : "",
                              run->tests[i].required_left_out, run->tests[i].test->id);
    return words;
}

static struct phrase custom_edid_words(const struct run_result *run) {
    if (run->custom_edid[0])
        return phrase_of("%s took the place of the EDIDs that the procedures call for.", run->custom_edid);
    struct phrase ids = {{0}};
    for (const struct test_result *test = run->tests; test < run->tests + run->test_count; test++)
        for (size_t i = 0; i < test->iteration_count; i++)
            if (test->iterations[i].custom_edid)
                ids = phrase_of("%s%s%s", ids.text, ids.text[0] ? ", " : "", test->iterations[i].plan.id);
    return ids.text[0] ? phrase_of("The user's EDID took the place of the procedure's in %s.", ids.text)
                       : ids;
}

static void add_note(struct notices *notices, const char *note) {
    size_t known = 0;
    while (known < notices->count && strcmp(notices->list[known].message, note) != 0)
        known++;
    if (known == notices->count && known < COUNT_OF(notices->list))
        snprintf(add_notice(notices, "evidence", "EVIDENCE"), REASON_SIZE, "%s", note);
}

static void add_notes(struct notices *notices, const struct iteration_result *iteration) {
    if (iteration->edid_read_unseen)
        add_note(notices, "The device cannot tell whether the source read each EDID, so a slow one may have "
                          "been following the one before.");
    for (size_t n = 0; n < NOTES_MAX && iteration->notes[n]; n++)
        add_note(notices, iteration->notes[n]);
}

struct notices notices_of(const struct run_result *run) {
    struct notices notices = {0};
    if (run->simulated)
        snprintf(add_notice(&notices, "simulated", "SIMULATED"), REASON_SIZE, SIMULATED_NOTICE);
    struct phrase custom = custom_edid_words(run);
    if (custom.text[0])
        snprintf(add_notice(&notices, "custom-edid", "CUSTOM EDID"), REASON_SIZE, "%s", custom.text);
    if (run->other_cdf)
        snprintf(add_notice(&notices, "other-cdf", "OTHER CDF"), REASON_SIZE,
                 "The evidence was taken with a different CDF, so it may be another device's than the one "
                 "named here.");
    struct phrase left_out = left_out_words(run);
    if (left_out.text[0])
        snprintf(add_notice(&notices, "partial", "PARTIAL"), REASON_SIZE,
                 "The selection leaves out required iterations (%s), so a PASS here is not a pass of the "
                 "whole test.",
                 left_out.text);
    if (run->strict)
        snprintf(add_notice(&notices, "strict", "STRICT"), REASON_SIZE,
                 "With --strict, a finding fails an iteration even if every numbered step passes.");
    if (run->accept_unobservable)
        snprintf(add_notice(&notices, "accept-unobservable", "ACCEPT UNOBSERVABLE"), REASON_SIZE,
                 "Steps beyond the device do not count against the exit status. They have not passed.");
    for (size_t t = 0; t < run->test_count; t++)
        for (size_t i = 0; i < run->tests[t].iteration_count; i++)
            add_notes(&notices, &run->tests[t].iterations[i]);
    return notices;
}

void dut_words(const struct cdf *cdf, struct text *out) {
    if (!cdf->manufacturer[0] && !cdf->model[0])
        text_puts(out, "Unnamed device");
    text_printf(out, "%s%s%s", cdf->manufacturer, cdf->manufacturer[0] && cdf->model[0] ? " " : "",
                cdf->model);
    if (cdf->port[0])
        text_printf(out, ", %s", cdf->port);
}
