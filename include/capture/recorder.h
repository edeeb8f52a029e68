/* Writes a period stream to a capture file (.hcap), which input_open reads back. */
#ifndef HDMICTS_CAPTURE_RECORDER_H
#define HDMICTS_CAPTURE_RECORDER_H

#include "capture/stream.h"

struct recorder;

/* `path` may be "-". A file that is never finished reads back as truncated. */
struct recorder *recorder_open(const char *path, const struct stream_info *info, struct error *error);
bool recorder_write(struct recorder *recorder, struct token_span span, struct error *error);

/* Ends the file, syncs it and frees the recorder. `info` is the stream's final one. `trouble`, unless NULL,
 * is why the stream broke off; reading the file back ends in STREAM_ERROR with those words. */
bool recorder_finish(struct recorder *recorder, const struct stream_info *info, const char *trouble,
                     struct error *error);

#endif
