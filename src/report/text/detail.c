#include "detail.h"

#include "../outcome.h"

#include <string.h>

enum { INDENT = 2, LABEL_WIDTH = 10 };

static void row(struct text *out, struct text_style style, size_t column, const char *label,
                const char *value) {
    terminal_row(out, style, column + INDENT, label, column + INDENT + LABEL_WIDTH, value);
}

static void breach(struct text *out, struct text_style style, size_t column, const char *expected,
                   const char *observed, uint64_t count, struct place first) {
    row(out, style, column, "expected", expected);
    row(out, style, column, "observed", observed);
    if (count)
        row(out, style, column, "seen", occurrence_words(count, first).text);
}

static void single_step(struct text *out, struct text_style style, size_t column, const struct step *step) {
    terminal_tab(out, column);
    terminal_paint(out, style, verdict_ink(step->verdict),
                   phrase_of("step %s %s", step->id, outcome_name(step->verdict)).text);
    text_puts(out, ": ");
    terminal_wrap(out, "%s", step->title ? step->title : "");
    if (step->verdict == VERDICT_FAIL)
        breach(out, style, column, step->expected, step->observed, step->count, step->first);
    else if (step->verdict == VERDICT_SKIP)
        row(out, style, column, "because", step->observed);
}

static bool unjudged_for(const struct step *step, const char *cause) {
    return outcome_verdict(step->verdict) == VERDICT_ERROR && strcmp(step->observed, cause) == 0;
}

static void unjudged_steps(struct text *out, struct text_style style, size_t column,
                           const struct steps *steps, size_t first, const char *reason) {
    const char *cause = steps->list[first].observed;
    struct phrase ids = {{0}};
    size_t count = 0;
    for (size_t i = 0; i < steps->count; i++) {
        if (!unjudged_for(&steps->list[i], cause))
            continue;
        if (i < first)
            return;
        ids = phrase_of("%s%s%s", ids.text, count++ ? ", " : "", steps->list[i].id);
    }
    terminal_tab(out, column);
    terminal_paint(out, style, steps->list[first].unobservable ? INK_CYAN : INK_YELLOW,
                   steps->list[first].unobservable ? UNOBSERVABLE_WORDS : "not judged");
    text_puts(out, ": ");
    if (count > 2 && count == steps->count)
        terminal_wrap(out, "all %zu steps, %s to %s", count, steps->list[0].id, steps->list[count - 1].id);
    else
        terminal_wrap(out, "step%s %s", count > 1 ? "s" : "", ids.text);
    if (!reason_tells(reason, &steps->list[first]))
        row(out, style, column, "because", cause);
}

void detail_steps(struct text *out, struct text_style style, size_t column, const struct steps *steps,
                  const char *reason) {
    if (steps_have(steps, VERDICT_FAIL))
        reason = ""; /* it only sums up the steps that follow */
    if (reason[0]) {
        terminal_tab(out, column);
        terminal_wrap(out, "%s", reason);
    }
    for (size_t i = 0; i < steps->count; i++) {
        const struct step *step = &steps->list[i];
        bool said = step->verdict == VERDICT_SKIP && reason[0] && reason_tells(reason, step);
        bool plain = step->verdict == VERDICT_PASS || said;
        if (outcome_verdict(step->verdict) != VERDICT_ERROR && (style.verbose || !plain))
            single_step(out, style, column, step);
    }
    for (size_t i = 0; i < steps->count; i++)
        if (outcome_verdict(steps->list[i].verdict) == VERDICT_ERROR)
            unjudged_steps(out, style, column, steps, i, reason);
}

void detail_unobservable(struct text *out, struct text_style style, size_t column,
                         const struct steps *steps) {
    for (size_t i = 0; i < steps->count; i++)
        if (steps->list[i].unobservable)
            unjudged_steps(out, style, column, steps, i, "");
}

void detail_findings(struct text *out, struct text_style style, size_t column, const char *label,
                     const struct findings *findings, bool ignored) {
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->list[i];
        if (finding->ignored != ignored)
            continue;
        terminal_tab(out, column);
        terminal_paint(out, style, ignored ? INK_CYAN : INK_YELLOW,
                       phrase_of("%s%s", label, finding->rule->id).text);
        text_puts(out, "\n");
        terminal_tab(out, column + INDENT);
        terminal_wrap(out, "%s", finding->rule->message);
        breach(out, style, column, finding->expected, finding->observed, finding->count, finding->first);
        row(out, style, column, "source", finding->rule->source);
    }
}

void detail_iteration(struct text *out, struct text_style style, size_t column,
                      const struct iteration_result *iteration) {
    detail_steps(out, style, column, &iteration->steps,
                 outcome_reason(iteration->verdict, iteration->reason));
    char fields[CAUSE_SIZE];
    if (iteration->has_evidence && account_total(&iteration->seen.summary.account)) {
        terminal_tab(out, column);
        terminal_wrap(out, "%s", account_words(&iteration->seen.summary.account, fields));
    }
    detail_findings(out, style, column, "finding ", outcome_findings(iteration), false);
    detail_findings(out, style, column, "ignored finding ", outcome_findings(iteration), true);
}
