#include "relay.h"

#include "base/interrupt.h"
#include "base/text.h"

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    RELAY_WORDS = 65536, /* a quarter of a level 2 cache */
    RELAY_BYTES = RELAY_WORDS * sizeof(uint32_t),
    SLOTS = 16,
    LEAST_CHUNKS = 8,
    SPINS = 100000, /* a turn comes in microseconds, which is sooner than a sleeping thread wakes */
};

/* One chunk's outcome. */
struct slot {
    struct text tokens;
    bool failed;
    struct error failure;
};

struct relay {
    _Alignas(64) uint32_t words[2][RELAY_WORDS];
    struct bytes *bytes;
    struct tmds *tmds;
    uint64_t start, chunks;
    struct slot slots[SLOTS];

    /* Counts of chunks: released <= reduced <= claimed. */
    atomic_uint_fast64_t claimed, reduced, released;
    uint64_t delivered;
    atomic_bool stopping;

    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t progress;
};

static void announce(struct relay *relay) {
    pthread_mutex_lock(&relay->lock);
    pthread_cond_broadcast(&relay->progress);
    pthread_mutex_unlock(&relay->lock);
}

/* False if the relay is stopping. */
static bool await(struct relay *relay, const atomic_uint_fast64_t *count, uint64_t least) {
    for (uint32_t spin = 0; spin < SPINS; spin++)
        if (*count >= least)
            return !relay->stopping;
    pthread_mutex_lock(&relay->lock);
    while (*count < least && !relay->stopping)
        pthread_cond_wait(&relay->progress, &relay->lock);
    pthread_mutex_unlock(&relay->lock);
    return !relay->stopping;
}

static bool read_chunk(const struct relay *relay, uint64_t chunk, uint32_t *words, struct error *error) {
    for (size_t done = 0; done < RELAY_BYTES;) {
        ssize_t got = pread(relay->bytes->descriptor, (uint8_t *)words + done, RELAY_BYTES - done,
                            (off_t)(relay->start + chunk * RELAY_BYTES + done));
        if (got == 0 || (got < 0 && errno != EINTR))
            return error_set(error, "cannot read: %s", got ? strerror(errno) : "it shrank while it was being read");
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

/* Takes the next chunk all the way, if there is one and it has a free slot. */
static bool work(struct relay *relay, uint32_t *words) {
    uint_fast64_t chunk = relay->claimed;
    if (chunk == relay->chunks || chunk >= relay->released + SLOTS)
        return false;
    if (!atomic_compare_exchange_strong(&relay->claimed, &chunk, chunk + 1))
        return true;
    struct slot *slot = &relay->slots[chunk % SLOTS];
    struct token_span span = {0};
    bool was_read = read_chunk(relay, chunk, words, &slot->failure);
    if (!await(relay, &relay->reduced, chunk))
        return false;
    slot->failed = !was_read || !tmds_feed(relay->tmds, words, RELAY_WORDS, &span, &slot->failure);
    slot->tokens.size = 0;
    text_append(&slot->tokens, span.tokens, span.count * sizeof *span.tokens);
    if (slot->tokens.failed)
        slot->failed = !error_set(&slot->failure, "out of memory");
    relay->reduced = chunk + 1;
    announce(relay);
    return true;
}

static void *help(void *context) {
    struct relay *relay = context;
    while (!relay->stopping && relay->claimed < relay->chunks) {
        uint64_t released = relay->released;
        if (!work(relay, relay->words[1]) && relay->claimed < relay->chunks)
            await(relay, &relay->released, released + 1);
    }
    return NULL;
}

static bool has_second_core(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1;
}

struct relay *relay_start(struct bytes *bytes, struct tmds *tmds) {
    uint64_t chunks = bytes->file_size > bytes->offset ? (bytes->file_size - bytes->offset) / RELAY_BYTES : 0;
    struct relay *relay = chunks >= LEAST_CHUNKS && has_second_core() ? aligned_alloc(_Alignof(struct relay), sizeof *relay) : NULL;
    if (!relay)
        return NULL;
    memset(relay, 0, sizeof *relay);
    relay->bytes = bytes;
    relay->tmds = tmds;
    relay->start = bytes->offset;
    relay->chunks = chunks;
    pthread_mutex_init(&relay->lock, NULL);
    pthread_cond_init(&relay->progress, NULL);
    sigset_t all, before; /* signals are for the main thread */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&relay->thread, NULL, help, relay) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (started)
        return relay;
    free(relay);
    return NULL;
}

enum stream_status relay_read(struct relay *relay, struct token_span *span, struct error *error) {
    relay->released = relay->delivered;
    announce(relay);
    if (relay->delivered == relay->chunks) {
        bytes_seek(relay->bytes, relay->start + relay->chunks * RELAY_BYTES);
        return STREAM_END;
    }
    if (interrupt_requested()) {
        error_format(error, "interrupted");
        return STREAM_ERROR;
    }
    while (relay->reduced == relay->delivered)
        if (!work(relay, relay->words[0]))
            await(relay, &relay->reduced, relay->delivered + 1);
    const struct slot *slot = &relay->slots[relay->delivered++ % SLOTS];
    *span = (struct token_span){(const void *)slot->tokens.data, slot->tokens.size / sizeof *span->tokens};
    if (slot->failed)
        *error = slot->failure;
    return slot->failed ? STREAM_ERROR : STREAM_DATA;
}

void relay_end(struct relay *relay) {
    if (!relay)
        return;
    relay->stopping = true;
    announce(relay);
    pthread_join(relay->thread, NULL);
    pthread_cond_destroy(&relay->progress);
    pthread_mutex_destroy(&relay->lock);
    for (size_t i = 0; i < SLOTS; i++)
        text_free(&relay->slots[i].tokens);
    free(relay);
}
