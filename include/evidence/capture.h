/* Capture files (.hcap): a period stream, written and read back. */
#ifndef HDMICTS_EVIDENCE_CAPTURE_H
#define HDMICTS_EVIDENCE_CAPTURE_H

#include "input/input.h"

/* Opens a .hcap, or anything else that input_open reads. */
bool capture_open(const char *path, const struct input_options *options, struct input *input,
                  struct error *error);

struct recorder;

/* `path` may be "-". A file that is never finished reads back as truncated. */
struct recorder *recorder_open(const char *path, const struct stream_info *info, struct error *error);
bool recorder_write(struct recorder *recorder, struct token_span span, struct error *error);

/* Ends the file, syncs it and frees the recorder. `info` is the stream's final one. `trouble`, unless NULL,
 * is why the stream broke off; reading the file back ends in STREAM_ERROR with those words. */
bool recorder_finish(struct recorder *recorder, const struct stream_info *info, const char *trouble,
                     struct error *error);

#endif
