/* --ignore, for the commands that show findings. */
#include "cli.h"

#include "base/spelling.h"
#include "rules/check.h"

static bool check_pattern(const char *pattern, struct error *error) {
    struct suggestion suggestion = {.typed = pattern};
    for (size_t i = 0; rule_at(i); i++) {
        if (rule_matches(rule_at(i), pattern))
            return true;
        suggestion_offer(&suggestion, rule_at(i)->id);
    }
    if (suggestion.best)
        return error_set(error, "--ignore %s matches no finding. Did you mean %s?", pattern, suggestion.best);
    return error_set(error,
                     "--ignore %s matches no finding. It takes an id as a report shows it, such as %s, "
                     "or the family before the dot",
                     pattern, rule_at(0)->id);
}

bool arguments_check_ignore(const struct arguments *arguments, struct error *error) {
    const char *const *patterns;
    size_t count = arguments_values(arguments, "ignore", &patterns);
    for (size_t i = 0; i < count; i++)
        if (!check_pattern(patterns[i], error))
            return false;
    return true;
}

void arguments_apply_ignore(const struct arguments *arguments, struct findings *findings) {
    const char *const *patterns;
    size_t count = arguments_values(arguments, "ignore", &patterns);
    for (size_t i = 0; i < count; i++)
        findings_ignore(findings, patterns[i]);
}
