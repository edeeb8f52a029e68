/* The latest video characters, kept as they came. Only those that are read are ever decoded. */
#ifndef HDMICTS_MEDIA_VIDEO_STORE_H
#define HDMICTS_MEDIA_VIDEO_STORE_H

#include "base/text.h"
#include "tmds/tmds.h"

/* Starts as {0}. */
struct video_store {
    struct text words, runs;
    uint64_t lost_until; /* some characters before this one found no room */
};

void video_store_add(void *store, const struct video_run *run); /* a video_tap */
void video_store_drop_before(struct video_store *store, uint64_t character);

/* Descrambled bytes, placed as a word's codes are. What is no video reads as 0. */
void video_store_read(const struct video_store *store, uint64_t start, size_t count, uint32_t *bytes);
void video_store_free(struct video_store *store);

#endif
