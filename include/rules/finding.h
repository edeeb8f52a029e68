/* Breaches of general HDMI rules. However often a rule is broken, it makes one finding. */
#ifndef HDMICTS_RULES_FINDING_H
#define HDMICTS_RULES_FINDING_H

#include "base/error.h"
#include "decode/field.h"

enum { DETAIL_SIZE = 240, FINDINGS_MAX = 160 };

struct rule {
    const char *id;      /* "family.detail"; scripts rely on it */
    const char *message; /* what is wrong, as one sentence */
    const char *source;  /* the clause, such as "HDMI 1.4 5.2.3.2" */
};

struct finding {
    const struct rule *rule;
    char expected[DETAIL_SIZE], observed[DETAIL_SIZE]; /* the first time */
    uint64_t count;
    struct place first;
    bool ignored; /* accepted with --ignore: still shown, but it fails nothing */
};

struct findings {
    struct finding list[FINDINGS_MAX]; /* more than there are rules */
    size_t count;
};

void findings_note(struct findings *findings, const struct rule *rule, struct place place, uint64_t count,
                   const char *expected, const char *observed_format, ...) PRINTF_LIKE(6, 7);

/* A pattern is an id, or a whole family. */
bool rule_matches(const struct rule *rule, const char *pattern);
void findings_ignore(struct findings *findings, const char *pattern);
size_t findings_not_ignored(const struct findings *findings);

#endif
