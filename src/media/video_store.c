#include "video_store.h"

#include <string.h>

enum { MOST_BYTES = 1 << 28 }; /* 4096x2160 frame packed at 48 bits takes half of this */

struct kept_run {
    uint64_t start;
    size_t offset, count; /* in words */
    bool scrambled;
    uint32_t key_index;
};

static struct kept_run *runs_of(const struct video_store *store) {
    return (struct kept_run *)(void *)store->runs.data;
}

static size_t run_count(const struct video_store *store) {
    return store->runs.size / sizeof(struct kept_run);
}

/* The first run that ends after `character`. */
static size_t find_run(const struct video_store *store, uint64_t character) {
    const struct kept_run *runs = runs_of(store);
    size_t low = 0;
    for (size_t high = run_count(store); low < high;) {
        size_t middle = (low + high) / 2;
        if (runs[middle].start + runs[middle].count <= character)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void video_store_add(void *store, const struct video_run *run) {
    struct video_store *self = store;
    struct kept_run kept = {run->start, self->words.size / sizeof *run->words, run->count, run->scrambled,
                            run->key_index};
    bool has_room = self->words.size + self->runs.size < MOST_BYTES;
    if (has_room)
        text_append(&self->words, run->words, run->count * sizeof *run->words);
    if (has_room && !self->words.failed)
        text_append(&self->runs, &kept, sizeof kept);
    if (!has_room || self->words.failed || self->runs.failed)
        self->lost_until = run->start + run->count;
}

static void drop_front(struct text *text, size_t size) {
    text->size -= size;
    memmove(text->data, text->data + size, text->size);
}

void video_store_drop_before(struct video_store *store, uint64_t character) {
    size_t first = find_run(store, character);
    if (first == 0)
        return;
    size_t words =
        first < run_count(store) ? runs_of(store)[first].offset : store->words.size / sizeof(uint32_t);
    drop_front(&store->words, words * sizeof(uint32_t));
    drop_front(&store->runs, first * sizeof(struct kept_run));
    for (size_t i = 0; i < run_count(store); i++)
        runs_of(store)[i].offset -= words;
}

static void decode_run(const struct video_store *store, const struct kept_run *run, size_t skip, size_t count,
                       uint32_t *bytes) {
    const uint32_t *words = (const uint32_t *)(void *)store->words.data + run->offset + skip;
    /* HDMI 1.4 5.4.4.2, on all three channels at once. An illegal character gives what a sink would show. */
    const uint32_t each = word_of(1, 1, 1);
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = words[i] ^ (words[i] >> 9 & each) * 0xFF;
        bytes[i] = (bits ^ (bits << 1 & each * 0xFE) ^ (~bits >> 8 & each) * 0xFE) & each * 0xFF;
    }
    const uint32_t *keys = scrambler_keys();
    for (size_t done = 0, key = (run->key_index + skip) % SCRAMBLER_PERIOD; run->scrambled && done < count;
         key = 0) {
        size_t stretch = count - done < SCRAMBLER_PERIOD - key ? count - done : SCRAMBLER_PERIOD - key;
        for (size_t i = 0; i < stretch; i++)
            bytes[done + i] ^= keys[key + i];
        done += stretch;
    }
}

void video_store_read(const struct video_store *store, uint64_t start, size_t count, uint32_t *bytes) {
    const struct kept_run *runs = runs_of(store);
    uint64_t end = start + count;
    memset(bytes, 0, count * sizeof *bytes);
    for (size_t i = find_run(store, start); i < run_count(store) && runs[i].start < end; i++) {
        uint64_t from = runs[i].start > start ? runs[i].start : start;
        uint64_t to = runs[i].start + runs[i].count < end ? runs[i].start + runs[i].count : end;
        decode_run(store, &runs[i], (size_t)(from - runs[i].start), (size_t)(to - from),
                   bytes + (from - start));
    }
}

void video_store_free(struct video_store *store) {
    text_free(&store->words);
    text_free(&store->runs);
}
