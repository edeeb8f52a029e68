/* Applies every general rule to a stream or a snapshot, and summarises it. */
#ifndef HDMICTS_RULES_CHECK_H
#define HDMICTS_RULES_CHECK_H

#include "decode/decoder.h"
#include "decode/summary.h"
#include "hdmi/scrambler.h"
#include "rules/finding.h"

struct check_result {
    struct summary summary;
    struct findings findings;
    char doubt[DETAIL_SIZE * 2]; /* if not empty: why no findings would not mean that it conforms */
};

struct check;

/* `also`, unless NULL, sees every field too. NULL when out of memory. */
struct check *check_new(double rate_hz, field_handler *also, void *context);
void check_ask(struct check *check, const struct question *question); /* before the first feed */
void check_feed(struct check *check, struct token_span span);
const struct summary *check_summary(const struct check *check); /* of the fields so far */
const struct check_result *check_so_far(const struct check *check);
uint64_t check_characters(const struct check *check);

/* What the reader worked out from raw characters, before check_finish. `order` is NULL if it found none. */
void check_scrambler(struct check *check, const struct control_order *order, enum scrambler_fault fault);
void check_finish(struct check *check, struct check_result *result);
void check_free(struct check *check);

/* Why a stream has no line of video to judge, with the scrambler's fault if one was found. */
void check_explain_no_video(const struct check_result *result, char *why, size_t size);

void check_snapshot(const struct snapshot *snapshot, struct check_result *result);

const struct rule *rule_at(size_t index); /* every general rule; NULL past the last */

#endif
