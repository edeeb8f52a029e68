#include "relay.h"

#include "base/interrupt.h"
#include "words.h"

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    SEGMENT_WORDS = 32 * CHUNK_WORDS,
    RUN_UP_WORDS = CHUNK_WORDS / 2, /* longer than any line, so it holds a control period */
    SLOTS = 6,
    LEAST_SEGMENTS = 2,
};

/* A segment that was reduced ahead of its turn. */
struct slot {
    bool ready, usable;
    struct reducer before, after;
    size_t token_count;
    uint16_t tokens[SEGMENT_WORDS];
};

struct relay {
    _Alignas(64) uint32_t words[2][CHUNK_WORDS]; /* one for each thread */
    struct bytes *bytes;
    struct tmds *tmds;
    uint64_t first_word, segments;
    uint64_t next_word, words_in_turn; /* what is left of a segment that is being fed in its turn */
    pthread_t thread;

    pthread_mutex_t lock; /* for what follows */
    pthread_cond_t change;
    uint64_t claimed, delivered; /* segments */
    struct reducer latest;       /* the true state at the start of segment `delivered` */
    bool stopping;
    struct slot *slots;
};

static bool read_words(const struct relay *relay, uint64_t first, size_t count, uint32_t *words,
                       struct error *error) {
    for (size_t done = 0; done < count * sizeof *words;) {
        ssize_t got = pread(relay->bytes->descriptor, (uint8_t *)words + done, count * sizeof *words - done,
                            (off_t)(first * sizeof *words + done));
        if (got == 0 || (got < 0 && errno != EINTR))
            return error_set(error, "cannot read: %s",
                             got ? strerror(errno) : "it shrank while it was being read");
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

/* Anything out of the ordinary is left for the segment's turn, which reports it. */
static bool reduce_ahead(const struct relay *relay, uint64_t segment, uint64_t segments_ahead,
                         uint32_t *words, struct slot *slot) {
    uint64_t first = relay->first_word + segment * SEGMENT_WORDS;
    struct error unused;
    if (!read_words(relay, first - RUN_UP_WORDS, RUN_UP_WORDS, words, &unused))
        return false;
    tmds_guess(&slot->before, segments_ahead * SEGMENT_WORDS, words, RUN_UP_WORDS, slot->tokens);
    slot->after = slot->before;
    slot->token_count = 0;
    for (size_t done = 0; done < SEGMENT_WORDS; done += CHUNK_WORDS) {
        if (!read_words(relay, first + done, CHUNK_WORDS, words, &unused))
            return false;
        struct reducer_result result =
            reducer_run(&slot->after, words, CHUNK_WORDS, slot->tokens + slot->token_count);
        if (result.stop != REDUCER_DONE)
            return false;
        slot->token_count += result.tokens;
    }
    return true;
}

/* With the lock held: reduces the next unclaimed segment if it has a slot, and otherwise waits for a change.
 * The slot before the one in turn is spared, since the caller may still be reading its tokens. */
static void work_or_wait(struct relay *relay, uint32_t *words) {
    uint64_t segment = relay->claimed;
    uint64_t ahead = segment - relay->delivered;
    if (segment == relay->segments || ahead + 1 >= SLOTS) {
        pthread_cond_wait(&relay->change, &relay->lock);
        return;
    }
    struct slot *slot = &relay->slots[relay->claimed++ % SLOTS];
    slot->before = relay->latest;
    pthread_mutex_unlock(&relay->lock);
    slot->usable = reduce_ahead(relay, segment, ahead, words, slot);
    pthread_mutex_lock(&relay->lock);
    slot->ready = true;
    pthread_cond_broadcast(&relay->change);
}

static void *help(void *context) {
    struct relay *relay = context;
    pthread_mutex_lock(&relay->lock);
    while (!relay->stopping)
        work_or_wait(relay, relay->words[1]);
    pthread_mutex_unlock(&relay->lock);
    return NULL;
}

static bool has_second_core(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1;
}

static bool start_helper(struct relay *relay) {
    sigset_t all, before; /* signals are for the main thread */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&relay->thread, NULL, help, relay) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

struct relay *relay_start(struct bytes *bytes, struct tmds *tmds) {
    uint64_t left =
        bytes->file_size > bytes->offset ? (bytes->file_size - bytes->offset) / sizeof(uint32_t) : 0;
    if (left / SEGMENT_WORDS < LEAST_SEGMENTS || bytes->offset < RUN_UP_WORDS * sizeof(uint32_t) ||
        !has_second_core())
        return NULL;
    struct relay *relay = aligned_alloc(_Alignof(struct relay), sizeof *relay);
    if (!relay)
        return NULL;
    *relay = (struct relay){.bytes = bytes,
                            .tmds = tmds,
                            .first_word = bytes->offset / sizeof(uint32_t),
                            .segments = left / SEGMENT_WORDS,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .change = PTHREAD_COND_INITIALIZER,
                            .latest = *tmds_state(tmds),
                            .slots = calloc(SLOTS, sizeof *relay->slots)};
    if (relay->slots && start_helper(relay))
        return relay;
    free(relay->slots);
    free(relay);
    return NULL;
}

/* Returns the next segment's slot, or NULL if nobody had started on it, so that it is the caller's to feed.
 */
static struct slot *take_turn(struct relay *relay) {
    struct slot *slot = &relay->slots[relay->delivered % SLOTS];
    pthread_mutex_lock(&relay->lock);
    if (relay->claimed == relay->delivered) {
        relay->claimed++;
        slot = NULL;
    }
    while (slot && !slot->ready)
        work_or_wait(relay, relay->words[0]);
    if (slot)
        slot->ready = false;
    pthread_mutex_unlock(&relay->lock);
    return slot;
}

static void end_turn(struct relay *relay) {
    pthread_mutex_lock(&relay->lock);
    relay->delivered++;
    relay->latest = *tmds_state(relay->tmds);
    pthread_cond_broadcast(&relay->change);
    pthread_mutex_unlock(&relay->lock);
}

static bool feed_in_turn(struct relay *relay, struct token_span *span, struct error *error) {
    if (!read_words(relay, relay->next_word, CHUNK_WORDS, relay->words[0], error) ||
        !tmds_feed(relay->tmds, relay->words[0], CHUNK_WORDS, span, error))
        return false;
    relay->next_word += CHUNK_WORDS;
    relay->words_in_turn -= CHUNK_WORDS;
    if (relay->words_in_turn == 0)
        end_turn(relay);
    return true;
}

enum stream_status relay_read(struct relay *relay, struct token_span *span, struct error *error) {
    if (interrupt_requested()) {
        error_format(error, "interrupted");
        return STREAM_ERROR;
    }
    if (relay->words_in_turn == 0) {
        relay->next_word = relay->first_word + relay->delivered * SEGMENT_WORDS;
        if (relay->delivered == relay->segments) {
            bytes_seek(relay->bytes, relay->next_word * sizeof(uint32_t));
            return STREAM_END;
        }
        const struct slot *slot = take_turn(relay);
        if (slot && slot->usable && tmds_skip(relay->tmds, &slot->before, &slot->after, SEGMENT_WORDS)) {
            *span = (struct token_span){slot->tokens, slot->token_count};
            end_turn(relay);
            return STREAM_DATA;
        }
        relay->words_in_turn = SEGMENT_WORDS;
    }
    return feed_in_turn(relay, span, error) ? STREAM_DATA : STREAM_ERROR;
}

void relay_end(struct relay *relay) {
    if (!relay)
        return;
    pthread_mutex_lock(&relay->lock);
    relay->stopping = true;
    pthread_cond_broadcast(&relay->change);
    pthread_mutex_unlock(&relay->lock);
    pthread_join(relay->thread, NULL);
    pthread_cond_destroy(&relay->change);
    pthread_mutex_destroy(&relay->lock);
    free(relay->slots);
    free(relay);
}
