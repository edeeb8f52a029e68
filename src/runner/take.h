/* A capture being judged. The judge and the recorder are fed as one, so that a replay sees the same. */
#ifndef HDMICTS_RUNNER_TAKE_H
#define HDMICTS_RUNNER_TAKE_H

#include "evidence/capture.h"
#include "rules/judge.h"
#include "runner/attempt.h"

struct take {
    const struct attempt_setup *setup;
    struct judge *judge;
    struct recorder *recorder; /* NULL if nothing is kept */
    bool has_trouble;
    struct error trouble; /* the first thing that went wrong */
};

/* A recorder that cannot write is trouble. */
void take_feed(struct take *take, struct token_span span);
void take_mark(struct take *take, enum token_mark mark);
void take_trouble(struct take *take, const struct error *error);
void take_progress(const struct take *take, const char *format, ...) PRINTF_LIKE(2, 3);

/* Reads a live stream for as long as the judge wishes, and has the source switched on the way. Returns the
 * operator's answer to that, which is PENDING if the judge was satisfied first, and DONE if nobody was asked.
 */
enum answer take_live(struct take *take, const struct dut_task *task, struct stream *stream);

void take_recording(struct take *take, struct stream *stream); /* to its end, where damage may show */

#endif
