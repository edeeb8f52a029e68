#include "rules/finding.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void findings_note(struct findings *findings, const struct rule *rule, struct place place, uint64_t count,
                   const char *expected, const char *observed_format, ...) {
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->list[i].rule == rule) {
            findings->list[i].count += count;
            return;
        }
    }
    if (findings->count == FINDINGS_MAX)
        return;
    struct finding *finding = &findings->list[findings->count++];
    *finding = (struct finding){.rule = rule, .count = count, .first = place};
    snprintf(finding->expected, sizeof finding->expected, "%s", expected);
    va_list arguments;
    va_start(arguments, observed_format);
    vsnprintf(finding->observed, sizeof finding->observed, observed_format, arguments);
    va_end(arguments);
}

bool rule_matches(const struct rule *rule, const char *pattern) {
    size_t length = strlen(pattern);
    return strncmp(rule->id, pattern, length) == 0 && (rule->id[length] == '\0' || rule->id[length] == '.');
}

void findings_ignore(struct findings *findings, const char *pattern) {
    for (size_t i = 0; i < findings->count; i++)
        findings->list[i].ignored |= rule_matches(findings->list[i].rule, pattern);
}

size_t findings_not_ignored(const struct findings *findings) {
    size_t count = 0;
    for (size_t i = 0; i < findings->count; i++)
        count += !findings->list[i].ignored;
    return count;
}
