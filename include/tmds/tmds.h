/* Raw characters to the period stream, from any starting point and in any chunks. */
#ifndef HDMICTS_TMDS_TMDS_H
#define HDMICTS_TMDS_TMDS_H

#include "base/error.h"
#include "tmds/reducer.h"

struct tmds;

struct tmds *tmds_new(void); /* NULL when out of memory */
void tmds_free(struct tmds *tmds);

/* `out` is valid until the next call, and may be empty: characters are held back while the scrambler is
 * worked out. False at a word with bit 30 or 31 set; `out` then holds what came before it. */
bool tmds_feed(struct tmds *tmds, const uint32_t *words, size_t count, struct token_span *out,
               struct error *error);

/* Gives what was held back, at the end of the stream. */
bool tmds_flush(struct tmds *tmds, struct token_span *out, struct error *error);

/* After a flush, for characters that follow a hole: all that the earlier ones showed is forgotten. */
void tmds_restart(struct tmds *tmds);

bool tmds_control_order(const struct tmds *tmds, struct control_order *order); /* false until found */
enum scrambler_fault tmds_scrambler_fault(const struct tmds *tmds); /* why it is not, if that is known */

/* Characters of one video period, its guard band included. A period may come in several runs. */
struct video_run {
    uint64_t start; /* characters into the stream */
    const uint32_t *words;
    size_t count;
    bool scrambled;
    uint32_t key_index; /* into scrambler_keys(), for words[0] */
};

/* Shows `tap` each run before the tokens that stand for it are given out, until it is set to NULL. */
typedef void video_tap(void *context, const struct video_run *run);
void tmds_tap(struct tmds *tmds, video_tap *tap, void *context);
bool tmds_is_tapped(const struct tmds *tmds); /* if so, tmds_skip refuses */

/* For reducing a later stretch ahead of its turn. tmds_guess turns a copy of the state into a guess at what
 * it will be `distance` words on, from the `count` words before that point; `scratch` needs room for as many
 * tokens. tmds_skip passes over `count` words that took `before` to `after` without a stop, if the guess was
 * right. */
const struct reducer *tmds_state(const struct tmds *tmds);
void tmds_guess(struct reducer *state, uint64_t distance, const uint32_t *run_up, size_t count,
                uint16_t *scratch);
bool tmds_skip(struct tmds *tmds, const struct reducer *before, const struct reducer *after, size_t count);

#endif
